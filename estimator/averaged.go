package estimator

// Averaged deconvolves the subjects' means, whose errors are smaller than those
// of single measurements: a mean of N_j has the transform φ_j(t) = φ(t/N_j)^N_j.
// Subjects are combined frequency by frequency, in inverse proportion to their
// variance, so the transform of X is estimated by
//
//	Σ φ_j·exp(it·mean_j) / Σ φ_j².
//
// It is not in the paper. With every N_j = 1 it is [Known].
type Averaged struct {
	// Error is the law of one measurement's error. Nil estimates it as [Unknown] does.
	Error  ErrorLaw
	Kernel Kernel
}

// Supports implements [Supporter].
func (e Averaged) Supports() Support {
	return Support{Columns: kernelColumns(), Kernel: e.Kernel, NeedsRepeats: e.Error == nil, SubjectMeans: true}
}

// Fit implements [Estimator].
func (e Averaged) Fit(s *Sample, b Bandwidth) (Estimate, error) {
	return method{law: e.Error, kernel: e.Kernel, view: subjectMeans}.Fit(s, b)
}
