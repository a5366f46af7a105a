package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Measure is a Monte Carlo estimate with its standard error.
type Measure struct{ Value, SE float64 }

// Performance describes estimates of one true value, by Table 6 of Morris, White
// and Crowther (2019), Statistics in Medicine 38, 2074–2102. What there are too
// few estimates for is NaN.
type Performance struct {
	Mean                    float64
	Bias, EmpiricalSE, RMSE Measure
	// RobustSE is the standard error of EmpiricalSE, from the estimates' fourth
	// moment. The table's formula takes them to be normal.
	RobustSE float64
}

// Perform returns the performance of estimates.
func Perform(estimates []float64, truth float64) Performance {
	n := float64(len(estimates))
	mean, se := Mean(estimates)
	sd := se * math.Sqrt(n)
	p := Performance{Mean: mean, Bias: Measure{mean - truth, se}, EmpiricalSE: Measure{sd, sd / math.Sqrt(2*(n-1))}, RMSE: RMSE(estimates, truth)}
	p.RobustSE = sd
	if sd > 0 { // var s² = (μ₄ − σ⁴(n − 3)/(n − 1))/n
		kurtosis := stat.MomentAbout(4, estimates, mean, nil) / math.Pow(stat.MomentAbout(2, estimates, mean, nil), 2)
		p.RobustSE = sd / 2 * math.Sqrt((kurtosis-(n-3)/(n-1))/n)
	}
	return p
}

// RMSE returns the root mean squared error. Its standard error is that of the mean
// square, by the delta method.
func RMSE(estimates []float64, truth float64) Measure {
	squares := make([]float64, len(estimates))
	for i, v := range estimates {
		squares[i] = (v - truth) * (v - truth)
	}
	mse, se := Mean(squares)
	if mse == 0 {
		return Measure{0, se}
	}
	return Measure{math.Sqrt(mse), se / (2 * math.Sqrt(mse))}
}

// RootMeanSquare is the RMSE of errors.
func RootMeanSquare(errors []float64) Measure { return RMSE(errors, 0) }

// Share returns the share that hits are of trials, with its binomial standard error.
func Share(hits, trials int) Measure {
	p := float64(hits) / float64(trials)
	return Measure{p, math.Sqrt(p * (1 - p) / float64(trials))}
}

// Intervals describes the 95% intervals of one true value. Without any, each measure is NaN.
type Intervals struct {
	// Width is their mean width, which is infinite if any is.
	Width Measure
	// ModelSE is the root mean square of the standard errors that they imply, which are their widths over 2·1.96.
	ModelSE Measure
	// Power is the share that leave out zero.
	Power Measure
}

// Describe is given the ends of the intervals.
func Describe(lows, highs []float64) Intervals {
	widths, errors := make([]float64, len(lows)), make([]float64, len(lows))
	withoutZero := 0
	for i, low := range lows {
		widths[i] = highs[i] - low
		errors[i] = widths[i] / (2 * Z95)
		if low > 0 || highs[i] < 0 {
			withoutZero++
		}
	}
	d := Intervals{ModelSE: RootMeanSquare(errors), Power: Share(withoutZero, len(lows))}
	d.Width.Value, d.Width.SE = Mean(widths)
	if slices.Contains(widths, math.Inf(1)) {
		d.Width = Measure{math.Inf(1), math.NaN()}
		d.ModelSE = d.Width
	}
	return d
}
