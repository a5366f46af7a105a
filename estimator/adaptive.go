package estimator

// Adaptive is a data-driven estimator for repeats with an unknown error law. It
// is not in the paper, and usually has a smaller error than [Unknown]; see
// docs/adaptive.md for its definition and for where it loses.
//
// For a density it blends [Averaged] with normal mixtures fitted to the subject
// means. For a regression it is [Averaged] with a guarded denominator and a
// steadier choice of bandwidth.
type Adaptive struct{}

// Supports implements [Supporter].
func (Adaptive) Supports() Support {
	return Support{Columns: kernelColumns(), NeedsRepeats: true, SubjectMeans: true, CorrectsSmoothing: true}
}

// Fit implements [Estimator].
func (Adaptive) Fit(s *Sample, b Bandwidth) (Estimate, error) {
	d, err := method{view: subjectMeans}.apply(s)
	if err != nil {
		return nil, err
	}
	if cv, ok := b.orDefault(s).rule.(crossValidation); ok && s.regression() {
		b = Bandwidth{rule: averagedCrossValidation{cv}}
	}
	if err := d.choose(b); err != nil {
		return nil, err
	}
	if s.regression() {
		return guard(d)
	}
	return blend(d)
}
