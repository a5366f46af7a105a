package estimator

// Naive ignores the error: it is the ordinary kernel density estimator, or the
// Nadaraya–Watson estimator, on all the measurements.
type Naive struct {
	Kernel Kernel
}

// Fit implements [Estimator].
func (e Naive) Fit(s *Sample, b Bandwidth) (Estimate, error) {
	return method{law: Laplace{}, kernel: e.Kernel}.Fit(s, b)
}
