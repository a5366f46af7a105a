package likelihood

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator/likelihood/internal/fittest"
	"example.com/simstudy/internal/law"
	"example.com/simstudy/sampler"
)

// Each flaw must be measured, X's mean and SD must come out in spite of it, and no other flaw may be claimed.
func TestFlawsAreFoundAndAllowedFor(t *testing.T) {
	growth := 0.5 / math.Sqrt(1.5) // the SD at the centre under spread:0.5
	for name, c := range map[string]struct {
		variants []fittest.Variant
		want     Findings
	}{
		"none":       {nil, Findings{ErrorSD: 0.5, Kurtosis: 3}},
		"laplace":    {[]fittest.Variant{fittest.ErrorLaw(sampler.Laplace{})}, Findings{ErrorSD: 0.5, Kurtosis: 5.7}},
		"skewed":     {[]fittest.Variant{fittest.ErrorLaw(sampler.Skewed{}), fittest.Target(sampler.Uniform{Min: -1.732, Max: 1.732})}, Findings{ErrorSD: 0.5, Skewness: 1.41}},
		"spread":     {[]fittest.Variant{fittest.Flawed(sampler.Spread{G: 0.5})}, Findings{ErrorSD: 0.5, LowSD: growth / 1.9, HighSD: growth * 1.9}},
		"drift":      {[]fittest.Variant{fittest.Plan("3"), fittest.Flawed(sampler.Drift{D: -0.6})}, Findings{ErrorSD: 0.5, Drift: -0.3}},
		"outliers":   {[]fittest.Variant{fittest.Flawed(sampler.Outliers{P: 0.05})}, Findings{ErrorSD: 0.5, Outliers: 0.055}},
		"rounded":    {[]fittest.Variant{fittest.Flawed(sampler.Rounded{Q: 2})}, Findings{ErrorSD: 0.5, Rounding: 1}},
		"heaped":     {[]fittest.Variant{fittest.Flawed(sampler.Heaped{P: 0.4})}, Findings{ErrorSD: 0.5, Heaped: 0.4, Heaping: 1.25}},
		"both":       {[]fittest.Variant{fittest.Flawed(sampler.Rounded{Q: 0.5}, sampler.Heaped{P: 0.4})}, Findings{ErrorSD: 0.5, Rounding: 0.25, Heaped: 0.4, Heaping: 1.25}},
		"censored":   {[]fittest.Variant{fittest.Flawed(sampler.Censored{P: 0.2})}, Findings{ErrorSD: 0.5}},
		"visits":     {[]fittest.Variant{fittest.Plan("2x2"), fittest.Flawed(sampler.Correlated{R: 0.64})}, Findings{ErrorSD: 0.5, VisitSD: 0.4}},
		"uniform":    {[]fittest.Variant{fittest.ErrorLaw(fittest.Must(law.Parse("uniform(0,1)"))(t).Standardised())}, Findings{ErrorSD: 0.5, Kurtosis: 1.9}},
		"ceiling":    {[]fittest.Variant{fittest.Flawed(sampler.Ceiling{P: 0.15})}, Findings{ErrorSD: 0.5}},
		"serial":     {[]fittest.Variant{fittest.Plan("5"), fittest.Flawed(sampler.Serial{R: 0.5}, sampler.Drift{D: 0.4})}, Findings{ErrorSD: 0.5, Serial: 0.5, Drift: 0.2}},
		"individual": {[]fittest.Variant{fittest.Plan("4"), fittest.Flawed(sampler.Individual{G: 0.5})}, Findings{ErrorSD: 0.5, Individual: 0.5}},
		"restarts":   {[]fittest.Variant{fittest.Plan("2x3"), fittest.Flawed(sampler.Correlated{R: 0.64}, sampler.VisitDrift{D: -0.6})}, Findings{ErrorSD: 0.5, VisitSD: 0.4, Drift: -0.3}},
		"top":        {[]fittest.Variant{fittest.Plan("top:0.25")}, Findings{ErrorSD: 0.5}},
	} {
		t.Run(name, func(t *testing.T) {
			d := fittest.Draw(t, 3000, 1, c.variants...)
			e := fit(t, Estimator{}, d.Data)
			got, want := e.Findings(), c.want
			if want.Kurtosis == 0 {
				want.Kurtosis = got.Kurtosis
			}
			for what, pair := range map[string][2]float64{
				"ErrorSD": {got.ErrorSD, want.ErrorSD}, "LowSD": {got.LowSD, want.LowSD}, "HighSD": {got.HighSD, want.HighSD},
				"VisitSD": {got.VisitSD, want.VisitSD}, "Skewness": {got.Skewness, want.Skewness}, "Kurtosis": {got.Kurtosis, want.Kurtosis},
				"Drift": {got.Drift, want.Drift}, "Rounding": {got.Rounding, want.Rounding}, "Heaped": {got.Heaped, want.Heaped}, "Heaping": {got.Heaping, want.Heaping},
				"Serial": {got.Serial, want.Serial}, "Individual": {got.Individual, want.Individual},
			} {
				fittest.Near(t, what, pair[0], pair[1], 0.12*math.Abs(pair[1]))
			}
			fittest.Near(t, "Outliers", got.Outliers, want.Outliers, 0.3*want.Outliers)
			fittest.Near(t, "the mean", fittest.Must(e.Mean(0.95))(t).Estimate, stat.Mean(d.X, nil), 0.03)
			fittest.Near(t, "the SD", got.TrueSD, stat.StdDev(d.X, nil), 0.035)
		})
	}
}

func TestCleanDataRarelyShowAFlaw(t *testing.T) {
	const datasets = 200
	claimed := 0
	for seed := range datasets {
		f := fitAnyway(t, fittest.Draw(t, 250, seed, fittest.ErrorLaw(sampler.Laplace{})).Data).Findings()
		if f.Skewness != 0 || f.HighSD != 0 || f.Drift != 0 || f.Outliers != 0 || f.Rounding != 0 || f.Heaped != 0 || f.Floor != nil {
			claimed++
		}
	}
	t.Logf("%d of %d", claimed, datasets)
	if claimed > datasets/10 {
		t.Fail()
	}
}

func TestTheResponsesNoiseIsFound(t *testing.T) {
	d, r := fittest.Draw(t, 2000, 1, fittest.Wave), fittest.Random(2)
	if f := fit(t, Estimator{}, d.Data).Findings(); f.NonNormalNoise || math.Abs(f.LowNoise/f.HighNoise-1) > 0.2 {
		t.Errorf("plain noise gives %+v", f)
	}
	for j, x := range d.X {
		d.Y[j] = 3*x + 2*math.Exp(0.3*x)*(r.ExpFloat64()-1)
	}
	e := fit(t, Estimator{}, d.Data)
	fittest.Near(t, "the noise at the 10% quantile", e.Findings().LowNoise, 2*math.Exp(-0.3*1.28), 0.2)
	fittest.Near(t, "the noise at the 90% quantile", e.Findings().HighNoise, 2*math.Exp(0.3*1.28), 0.4)
	fittest.Near(t, "the curve", eval(t, e, 1)[0], 3, 0.25)
	if !e.Findings().NonNormalNoise {
		t.Error("skewed noise was taken for normal")
	}
}

// An error in proportion to a skewed amount could leave spikes, or wiggles and a quarter of outliers.
func TestAmountsGetOnePeakAndAnErrorInProportion(t *testing.T) {
	for _, c := range []struct {
		sigma, shape, zeros float64
	}{{1.2, 11, 0}, {0.5, 2, 0}, {0.5, 2, 0.1}} {
		d, r := fittest.Draw(t, 3000, 1, fittest.Target(sampler.LogNormal{Sigma: c.sigma})), fittest.Random(2)
		for j, x := range d.X {
			for k := range d.W[j] {
				d.W[j][k] = x * (sampler.Gamma{Shape: c.shape}).Rand(r) / c.shape
				if d.W[j][k] < c.zeros {
					d.W[j][k] = 0
				}
			}
		}
		e := fitAnyway(t, d.Data)
		fittest.Near(t, "the mean", fittest.Must(e.Mean(0.95))(t).Estimate/stat.Mean(d.X, nil), 1, 0.03)
		f, high := e.Findings(), math.Exp(1.28*c.sigma)
		fittest.Near(t, "the error at the 90% quantile", f.HighSD*math.Sqrt(c.shape)/high, 1, 0.2)
		fittest.Near(t, "that quantile", fittest.Must(e.Quantile(0.9, 0.95))(t).Estimate/high, 1, 0.12)
		fittest.Near(t, "the outliers", f.Outliers, 0, 0.01)
		if (f.Floor != nil) != (c.zeros > 0) || f.Floor != nil && math.Abs(*f.Floor-c.zeros) > 0.01 || f.Heaped > 0 {
			t.Errorf("%+v gives %+v", c, f)
		}
		peaks, h := 0, e.density.Height
		for i := 1; i < len(h)-1; i++ {
			if h[i] > max(h[i-1], h[i+1], 0.02) {
				peaks++
			}
		}
		fittest.Near(t, "the number of peaks", float64(peaks), 1, 0)
	}
}

func TestRoundingIsSeenThroughALogarithm(t *testing.T) {
	d := fittest.Draw(t, 2000, 1)
	for _, w := range d.W {
		for k := range w {
			w[k] = math.Log(math.Round(12 * math.Exp(w[k]/6)))
		}
	}
	f := fit(t, Estimator{}, d.Data).Findings()
	fittest.Near(t, "the error's SD", f.ErrorSD, 0.5/6, 0.003)
	fittest.Near(t, "the heaped share", f.Heaped, 0, 0)
}

// So few heaps lie in the bulk of the data that the largest is much of their evidence.
func TestAFewWideHeapsAreFound(t *testing.T) {
	d := fittest.Draw(t, 4000, 1, fittest.Target(sampler.Gamma{Shape: 3}), fittest.Flawed(sampler.Rounded{Q: 0.5}, sampler.Heaped{P: 0.2}))
	fittest.Near(t, "the heaped share", fit(t, Estimator{}, d.Data).Findings().Heaped, 0.2, 0.03)
}

func TestSpikesAreFlagged(t *testing.T) {
	d := fittest.Draw(t, 3000, 1, fittest.Target(sampler.Mixture{{Weight: 0.5, Mean: -1, SD: 0.01}, {Weight: 0.5, Mean: 1, SD: 0.01}}))
	if flag := fittest.Must(try(Estimator{}, d.Data))(t).Flag(); !strings.Contains(flag, "narrower than the error") {
		t.Errorf("the flag is %q", flag)
	}
}

func TestOneWildReadingIsReportedAndDoesNoHarm(t *testing.T) {
	for _, n := range []int{20, 100} {
		d := fittest.Draw(t, n, 1)
		clean := fit(t, Estimator{}, d.Data).Findings()
		d.W[0][0] = 999
		f := fit(t, Estimator{}, d.Data).Findings()
		fittest.Near(t, "the number of outliers", f.Outliers*float64(2*n), 1.1, 0.3)
		// Among so few, a chance difference between the two readings may pass for drift.
		fittest.Near(t, "the error's SD", f.ErrorSD, math.Hypot(clean.ErrorSD, clean.Drift/math.Sqrt2), 3/float64(n))
		fittest.Near(t, "X's SD", f.TrueSD, clean.TrueSD, 0.1)
	}
}

func TestAnErrorThatIsLargeAtBothEndsIsFound(t *testing.T) {
	d := fittest.Draw(t, 2000, 1)
	for j, x := range d.X {
		for k, w := range d.W[j] {
			d.W[j][k] = x + (w-x)*(1+min(x*x, 4))/2
		}
	}
	f, ends := fit(t, Estimator{}, d.Data).Findings(), (1+1.2816*1.2816)/4
	fittest.Near(t, "the SD at the 10% quantile", f.LowSD, ends, 0.1)
	fittest.Near(t, "the SD at the median", f.MiddleSD, 0.25, 0.05)
	fittest.Near(t, "the SD at the 90% quantile", f.HighSD, ends, 0.1)
}

func TestTheTopOfAScaleIsACeiling(t *testing.T) {
	d := fittest.Draw(t, 2000, 1)
	for _, w := range d.W {
		for k := range w {
			w[k] = min(math.Round(8+2*w[k]), 10)
		}
	}
	e := fit(t, Estimator{}, d.Data)
	if f := e.Findings(); f.Ceiling == nil || math.Abs(*f.Ceiling-10) > 1e-9 || f.HighSD != 0 {
		t.Errorf("got %+v", f)
	}
	fittest.Near(t, "the mean", fittest.Must(e.Mean(0.95))(t).Estimate, 8+2*stat.Mean(d.X, nil), 0.1)
}

func TestTheBottomOfAScaleIsAFloor(t *testing.T) {
	d := fittest.Draw(t, 1500, 1, fittest.NSR(0.36))
	for _, w := range d.W {
		for k := range w {
			w[k] = min(max(math.Round(2+w[k]), 1), 5)
		}
	}
	e := fit(t, Estimator{}, d.Data)
	if holds(fittest.Must(e.Mean(0.95))(t), 2)+holds(fittest.Must(e.SD(0.95))(t), 1) < 2 || e.Findings().Floor == nil {
		t.Errorf("got %+v", e.Findings())
	}
}

// Least squares would take about a third off these shifts, since the limit hides that share of the readings.
func TestRatersShiftsAreFoundUnderALimit(t *testing.T) {
	shifts := []float64{-0.6, 0, 0.6}
	d := fittest.Draw(t, 2000, 1, fittest.Plan("3"))
	for j, w := range d.W {
		d.Raters = append(d.Raters, []int{0, 1, 2})
		for k := range w {
			w[k] += shifts[k]
			if w[k] < -0.5 {
				d.Censor(j, k, -0.5)
			}
		}
	}
	for _, e := range []Estimator{{}, {Error: sampler.Scaled(sampler.Normal{}, 0.5)}} {
		for k, got := range fit(t, e, d.Data).Shifts() {
			fittest.Near(t, "a shift", got, shifts[k], 0.04)
		}
	}
}
