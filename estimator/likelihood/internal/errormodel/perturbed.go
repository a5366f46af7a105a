package errormodel

import "slices"

// Perturbed returns the parameters after a move of one standard error in each independent direction of their posterior.
//
// That posterior is of the model with every plausible parameter, so that an interval allows for the choice among
// them. If that model is larger than the fitted one, the move to its estimate counts as one more perturbation. So does each rival.
func (f *Fit) Perturbed() (all []Parameters) {
	all = slices.Clone(f.rivals)
	free := f.plausible()
	if free != f.fitted {
		step, _ := f.newtonStep(free)
		all = append(all, f.moved(f.parameters, step, 1))
	}
	factor, ok := f.factorise(free)
	if !ok {
		return nil
	}
	for k, s := range f.specs {
		if !free[k] {
			continue
		}
		var step Parameters
		step[k] = 1
		factor.Backward(step[:])
		// The SD goes up, since that moves a fit more than down does. The others go away from their nearer limits.
		sign := 1.0
		if parameter(k) != logSD && f.parameters[k] > (s.low+s.high)/2 {
			sign = -1
		}
		all = append(all, f.moved(f.parameters, step, sign))
	}
	return all
}

// plausibleGain is what an optional parameter must add to the log posterior to be plausible. It is that of a test at the 10% level.
const plausibleGain = 1.35

// plausible returns the fitted parameters, and the optional ones that have some evidence, though too little to be admitted.
// Skew is always among them, since few repeats can hide much of it. It mimics a slope in the SD, so evidence for it counts for that too.
func (f *Fit) plausible() parameterSet {
	free := f.fitted
	if f.Initial.Known || f.data.Usual {
		return free
	}
	_, gain := f.newtonStep(f.fitted)
	for _, k := range []parameter{skew, sdSlope, sdBend, drift} {
		with := f.fitted
		with[k] = true
		if _, more := f.newtonStep(with); more > gain+plausibleGain && !f.barred[k] {
			free[k] = true
		}
	}
	free[sdSlope] = free[sdSlope] || free[skew] || free[sdPower]
	free[skew] = true
	return free
}
