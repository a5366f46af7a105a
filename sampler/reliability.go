package sampler

import (
	"errors"
	"fmt"

	"example.com/simstudy/internal/law"
)

// Reliability returns var X/(var X + v), where v is the variance of a subject's first reading about X. That counts
// outliers, zeros, rounding and heaping. It leaves out any shift that all the first readings share, and is taken
// before a limit cuts a reading off. It returns an error if a flaw of another package leaves v unknown.
func (m Model) Reliability() (float64, error) {
	if law.GeneratorOf(m.X) != nil {
		return 0, errors.New("a model in R or Python does not give the variance of its error")
	}
	base := m.ErrorSD() * m.ErrorSD()
	variance := base
	for _, flaw := range m.flaws {
		switch f := flaw.(type) {
		case Outliers:
			variance += f.P * (outlierFactor*outlierFactor - 1) * base
		case Zeros: // E W² = (E X² + σ²)/(1 − P)
			meanSquare := expect(m.X, func(x float64) float64 { return x * x })
			variance += (meanSquare + base) * f.P / (1 - f.P)
		case Rounded: // rounding to the unit u adds u²/12
			variance += f.Q * f.Q * base / 12
		case Heaped:
			variance += f.P * heapSpacing * heapSpacing * base / 12
		case Censored, Ceiling, Correlated, Drift, VisitDrift, Floor, Individual, Raters, Serial, Spread, YSpread:
		default:
			return 0, fmt.Errorf("what the flaw %T does to the variance of the error is not known", flaw)
		}
	}
	return m.X.Variance() / (m.X.Variance() + variance), nil
}
