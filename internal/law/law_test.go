package law

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
)

func mustParse(t *testing.T, text string) *Law {
	t.Helper()
	l, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestSpellingsShareOneText(t *testing.T) {
	for text, want := range map[string]string{
		"normal(0, 1.0)": "normal(0,1)", "3-2*normal(1,1/2)": "normal(1,1)", "-uniform(0,1)": "uniform(-1,0)", "normal(0.1*3,sqrt(4))": "normal(0.3,2)",
		"t(5)*15 + 125": "125+15*t(5)", "(gamma(2,1)-2)/2": "-1+0.5*gamma(2,1)", "10-lognormal(0,1)": "10-lognormal(0,1)", "gamma(3)*t(3)": "2*t(3)",
		"mix(.7:normal(2,1), .3:normal(-2,1))":                 "mix(0.3:normal(-2,1),0.7:normal(2,1))",
		"1+mix(1/2:mix(1/2:t(3),1/2:-chisq(2)),1/2:beta(1,2))": "mix(0.25:1-chisq(2),0.25:1+t(3),0.5:1+beta(1,2))",
		"mix(1:exponential(2))":                                "exponential(2)",
	} {
		if got := mustParse(t, text).String(); got != want {
			t.Errorf("%q is spelled %s, want %s", text, got, want)
		}
	}
}

// marked returns the text from where an error's mark points.
func marked(err error) string {
	lines := strings.Split(fmt.Sprint(err), "\n")
	if len(lines) != 3 {
		return "no mark"
	}
	return string([]rune(lines[1])[strings.Index(lines[2], "^"):])
}

func TestBadLawsAreRefusedAtTheirPlace(t *testing.T) {
	for _, c := range [][3]string{
		{"2*norml(0,1)", `no law "norml"`, "norml(0,1)"},
		{"exp(normal(0,1))", `no law "exp"`, "exp(normal(0,1))"},
		{"2*normal", "written normal(MEAN,SD)", "normal"},
		{"gamma(3)", "written gamma(SHAPE,RATE)", "gamma(3)"},
		{"normal(0,-1)", "SD must be positive", "-1)"},
		{"normal(mu,1)", `no name "mu"`, "mu,1)"},
		{"normal(0,1/0)", "not a finite number", "/0)"},
		{"1+t(2)", "variance is infinite", "2)"},
		{"uniform(2,1)", "above the minimum", "1)"},
		{"lognormal(800,1)", "beyond the range", "lognormal(800,1)"},
		{"normal(1e20,1)", "beyond the range", "normal(1e20,1)"},
		{"normal(0,1)+t(3)", "only with a number", "+t(3)"},
		{"1/t(3)", "shifted, or scaled", "/t(3)"},
		{"0*t(3)", "not zero", "*t(3)"},
		{"t(3)^2", "shifted, or scaled", "^2"},
		{"3", "not a number", "3"},
		{"mix(t(3),t(4))", "needs its weight", "t(3),t(4))"},
		{"mix(0.5:t(3),0.6:t(4))", "add to 1.1", "mix(0.5:t(3),0.6:t(4))"},
		{"mix(-1:t(3),2:t(4))", "must be positive", "-1:t(3),2:t(4))"},
		{"chisq(1)", "must be above 1", "1)"},
		{"mix(0.5:t(3),0.5:beta(2,0.5))", "has no integral", "0.5))"},
	} {
		l, err := Parse(c[0])
		if err == nil {
			err = l.CheckSquare()
		}
		if !strings.Contains(fmt.Sprint(err), c[1]) || marked(err) != c[2] {
			t.Errorf("%s: want %q at %q, got %v", c[0], c[1], c[2], err)
		}
	}
}

func TestTransformsMatchClosedFormsAndDirectSums(t *testing.T) {
	direct := func(s shape, low, high float64) func(float64) complex128 {
		part := func(wave func(float64) float64, frequency float64) float64 {
			return quad.Fixed(func(z float64) float64 { return wave(frequency*z) * s.pdf(z) }, low, high, 20_000, nil, 0)
		}
		return func(frequency float64) complex128 {
			return complex(part(math.Cos, frequency), part(math.Sin, frequency))
		}
	}
	for _, c := range []struct {
		shape
		want func(float64) complex128
	}{
		{student{nu: 3}, func(t float64) complex128 { a := math.Sqrt(3) * math.Abs(t); return complex((1+a)*math.Exp(-a), 0) }},
		{student{nu: 5}, func(t float64) complex128 {
			a := math.Sqrt(5) * math.Abs(t)
			return complex((1+a+a*a/3)*math.Exp(-a), 0)
		}},
		{student{nu: 200}, direct(student{nu: 200}, -12, 12)},
		{logNormal{sigma: 0.02}, direct(logNormal{sigma: 0.02}, 0.8, 1.25)},
		{logNormal{sigma: 0.4}, direct(logNormal{sigma: 0.4}, 0, 20)},
		{logNormal{sigma: 0.9}, direct(logNormal{sigma: 0.9}, 0, 400)},
		{beta{a: 1, b: 1}, uniform{}.transform},
		{beta{a: 0.5, b: 0.5}, func(t float64) complex128 { return cmplx.Rect(math.J0(t/2), t/2) }},
		{beta{a: 5, b: 2}, direct(beta{a: 5, b: 2}, 0, 1)},
		{beta{a: 3, b: 900}, direct(beta{a: 3, b: 900}, 0, 0.1)},
		{gamma{a: 3}, direct(gamma{a: 3}, 0, 50)},
	} {
		_, variance := c.moments()
		for _, standard := range []float64{0, 0.01, 0.7, -2, 5, 20, 80} {
			frequency := standard / math.Sqrt(variance)
			if got, want := c.transform(frequency), c.want(frequency); !(cmplx.Abs(got-want) < 1e-9) {
				t.Errorf("%#v at %g is %g, want %g", c.shape, frequency, got, want)
			}
		}
	}
}

func TestTheQuadratureHoldsHeavyTailsPolesAndSpikes(t *testing.T) {
	for _, text := range []string{
		"t(2.2)", "lognormal(0,2)", "chisq(1.5)", "5-gamma(0.8,3)", "beta(0.8,2)", "laplace(1,2)", "uniform(2,5)", "gamma(5000,1)",
		"mix(0.99:normal(0,1),0.01:normal(40,0.001))", "mix(0.5:exponential(1),0.5:uniform(0.5,3))",
	} {
		l := mustParse(t, text)
		nodes, weights := l.Quadrature()
		var area, square float64
		for i, x := range nodes {
			area, square = area+weights[i]*l.PDF(x), square+weights[i]*l.PDF(x)*l.PDF(x)
		}
		if math.Abs(area-1) > 2e-6 || math.Abs(square/l.SquaredNorm()-1) > 1e-4 {
			t.Errorf("%s has the area %.8g, and the squared norm %.8g for %.8g", text, area, square, l.SquaredNorm())
		}
	}
	// E exp(−X) is 2^(−a) for a gamma law.
	if got := mustParse(t, "gamma(0.1,1)").Expect(func(x float64) float64 { return math.Exp(-x) }); math.Abs(got-math.Pow(2, -0.1)) > 1e-6 {
		t.Errorf("the expectation under a strong pole is %g", got)
	}
}

func FuzzLaw(f *testing.F) {
	for _, seed := range []string{"125+15*t(5)", "mix(0.3:normal(-2,1),0.7:-gamma(2,1)/3)", "beta(0.05,1e5)", "lognormal(1,3)", "uniform(-1e40,1e40)", "chisq(2e5)"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		l, err := Parse(text)
		if err != nil {
			if marked(err) == "no mark" {
				t.Fatalf("%q is refused without a place: %v", text, err)
			}
			return
		}
		if again := mustParse(t, l.String()); again.String() != l.String() || again.Variance() != l.Variance() {
			t.Fatalf("%q is spelled %s, and then %s", text, l, again)
		}
		low, high := l.Support()
		if modulus := l.Standardised().CF(1); !(low < high) || !(modulus <= 1+1e-6) || l.CheckSquare() == nil && !(l.SquaredNorm() > 0) {
			t.Fatalf("%s has the support %g to %g, and the transform %g", l, low, high, modulus)
		}
	})
}
