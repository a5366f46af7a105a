package estimator_test

import (
	"fmt"
	"strings"
	"testing"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/livuong"
)

func TestKernelEstimatorsTakeVisitMeansAsRepeatsAndLimitsAsValues(t *testing.T) {
	d, x := draw(1, 80, true, 5), span(0.4, 3.6, 11)
	means := estimator.Data{Y: d.Y}
	for _, w := range d.W {
		d.Visits, d.Censored = append(d.Visits, []int{7, 2, 7, 2, 2}), append(d.Censored, []bool{w[0] < 1, false, false, false, false})
		means.W = append(means.W, []float64{(w[0] + w[2]) / 2, (w[1] + w[3] + w[4]) / 3})
	}
	for _, e := range []estimator.Estimator{
		estimator.Unknown{}, estimator.Known{Error: estimator.Laplace{SD: 0.3}}, estimator.Naive{}, estimator.Averaged{}, estimator.Adaptive{}, livuong.Estimator{},
	} {
		for _, y := range [][]float64{nil, means.Y} {
			with, without := d, means
			with.Y, without.Y = y, y
			if g := gap(eval(t, fit(t, e, with, estimator.Bandwidth{}), x), eval(t, fit(t, e, without, estimator.Bandwidth{}), x)); g > 1e-6 {
				t.Errorf("%T: off by %.2g of the peak", e, g)
			}
		}
	}
	d.Visits = d.Visits[1:]
	if _, err := estimator.NewSample(d); !strings.Contains(fmt.Sprint(err), "one entry of Visits") {
		t.Errorf("with too few visits: %v", err)
	}
}
