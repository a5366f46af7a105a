package standard

// Subset is every stride-th subject, which spreads it evenly over the levels.
type Subset struct {
	subjects []Subject
	stride   int
}

// Whole returns the subset of all subjects.
func (d *Data) Whole() Subset { return Subset{d.Subjects, 1} }

// AtMost returns a subset of no more than limit subjects.
func (d *Data) AtMost(limit int) Subset {
	return Subset{d.Subjects, (len(d.Subjects) + limit - 1) / limit}
}

// Count returns the number of subjects in s.
func (s Subset) Count() int { return (len(s.subjects) - s.stride/2 + s.stride - 1) / s.stride }

// All yields the subjects in order of level.
func (s Subset) All(yield func(Subject) bool) {
	for i := s.stride / 2; i < len(s.subjects); i += s.stride {
		if !yield(s.subjects[i]) {
			return
		}
	}
}
