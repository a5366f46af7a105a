package errormodel

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/density"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/newton"
	"example.com/simstudy/estimator/likelihood/internal/standard"
)

// tolerance is the gain under which a search ends, and so the accuracy of its value.
// It is loose, because each evaluation passes through all the subjects.
const tolerance = 0.3

// MaxEvaluations bounds the time of one search. It is a variable so that a test can lower it.
var MaxEvaluations = 40

// The gradient and the value come from separate tables, so near the maximum no step may be uphill. Such a search
// has converged if its gain is within the tables' accuracy: under stalledGain, or under 1 for every subjectsPerGain subjects.
const stalledGain, subjectsPerGain = 10, 1000

// search is the [newton.Problem] of maximising the profile posterior of the error's parameters on some subjects.
type search struct {
	*Fit
	objective *density.Objective
	subjects  standard.Subset

	// These are the current point, the log posterior there, and the step from it.
	current      Parameters
	currentValue float64
	step         Parameters
	gain         float64

	// These are of the point last evaluated, which is where the Fit is.
	value           float64
	splineConverged bool
}

// maximise searches from the present parameters. It returns the log posterior where it ends, and whether it converged.
func (f *Fit) maximise(o *density.Objective, subjects standard.Subset) (value float64, converged bool) {
	s := &search{Fit: f, objective: o, subjects: subjects}
	if !s.evaluate() {
		return s.value, false
	}
	s.Accept()
	status := newton.Maximise(s, newton.Settings{
		LineSearch:     newton.Damped{Slack: tolerance},
		Tolerance:      tolerance,
		MaxEvaluations: MaxEvaluations,
	})
	harmless := status == newton.Stalled && s.gain < max(stalledGain, o.Table.Size/subjectsPerGain)
	return s.value, s.splineConverged && (status == newton.Converged || harmless)
}

// Propose also admits an optional parameter, if the data call for one.
func (s *search) Propose() (newton.Proposal, bool) {
	s.step, s.gain = s.newtonStep(s.fitted)
	k := s.strongest(s.gain, gainToEnter(s.objective.Table.Size))
	if k != none {
		s.fitted[k] = true
		s.step, s.gain = s.newtonStep(s.fitted)
	}
	return newton.Proposal{Gain: s.gain, NewParameter: k != none}, true
}

func (s *search) Try(length float64) (increase float64, ok bool) {
	s.Set(s.moved(s.current, s.step, length))
	ok = s.evaluate()
	return s.value - s.currentValue, ok
}

func (s *search) Accept() {
	s.current = s.parameters
	s.currentValue = s.value
}

// evaluate refits the log-spline at the Fit's parameters, and works out the log posterior
// and its derivatives there. It reports false if the log-spline failed.
func (s *search) evaluate() bool {
	s.splineConverged = s.fitLogSpline(s.objective, s.subjects)
	if s.LogSpline.Failed() {
		s.value = math.Inf(-1)
		return false
	}
	s.value = s.differentiate() + s.logPrior() + s.LogSpline.LogPrior(s.LogSpline.Theta)
	return true
}

// differentiate sets the gradient to the sum of the subjects' scores, and the information to the sum of their
// outer products, and then profiles out the log-spline. It returns the log-likelihood.
func (s *search) differentiate() (logLikelihood float64) {
	mass := make([]float64, len(s.bins.X))
	copy(mass[s.pad:], s.LogSpline.Mass())
	if s.data.Usual {
		s.setNeighbours(s.fitted)
	}
	s.gradient = Parameters{}
	s.information = [parameterCount]Parameters{}
	// scoreByBin[k] holds, for each bin, the sum over subjects of the score of parameter k times the posterior mass.
	scoreByBin := linalg.Zeros(int(parameterCount), len(mass))

	// The table's likelihoods serve again, unless they are merged or the visits or the classes behind them are needed.
	t := s.objective.Table
	fromTable := !t.Merged && !s.hasVisits() && len(s.classes) == 1
	if fromTable {
		logLikelihood = t.LogFactor
	}
	buffer := make([]float64, len(mass))
	done := 0
	for subject := range s.subjects.All {
		var row linalg.Strip
		var logFactor float64
		if fromTable {
			s.load(subject.Index)
			row = t.Likelihood(buffer, done)
			done++
		} else {
			row, logFactor = s.paddedLikelihood(subject.Index)
		}
		weight := s.data.Weight(subject.Index)
		value, score := s.score(row, logFactor, mass) // which makes row the posterior
		logLikelihood += weight * value
		pieces := s.subject.pieces.scores
		for k, own := range &score {
			s.gradient[k] += weight * own
		}
		for i := range pieces {
			s.addInformation(weight, &pieces[i])
		}
		if len(pieces) > 0 { // X is all but seen, so θ explains nothing of this score
			continue
		}
		s.addInformation(weight, &score)
		for k, own := range &score {
			if own != 0 {
				floats.AddScaled(row.Of(scoreByBin[k].Values), weight*own, row.Values)
			}
		}
	}
	s.profile(scoreByBin, mass)
	return logLikelihood
}

// addInformation adds the lower triangle of a score's outer product.
func (f *Fit) addInformation(weight float64, score *Parameters) {
	for k, own := range score {
		if own == 0 {
			continue
		}
		row, weighted := &f.information[k], weight*own
		for i, other := range score[:k+1] {
			row[i] += weighted * other
		}
	}
}

// profile takes out of the derivatives what the log-spline's θ can explain. Let C be the information between θ and
// the error's parameters, F the precision of θ, and δ its next Newton step.
// The gradient loses Cᵀ·δ, and the information Cᵀ·F⁻¹·C.
func (f *Fit) profile(scoreByBin []linalg.Strip, mass []float64) {
	columns := f.LogSpline.Spline.Columns
	cross := linalg.Zeros(int(parameterCount), len(columns)) // the columns of C, and then of L⁻¹·C, where F = L·Lᵀ
	for k, c := range cross {
		if f.information[k][k] == 0 { // no subject's likelihood depends on it
			continue
		}
		sums := scoreByBin[k].Values
		floats.AddScaled(sums, -floats.Sum(sums), mass) // θ's score is by the posterior less the prior masses
		for i, column := range columns {
			c.Values[i] = column.Dot(sums[f.pad:])
		}
		f.gradient[k] -= c.Dot(f.LogSpline.Step)
		f.LogSpline.Factor.Forward(c.Values)
		for i, earlier := range cross[:k+1] {
			f.information[k][i] -= c.Dot(earlier.Values)
			f.information[i][k] = f.information[k][i]
		}
	}
}
