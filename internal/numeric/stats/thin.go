package stats

// Spread returns at most limit of the indices below count, evenly spread.
func Spread(count, limit int) []int {
	indices := make([]int, min(count, limit))
	for i := range indices {
		indices[i] = i * count / len(indices)
	}
	return indices
}

// Thin returns at most limit of the values, evenly spread.
func Thin[E any](values []E, limit int) []E {
	if len(values) <= limit {
		return values
	}
	kept := make([]E, limit)
	for i, at := range Spread(len(values), limit) {
		kept[i] = values[at]
	}
	return kept
}
