package likelihood

// strip is values on the cells from first on, and zero elsewhere.
type strip struct {
	first  int
	values []float64
}

func (b strip) end() int { return b.first + len(b.values) }

// of returns the part of all that b covers.
func (b strip) of(all []float64) []float64 { return all[b.first:b.end()] }

// within returns the part of b on the cells from first up to end.
func (b strip) within(first, end int) strip {
	if first, end = max(first, b.first), min(end, b.end()); first >= end {
		return strip{}
	}
	return strip{first, b.values[first-b.first : end-b.first]}
}

// trimmed cuts off the ends that are under least.
func (b strip) trimmed(least float64) strip {
	first, end := 0, len(b.values)
	for first < end && b.values[first] < least {
		first++
	}
	for first < end && b.values[end-1] < least {
		end--
	}
	return strip{b.first + first, b.values[first:end]}
}
