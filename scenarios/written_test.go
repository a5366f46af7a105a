package scenarios

import (
	"fmt"
	"strings"
	"testing"
)

// gridOf reads AXIS=VALUE pairs, between semicolons. A bar divides a list.
func gridOf(t *testing.T, text string) (g Grid) {
	t.Helper()
	for pair := range strings.SplitSeq(text, ";") {
		axis, value, _ := strings.Cut(strings.TrimSpace(pair), "=")
		list := strings.Split(value, " | ")
		texts := map[string]*[]string{
			"target": &g.Targets, "curve": &g.Curves, "error": &g.Errors, "range": &g.Ranges, "family": &g.Families, "noise": &g.Noises,
			"flaw": &g.Flaws, "repeats": &g.Repeats, "estimator": &g.Estimators, "bandwidth": &g.Bandwidths, "score": &g.Scores,
		}
		if to := texts[axis]; to != nil {
			*to = list
			continue
		}
		to := map[string]*[]float64{"nsr": &g.NSR, "sd": &g.ErrorSDs, "reliability": &g.Reliabilities, "dispersion": &g.Dispersions}[axis]
		for _, number := range list {
			v, _, err := parseNumber(number)
			if err != nil {
				t.Fatal(err)
			}
			*to = append(*to, v)
		}
	}
	return g
}

func TestACellIsKnownByItsCanonicalText(t *testing.T) {
	for text, want := range map[string]string{
		"target=normal(0, 1.0) | wide = normal(0,1) | 2*normal(0,.5)":      "normal(0,1)_laplace_nsr0.25_n100_r2",
		"target=base=bimodal; reliability=0.8":                             "bimodal_laplace_nsr0.25_n100_r2",
		"target=mix(.5:normal(3,1),.5:normal(-3,1)); error=t(3.0); sd=0.8": "mix(0.5:normal(-3,1),0.5:normal(3,1))_t(3)_nsr0.064_n100_r2",

		"curve=sine; range=0:1; family=binary":  "uniform_sine_laplace_nsr0.1_n100_r2",
		"curve=quartic; family=continuous":      "uniform_quartic_laplace_nsr0.1_n100_r2",
		"curve=sine; range=0.1:1/2":             "uniform_sine_laplace_nsr0.1_n100_r2_range:0.1:0.5",
		"curve=x | y = (x); target=normal":      "normal_x_laplace_nsr0.25_n100_r2_noise:normal(0,0.3003)_range:-1.645:1.645",
		"curve=x==1; noise=t(5); flaw=drift:1":  "uniform_x==1_laplace_nsr0.1_n100_r2_drift:1_noise:t(5)_range:0.05:0.95",
		"curve=2; family=count; dispersion=0.5": "uniform_2_laplace_nsr0.1_n100_r2_count_dispersion:0.5_range:0.05:0.95",

		"curve=x; family=binary | continuous; noise=t(5) | t(6)": "" +
			"uniform_x_laplace_nsr0.1_n100_r2_binary_range:0.05:0.95 uniform_x_laplace_nsr0.1_n100_r2_noise:t(5)_range:0.05:0.95 " +
			"uniform_x_laplace_nsr0.1_n100_r2_noise:t(6)_range:0.05:0.95",
	} {
		cells, err := Builtin().Cells(gridOf(t, text))
		var ids []string
		for _, c := range cells {
			ids = append(ids, c.ID())
		}
		if got := strings.Join(ids, " "); err != nil || got != want {
			t.Errorf("%s gives %s, %v", text, got, err)
		}
	}
}

func TestBadModelsAreRefused(t *testing.T) {
	const accepted = "<nil>"
	for text, want := range map[string]string{
		"target=norml(0,1)":  "in the target, there is no law \"norml\"",
		"target=exponential": "or write a law: normal(MEAN,SD)",
		"error=normal(0,-1)": "in the error law, the SD must be positive, and not -1\n    normal(0,-1)\n             ^",
		"error=t(2)":         "the variance is infinite",
		"target=chisq(1)":    "has no integral, so every ISE would be infinite: the degrees of freedom must be above 1\n    chisq(1)\n          ^",
		"target=chisq(1); curve=x; error=chisq(1); noise=chisq(1)": accepted,
		"target=chisq(1.5); score=sup":                             "the density is unbounded",

		"target=normal; curve=1+log(x)":                                       "in the curve, it is not finite at x = -5, where this gives NaN\n    1+log(x)\n      ^",
		"target=normal; curve=1/(x-3)":                                        "not finite at x = 3",
		"target=lognormal(0,1); curve=log(x)+1/x":                             accepted,
		"target=lognormal(0,1); curve=log(x); range=0:2":                      "not finite at x = 0",
		"target=mix(.5:uniform(-2,-1),.5:uniform(1,2)); curve=1/x; range=1:2": accepted,
		"target=normal; curve=0.5+0.2*x; family=binary":                       "must be in [0, 1]; plogis",
		"target=uniform(-2,2); curve=0.5+0.25*x; family=binary":               accepted,
		"target=normal; curve=1+x; family=count":                              "cannot be negative",
		"target=normal; curve=line; family=binary":                            "in the curve line, the chance is",
		"curve=x; family=poisson":                                             "choose from continuous, binary, count",
		"curve=x; range=2:1":                                                  "LOW must be below HIGH",
		"curve=x; range=2":                                                    "written LOW:HIGH",
		"curve=x; dispersion=1":                                               "give --family count",
		"curve=x; family=count; dispersion=-1":                                "out of range",
		"curve=x; family=count; flaw=yspread:1":                               "that of a count",
		"curve=sine; noise=t(5)":                                              "--noise is for a continuous response",
		"range=0:1":                                                           "give --curve too",

		"nsr=1; reliability=0.5":               "keep one",
		"reliability=85":                       "from 0.001 to 1",
		"sd=-1":                                "not negative",
		"target=normal; flaw=zeros:0.2":        "needs a positive X",
		"target=gamma; flaw=zeros:0.2+drift:1": "an error of its own",

		"flaw=floor:0.6+ceiling:0.4":    "leaves nothing between them",
		"flaw=ceiling:0.5+censored:0.7": "leaves nothing between them",
		"flaw=floor:0.6+ceiling:0.3":    accepted,

		"target=a=t(3) | a=t(4)": "the target a would stand for both t(3) and t(4)",
		"target=bimodal=t(3)":    "there is a target named bimodal already",
	} {
		if _, err := Builtin().Cells(gridOf(t, text)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestDoubtfulModelsAreWarnedOf(t *testing.T) {
	for text, want := range map[string]string{
		"curve=sine; target=normal": "the target normal has only 34% of X there; --range -1.645:1.645 would",
		"curve=x; range=0:2":        "little or none near one of its ends",
		"curve=2":                   "is flat",
		"curve=x>0.99":              "is flat on [0.05, 0.95]",
		"target=gamma; flaw=zeros:0.2; error=normal": "the error law has no effect",
		"target=gamma; flaw=zeros:0.2":               "[]",
		"error=normal(0,0.8)":                        "give --error-sd 0.8",
		"error=normal(0,0.8); nsr=1":                 "[]",
		"curve=sine; target=normal; range=0:1/2":     "[]",
		"curve=sine; target=bell":                    "[]",
		"curve=sine; target=normal; estimator=":      "[]", // as sample asks
	} {
		cells, err := Builtin().Cells(gridOf(t, text))
		if err != nil || !strings.Contains(fmt.Sprint(cells[0].Warnings), want) {
			t.Errorf("%s: got %v, %v; want %q", text, cells, err, want)
		}
	}
}

func TestAnEstimatorThatCannotFitACellLeavesTheRest(t *testing.T) {
	for text, want := range map[string]string{
		"repeats=1":                                                   "1 [{unknown plugin it needs a subject measured twice",
		"repeats=1x4 | 2; estimator=unknown":                          "0 [{unknown plugin it needs a subject with two visits",
		"curve=sine; estimator=naive | naive:clip=yes":                "1 [{naive:clip=yes cv only a density can be clipped",
		"estimator=naive; bandwidth=cv | simex":                       "1 [{naive simex ",
		"repeats=1 | 2; estimator=known | likelihood; score=coverage": "1 [{likelihood none it needs",
	} {
		cells, err := Builtin().Cells(gridOf(t, text))
		if err != nil {
			t.Fatal(text, err)
		}
		if got := fmt.Sprint(len(cells[0].Fits), cells[0].Inapplicable); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
