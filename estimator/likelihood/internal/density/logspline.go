package density

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/newton"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/estimator/likelihood/internal/table"
	"example.com/simstudy/internal/numeric/vec"
)

// LogSpline is a density whose logarithm is a spline with the coefficients θ. Its
// penalty is λ/2·∫(third derivative)², which shrinks it towards a density that is normal in t.
type LogSpline struct {
	*newton.Posterior
	Spline *grid.Spline

	grid *grid.Grid
	// differences holds the vectors d for which the penalty is λ/2·Σ(d·θ)².
	differences []linalg.Strip
	lambda      float64
	next, work  []float64 // the memory of updateLambda
}

const (
	// The spacing and the number of the knots trade detail against time.
	knotSpacing, maxCoefficients = 0.3, 60
	penaltyOrder                 = 3
	// Each of k coefficients also has a faint prior, with the SD priorScale·√k. It
	// fixes their common level, which changes neither the density nor the penalty.
	priorScale = 3
)

const (
	// λ starts at initialLambda. Its limits keep the penalised information well conditioned.
	initialLambda, minLambda, maxLambda = 0.05, 5e-8, 50
	// maxLambdaFactor limits one update, which rests on a quadratic approximation.
	maxLambdaFactor = 30
	// That approximation is trusted only when Newton's step would gain less than maxGainForUpdate.
	maxGainForUpdate = 3
	// λ has settled when an update gains less evidence than lambdaTolerance.
	lambdaTolerance = 0.2
	// These bound the time of a fit: the rounds in which λ may change, and the steps after them.
	maxLambdaRounds, maxSplineSteps = 30, 50
)

// NewLogSpline starts at the standard normal density in t.
func NewLogSpline(d *standard.Data, g *grid.Grid) *LogSpline {
	spline := grid.NewSpline(g, knotSpacing*d.Refinement(), maxCoefficients)
	count := len(spline.Columns)
	start, priors := make([]float64, count), make([]newton.Prior, count)
	for k, t := range spline.T {
		start[k] = -t * t / 2
		priors[k] = newton.Prior{Mean: start[k], SD: priorScale * math.Sqrt(float64(count))}
	}
	s := &LogSpline{
		Posterior:   newton.NewPosterior(start, priors),
		Spline:      spline,
		grid:        g,
		differences: grid.Differences(spline.T, penaltyOrder),
		next:        make([]float64, count),
		work:        make([]float64, count),
	}
	s.setLambda(initialLambda)
	return s
}

func (s *LogSpline) heights(dst, theta []float64) {
	clear(dst)
	linalg.AddCombination(dst, s.Spline.Columns, theta)
	floats.AddConst(-floats.Max(dst), dst)
	vec.Exp(dst)
}

func (s *LogSpline) slopes() []linalg.Strip { return s.Spline.Columns }

// Mass returns that in each bin.
func (s *LogSpline) Mass() []float64 {
	mass := make([]float64, len(s.grid.X))
	setMass(mass, s, s.Theta, s.grid)
	return mass
}

// Lambda returns λ.
func (s *LogSpline) Lambda() float64 { return s.lambda }

// Failed reports that the last fit ended without a usable information matrix.
func (s *LogSpline) Failed() bool { return math.IsInf(s.Gain, 0) }

// Fit fits θ and λ to the objective's table, from their present values, and reports
// whether it converged. It updates them in turn until λ settles, and then finishes θ.
func (s *LogSpline) Fit(o *Objective) bool {
	s.Evaluate(o.For(s, table.Observed))
	for range maxLambdaRounds {
		if !s.Solve() {
			return false
		}
		if s.Gain < maxGainForUpdate {
			settled := s.updateLambda() < lambdaTolerance
			solved := s.Solve()
			if !solved || (settled && s.Gain < tolerance) {
				break
			}
		}
		if s.Gain > tolerance && !s.TakeStep(o) {
			break
		}
	}
	return s.Maximise(o, tolerance, maxSplineSteps)
}

// updateLambda takes the Fellner–Schall step, at the end of the last Newton step that was solved for:
//
//	λ ← Σ(1 − λ·dᵀ·F⁻¹·d) / Σ(d·θ)².
//
// The numerator is the degrees of freedom that the differences use. The result
// measures the evidence gained: it is that number times the square of the change in log λ.
func (s *LogSpline) updateLambda() float64 {
	const minFreedom = 1e-6 // of one difference, which rounding could make negative
	theta := floats.AddTo(s.next, s.Theta, s.Step)
	var freedom, squares float64
	for _, d := range s.differences {
		freedom += max(1-s.lambda*s.Factor.InverseQuadratic(d, s.work), minFreedom)
		difference := d.Dot(theta)
		squares += difference * difference
	}
	lowest := max(minLambda, s.lambda/maxLambdaFactor)
	highest := min(maxLambda, s.lambda*maxLambdaFactor)
	lambda := min(max(freedom/squares, lowest), highest)
	change := math.Log(lambda / s.lambda)
	s.setLambda(lambda)
	return change * change * freedom
}

func (s *LogSpline) setLambda(lambda float64) {
	for _, d := range s.differences {
		s.Penalty.AddOuter(lambda-s.lambda, d)
	}
	s.lambda = lambda
}

// Undersmoothed returns a new fit with λ times that factor, and under the limit, or s itself if that fails. The
// limit acts smoothly, by adding its reciprocal to that of λ.
func (s *LogSpline) Undersmoothed(o *Objective, factor, limit float64) *LogSpline {
	other := *s
	other.Posterior = s.Clone()
	other.setLambda(1 / (1/(s.lambda*factor) + 1/max(limit, minLambda)))
	other.Evaluate(o.For(&other, table.Observed))
	other.Maximise(o, tolerance, maxSplineSteps)
	if other.Failed() {
		return s
	}
	return &other
}
