package scenarios

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/estimator/livuong"
	"example.com/simstudy/sampler"
)

// Builtin returns the tables of Section 4.1 of Delaigle, Hall and Meister (2008),
// and what simstudy adds to them.
func Builtin() Catalog {
	return Catalog{Targets: targets(), Curves: curves(), Errors: errorLaws(), Estimators: estimators(), Studies: studies(), Flaws: flaws(), Scores: scores()}
}

// An About goes into reports, and from them into other papers, so it names this one.
const ofPaper = " of Delaigle et al. (2008)"

func targets() []Target {
	return []Target{
		{"bimodal", "the normal mixture ½N(−3, 1) + ½N(2, 1); density (i)" + ofPaper, sampler.Mixture{{Weight: 0.5, Mean: -3, SD: 1}, {Weight: 0.5, Mean: 2, SD: 1}}, 0.25},
		{"chisq", "χ² with 3 degrees of freedom; density (ii)" + ofPaper, sampler.ChiSquared{K: 3}, 0.25},
		{"comb", "Marron and Wand's smooth comb of six normals; density (iii)" + ofPaper, smoothComb(), 0.1},
		{"normal", "N(0, 1); density (iv)" + ofPaper, sampler.Mixture{{Weight: 1, SD: 1}}, 0.25},
		{"uniform", "uniform on [0, 1]", sampler.Uniform{Max: 1}, 0.1},
		{"bell", "normal with mean ½, and 95% in [0, 1]", sampler.Mixture{{Weight: 1, Mean: 0.5, SD: 0.5 / distuv.UnitNormal.Quantile(0.975)}}, 0.1},
		{"gamma", "gamma with shape 3", sampler.Gamma{Shape: 3}, 0.25},
		{"lognormal", "exp(0.6·Z), for a standard normal Z", sampler.LogNormal{Sigma: 0.6}, 0.25},
		{"t", "Student's t with 4 degrees of freedom", sampler.T{Nu: 4}, 0.25},
		{"beta", "the beta law with parameters 2 and 5", sampler.Beta{A: 2, B: 5}, 0.25},
	}
}

// smoothComb follows Marron and Wand (1992); the paper misplaces a bracket.
func smoothComb() sampler.Mixture {
	comb := make(sampler.Mixture, 6)
	for l := range comb {
		half := math.Ldexp(1, -l)
		comb[l] = sampler.Component{Weight: 32 * half / 63, Mean: (65 - 96*half) / 21, SD: 32 * half / 63}
	}
	return comb
}

func curves() []Curve {
	const noisy = ", plus normal noise with a tenth of its variance over [0, 1]"
	quartic := func(x float64) float64 { return x * x * (1 - x) * (1 - x) }
	bump := func(x float64) float64 { return 3*x + 20/math.Sqrt(2*math.Pi)*math.Exp(-100*(x-0.5)*(x-0.5)) }
	sine := func(x float64) float64 { return 0.45*math.Sin(2*math.Pi*x) + 0.5 }
	line := func(x float64) float64 { return x }
	kink := func(x float64) float64 { return max(x-0.5, 0) }
	step := func(x float64) float64 { return (1 + math.Copysign(1, x-0.5)) / 2 }
	return []Curve{
		{"quartic", "x²(1 − x)²" + noisy + "; curve (i)" + ofPaper, sampler.Noisy(quartic, papersNoise)},
		{"bump", "3x + 20·exp(−100(x − ½)²)/√(2π)" + noisy + "; curve (ii)" + ofPaper, sampler.Noisy(bump, papersNoise)},
		{"sine", "0.45 sin 2πx + 0.5, as the chance that Y is 1 and not 0; curve (iii)" + ofPaper, sampler.Bernoulli(sine)},
		{"line", "x" + noisy, sampler.Noisy(line, papersNoise)},
		{"kink", "max(x − ½, 0)" + noisy, sampler.Noisy(kink, papersNoise)},
		{"step", "0 below ½ and 1 above" + noisy, sampler.Noisy(step, papersNoise)},
	}
}

func errorLaws() []Error {
	return []Error{
		{"laplace", "the double exponential law, which is ordinary smooth", sampler.Laplace{}},
		{"normal", "the normal law, which is supersmooth", sampler.Normal{}},
		{"skewed", "a centred gamma of shape 2", sampler.Skewed{}},
		{"student", "Student's t with 5 degrees of freedom", sampler.Student{}},
	}
}

func estimators() []Estimator {
	known := func(truth estimator.ErrorLaw) estimator.Estimator { return estimator.Known{Error: truth} }
	entries := []Estimator{
		{
			Name: "known", About: "the deconvolution kernel estimator that is told the true error law", New: known, needsLaw: true,
			Options: []Option{kernelOption(func(e *estimator.Known) *estimator.Kernel { return &e.Kernel })},
		},
		{
			Name: "unknown", About: "the deconvolution kernel estimator" + ofPaper + ", which estimates the error law from the repeats", New: Always(estimator.Unknown{}),
			Options: []Option{ridgeOption(), floorOption(), kernelOption(func(e *estimator.Unknown) *estimator.Kernel { return &e.Kernel })},
		},
		{
			Name: "naive", About: "the ordinary kernel estimator, which ignores the error", New: Always(estimator.Naive{}),
			Options: []Option{kernelOption(func(e *estimator.Naive) *estimator.Kernel { return &e.Kernel })},
		},
		{
			Name: "averaged", About: "a deconvolution kernel estimator on the subjects' means, with the error law from the repeats", New: Always(estimator.Averaged{}),
			Options: []Option{kernelOption(func(e *estimator.Averaged) *estimator.Kernel { return &e.Kernel })},
		},
		{Name: "adaptive", About: "a deconvolution kernel estimator on the subjects' means, blended with normal mixtures", New: Always(estimator.Adaptive{})},
		{
			Name: "li-vuong", About: "the estimator of Li and Vuong (1998), which needs no symmetry of the error", New: Always(livuong.Estimator{}),
			Options: []Option{kernelOption(func(e *livuong.Estimator) *estimator.Kernel { return &e.Kernel })},
		},
		{
			Name: "likelihood", About: "a penalised likelihood, which learns the error and its flaws from the repeats and gives intervals", New: Always(likelihood.Estimator{}),
			Options: likelihoodOptions(),
		},
		{Name: "gap", About: "not an estimator, but the integrated squared difference of known and unknown", New: known, needsLaw: true, NeedsRepeats: true, Reference: Always(estimator.Unknown{})},
	}
	for i, e := range entries {
		entries[i] = e.declared()
	}
	return entries
}
