package estimator

// RefineGrid halves the step of every frequency grid so many times, until the
// returned function is called.
func RefineGrid(times int) (restore func()) {
	refinement = level(times)
	return func() { refinement = 0 }
}

// Criterion returns the cross-validation criterion at increasing bandwidths,
// in the units of the data.
func Criterion(e Estimate, hs []float64) ([]float64, error) {
	d := e.(*deconvolution)
	standard, scores := make([]float64, len(hs)), make([]float64, len(hs))
	for i, h := range hs {
		standard[i] = h / d.unit()
	}
	err := d.criterion(scores, standard)
	if !d.sample.regression() {
		for i := range scores {
			scores[i] /= d.sample.scale
		}
	}
	return scores, err
}

// PreliminaryBandwidth returns that of the bootstrap rule, in the units of the data.
func PreliminaryBandwidth(e Estimate) float64 {
	preliminary := e.(*deconvolution).preliminary()
	g, _ := preliminary.curvature()
	return g * preliminary.unit()
}
