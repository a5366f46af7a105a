package stats

// Thin returns at most limit of the values, evenly spread.
func Thin[E any](values []E, limit int) []E {
	if len(values) <= limit {
		return values
	}
	kept := make([]E, limit)
	for i := range kept {
		kept[i] = values[i*len(values)/limit]
	}
	return kept
}
