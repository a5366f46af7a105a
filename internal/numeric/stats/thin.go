package stats

// Thin returns at most limit of the values, evenly spread.
func Thin(values []float64, limit int) []float64 {
	if len(values) <= limit {
		return values
	}
	kept := make([]float64, limit)
	for i := range kept {
		kept[i] = values[i*len(values)/limit]
	}
	return kept
}
