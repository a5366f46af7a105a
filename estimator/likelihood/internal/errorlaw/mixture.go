package errorlaw

import "math"

// Mixture is the parameters of a main law with outliers.
type Mixture struct {
	// Tails runs from −0.4 for a uniform law, through 0 for a normal one, to 1 for a Laplace one. With
	// a Skew of ±2 the law is much like a gamma. Skew has no effect unless Tails is positive.
	Tails, Skew float64
	// These are the logs of the outliers' share, and of their SD over that of the other errors.
	LogShare, LogSize float64
}

// SetMixture makes l that law, and tabulates its derivatives.
func (l *Law) SetMixture(m Mixture) {
	const h = 1e-4 // the step of the forward differences in Tails and Skew
	by := &l.densityBy
	newMainLaw(m.Tails, m.Skew).tabulate(&l.density)
	newMainLaw(m.Tails+h, m.Skew).tabulate(&by.tails)
	if m.Tails < leastHyperbolicTails {
		by.skew = l.density
	} else {
		newMainLaw(m.Tails, m.Skew+h).tabulate(&by.skew)
	}
	share, size := math.Exp(m.LogShare), math.Exp(m.LogSize)
	for i, z := range nodes {
		u := 1 + z*z/(size*size)
		student := 2 / (math.Pi * size * u * u)
		main := l.density[i]
		l.density[i] = (1-share)*main + share*student + minDensity
		by.tails[i] = (1 - share) * (by.tails[i] - main) / h
		by.skew[i] = (1 - share) * (by.skew[i] - main) / h
		by.logShare[i] = share * (student - main)
		by.logSize[i] = share * student * (3 - 4/u)
	}
	l.finish()
	l.tabulateScores()
}

// Shape returns the skewness and the kurtosis of the errors that are not outliers.
func (m Mixture) Shape() (skewness, kurtosis float64) { return newMainLaw(m.Tails, m.Skew).shape() }

// mainLaw is that of the errors that are not outliers. It has mean 0 and variance 1.
type mainLaw interface {
	// tabulate sets dst to the density.
	tabulate(dst *tabulated)
	shape() (skewness, kurtosis float64)
}

// leastHyperbolicTails is where the two kinds of main law meet. Both are all but normal there.
const leastHyperbolicTails = 1e-6

func newMainLaw(tails, skew float64) mainLaw {
	if tails < leastHyperbolicTails {
		return newFlatTopped(min(tails, -leastHyperbolicTails))
	}
	return newHyperbolic(tails, skew)
}
