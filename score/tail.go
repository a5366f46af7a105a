package score

import (
	"math/big"
	"strconv"

	"example.com/simstudy/estimator"
)

// Tail is the share of X above its true P quantile, such as a prevalence: the
// estimate's own if it has [estimator.Quantities], and otherwise that of its
// [estimator.Distribution].
type Tail struct{ P float64 }

// Target returns 1 − P, worked out in decimals so that 0.9 gives 0.1.
func (s Tail) Target(t *Truth) (float64, error) {
	if err := checkQuantile(t, s.P); err != nil {
		return 0, err
	}
	p, _ := new(big.Rat).SetString(strconv.FormatFloat(s.P, 'f', -1, 64))
	share, _ := p.Sub(big.NewRat(1, 1), p).Float64()
	return share, nil
}

// Measure implements [Score].
func (s Tail) Measure(t *Truth, sample *estimator.Sample, e estimator.Estimate) (estimator.Interval, error) {
	return Above{X: t.Quantile(s.P)}.Measure(t, sample, e)
}
