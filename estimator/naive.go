package estimator

// Naive ignores the error: it is the ordinary kernel density estimator, or the
// Nadaraya–Watson estimator, on all the measurements.
type Naive struct {
	Kernel Kernel
}

// Supports implements [Supporter].
func (e Naive) Supports() Support {
	return Support{Columns: kernelColumns(), Kernel: e.Kernel, IgnoresError: true}
}

// Fit implements [Estimator].
func (e Naive) Fit(s *Sample, b Bandwidth) (Estimate, error) {
	return method{law: Laplace{}, kernel: e.Kernel}.Fit(s, b)
}
