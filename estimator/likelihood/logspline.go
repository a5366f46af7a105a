package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/vec"
)

// logSpline is the shape whose logarithm is a spline.
type logSpline struct{ *spline }

func (s logSpline) heights(dst, theta []float64) {
	clear(dst)
	addCombination(dst, s.columns, theta)
	floats.AddConst(-floats.Max(dst), dst)
	vec.Exp(dst)
}

func (s logSpline) slopes() []strip { return s.columns }

const (
	densityKnots = 0.3
	// densityTolerance ends a search when a step would gain less.
	densityTolerance = 0.03
)

// The penalty's λ starts at firstLambda, and stays within limits.
const firstLambda, leastLambda, mostLambda = 0.05, 5e-8, 50

// splineFit is a log-spline density, with the penalty λ·∫(third derivative)², which shrinks it towards a normal one.
type splineFit struct {
	logSpline
	*posterior
	grid        *grid
	differences []strip
	lambda      float64
}

func newSplineFit(d *data, g *grid) *splineFit {
	s := newSpline(g, densityKnots*d.refinement(), 60)
	start := make([]float64, len(s.columns))
	for k, t := range s.peaks {
		start[k] = -t * t / 2
	}
	f := &splineFit{logSpline: logSpline{s}, posterior: newPosterior(start), grid: g, differences: differences(s.peaks, 3)}
	for k := range start {
		f.believe(k, start[k], 3*math.Sqrt(float64(len(start))))
	}
	f.setLambda(firstLambda)
	return f
}

func (f *splineFit) setLambda(lambda float64) {
	for _, d := range f.differences {
		f.penalty.addOuter(lambda-f.lambda, d)
	}
	f.lambda = lambda
}

func (f *splineFit) mass() []float64 {
	mass := make([]float64, len(f.grid.x))
	massOf(mass, f.logSpline, f.theta, f.grid)
	return mass
}

// fit climbs, and chooses λ on the way. It reports whether it converged.
func (f *splineFit) fit(o objective) bool {
	f.look(o)
	for range 30 {
		if !f.aim() {
			return false
		}
		if f.gain < 3 { // near enough for the quadratic approximation
			if change := f.updateLambda(); !f.aim() || change < 0.2 && f.gain < densityTolerance {
				break
			}
		}
		if f.gain > densityTolerance && !f.advance(o) {
			break
		}
	}
	return f.climb(o, densityTolerance, 50)
}

// updateLambda takes the Fellner–Schall step from the last aim: λ is the degrees of
// freedom that the differences use, over their sum of squares. It returns about how much evidence that gained.
func (f *splineFit) updateLambda() float64 {
	theta, used, squares := floats.AddTo(f.trial, f.theta, f.step), 0.0, 0.0
	for _, d := range f.differences {
		size := dot(d.values, d.of(theta))
		used, squares = used+max(1-f.lambda*f.factor.variance(d, f.work), 1e-6), squares+size*size
	}
	lambda := min(max(used/squares, leastLambda, f.lambda/30), mostLambda, f.lambda*30)
	change := math.Log(lambda / f.lambda)
	f.setLambda(lambda)
	return change * change * used
}

// loosened returns the fit with λ times that factor, or f itself if that fails.
func (f *splineFit) loosened(o *densityObjective, factor float64) *splineFit {
	other := *f
	other.posterior = f.clone()
	other.setLambda(f.lambda * factor)
	other.look(o.of(f.logSpline, f.grid))
	if other.climb(o, densityTolerance, 50); math.IsInf(other.gain, 0) {
		return f
	}
	return &other
}
