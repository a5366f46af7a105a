package curve

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator/likelihood/internal/table"
)

// A joint fit is dropped if the p-value of its residuals is under jointLevel. That costs
// little, so the level is high. A fit by moments is reported as a misfit under misfitLevel.
const jointLevel, misfitLevel = 0.02, 1e-4

// residualsPValue tests whether the residuals y − E(μ(X) | readings) of a curve have mean zero whatever
// the readings, as they must if the curve is right. f is a fit by moments, whose spread standardises them.
//
// The subjects are cut into groups by E(X | readings). The statistic is Σ (Σw·e)²/Σ(w²·(e² + 1)/2) over the groups,
// where e is a standardised residual. It assumes no law for e, and is referred to χ² on one degree of freedom for each group.
func (w *Workspace) residualsPValue(f *Fit, curve []float64) float64 {
	const leastGroups, mostGroups, groupSize = 3, 10, 20
	o := w.moments.use(w.Table, f, f.LogMass, table.Observed)
	o.setVariances(curve)
	groups := min(max(int(w.Table.Size/groupSize), leastGroups), mostGroups)
	law := lawOfExpectedX(o.blocks)
	var sums, squares [mostGroups]float64
	for i := range o.blocks {
		b := &o.blocks[i]
		for lane, r := range b.residual {
			group := min(int(float64(groups)*law.CDF(b.expectedX[lane])), groups-1)
			sums[group] += b.Weight[lane] * r / math.Sqrt(b.variance[lane])
			squares[group] += b.SquaredWeight[lane] * (r*r/b.variance[lane] + 1) / 2
		}
	}
	var statistic, freedom float64
	for group, sum := range sums {
		if squares[group] > 0 {
			statistic += sum * sum / squares[group]
			freedom++
		}
	}
	return distuv.ChiSquared{K: freedom}.Survival(statistic)
}

// lawOfExpectedX returns the normal law with the mean and the SD of E(X | readings).
func lawOfExpectedX(blocks []momentBlock) distuv.Normal {
	const leastVariance = 1e-12 // so that the law exists even if the readings say nothing
	var size, sum, squares float64
	for i := range blocks {
		b := &blocks[i]
		for lane, x := range b.expectedX {
			size += b.Weight[lane]
			sum += b.Weight[lane] * x
			squares += b.Weight[lane] * x * x
		}
	}
	mean := sum / size
	return distuv.Normal{Mu: mean, Sigma: math.Sqrt(max(squares/size-mean*mean, leastVariance))}
}

// farFromNormal reports standardised residuals that are clearly skewed or heavy-tailed. Jarque and Bera's statistic is
// n·(skewness² + (kurtosis − 3)²/4)/6. It must be large, and so must its value for each subject.
func farFromNormal(blocks []momentBlock) bool {
	const (
		leastStatistic = 25
		// leastDeparture is that of a skewness of 0.5, or a kurtosis of 4.
		leastDeparture = 0.25
	)
	var size, second, third, fourth float64
	for i := range blocks {
		b := &blocks[i]
		for lane, r := range b.residual {
			w, e := b.Weight[lane], r/math.Sqrt(b.variance[lane])
			size += w
			second += w * e * e
			third += w * e * e * e
			fourth += w * e * e * e * e
		}
	}
	variance := second / size
	skewness, excess := third/size/math.Pow(variance, 1.5), max(fourth/size/(variance*variance)-3, 0)
	departure := skewness*skewness + excess*excess/4
	return departure > leastDeparture && size*departure/6 > leastStatistic
}
