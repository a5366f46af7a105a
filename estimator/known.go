package estimator

import "errors"

// Known is the deconvolution kernel estimator for a known error law: f̃ of
// Section 2.1 and g̃ of Section 2.2. It needs no repeats.
type Known struct {
	Error  ErrorLaw
	Kernel Kernel
}

// Supports implements [Supporter].
func (e Known) Supports() Support {
	return Support{Columns: kernelColumns(), Kernel: e.Kernel}
}

// Fit implements [Estimator].
func (e Known) Fit(s *Sample, b Bandwidth) (Estimate, error) {
	if e.Error == nil {
		return nil, errors.New("the known-error estimator needs an error law")
	}
	return method{law: e.Error, kernel: e.Kernel}.Fit(s, b)
}
