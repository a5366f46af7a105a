package formula

import (
	"flag"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"
)

// TestMain seeds the property test; -rapid.seed=0 tries fresh cases.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

// The values are R's, at x = 3.
func TestCurvesFollowR(t *testing.T) {
	for text, want := range map[string]float64{
		"x^2-2*x": 3, "-x^2": -9, "2^-x": 0.125, "2^x^2": 512, "2**x": 8, "x/2/3": 0.5, "x-1-1": 1, "1/2": 0.5, "-x*-x": 9, "2^-x*4": 0.5,
		"010+x": 13, ".5*x": 1.5, "1.*x": 3, "1e-1*x": 0.3, "+x": 3, "pi": math.Pi,
		"x>2": 1, "x<-1": 0, "1+x>2*2": 0, "x>0&x<1": 0, "x>0 && x!=1": 1, "x>0|x<1&x<0": 1, "(x>=3)*x": 3, "x==3": 1,
		"ifelse(x>0,log(x),log(-x))": 1.0986122886681098, "log(x^2,x)": 2, "min(x,2,5)": 2, "pmax(x,4)": 4, "round(x-0.5)": 2,
		"pnorm(x)": 0.9986501019683699, "pnorm(x,1,2)": 0.8413447460685429, "dnorm(x,1,2)": 0.12098536225957168, "qnorm(0.975,x)": 4.959963984540054,
		"plogis(x)": 0.9525741268224334, "plogis(x,1,2)": 0.7310585786300049, "qlogis(1/(x+1))": -1.0986122886681098,
		"gamma(x+1)": 6, "lgamma(x)": math.Ln2, "sign(-x)+abs(-x)": 2, "ceiling(x/2)+floor(-x/2)+trunc(-x/2)": -1,
	} {
		c, err := NewCurve(text)
		if err != nil || math.Abs(c.At(3)-want) > 1e-12 {
			t.Errorf("%s: want %g, got the error %v or another value", text, want, err)
		}
	}
}

func TestSpellingsShareOneText(t *testing.T) {
	for text, want := range map[string]string{
		" x / 4.0 + (x**2) / 4 ": "x/4+x^2/4", "((x))": "x", "max(+x, 1e0)": "pmax(x,1)", "x-(x-1)": "x-(x-1)", "(x-x)-1": "x-x-1",
		"(x^2)^3": "(x^2)^3", "x^(2^3)": "x^2^3", "(-x)^2": "(-x)^2", "x < -1 || x > 1": "x<(-1)|x>1", "0.000001*x+1e6": "1e-06*x+1000000",
	} {
		if c, err := NewCurve(text); err != nil || c.String() != want {
			t.Errorf("%q gives %v, %v; want %s", text, c, err, want)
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

func TestBadTextIsRefusedAtItsPlace(t *testing.T) {
	for _, c := range [][3]string{
		{"2*z+1", `no name "z"`, "z+1"},
		{"1+expp(x)", `no function "expp"`, "expp(x)"},
		{"1+len(x)", `no function "len"`, "len(x)"},
		{"exp(x,2)", "too many", "exp(x,2)"},
		{"ifelse(x,2)", "too few", "ifelse(x,2)"},
		{"2 x", "needs its *", "x"},
		{"x+", "ends too soon", ""},
		{"", "ends too soon", ""},
		{"exp((x)", "never closed", "((x)"},
		{"x)", "closes nothing", ")"},
		{"x//2", "not an operator", "//2"},
		{"x/*2*/+1", "not an operator", "/*2*/+1"},
		{"x%%2", "no place", "%%2"},
		{`"a"+x`, "no place", `"a"+x`},
		{"x;1", "no place", ";1"},
		{"x.y", "not arithmetic", "y"},
		{"1..9", "not arithmetic", "..9"},
		{"true", "not arithmetic", "true"},
		{"!x>1", "not arithmetic", "!x>1"},
		{"x in x", "not arithmetic", "in x"},
		{"0<x<1", "chained", "<1"},
		{"1:x", "only in mix", ":x"},
		{"dnorm(x,sd=2)", "by position", "=2)"},
		{"1e999*x", "number before this cannot be read", "*x"},
		{"x−1", "minus sign", "−1"},
		{strings.Repeat("(", 21) + "x" + strings.Repeat(")", 21), "at most 20 deep", "(x" + strings.Repeat(")", 21)},
		{strings.Repeat("x+", 500) + "x", "limit is 1000", "x"},
	} {
		if _, err := NewCurve(c[0]); !strings.Contains(fmt.Sprint(err), c[1]) || marked(err) != c[2] {
			t.Errorf("%.30q: want %q at %q, got %v", c[0], c[1], c[2], err)
		}
	}
}

func TestPolesAreFoundBetweenPoints(t *testing.T) {
	points := floats.Span(make([]float64, 1000), -2, 2)
	for text, want := range map[string]string{
		"1+log(x)": "log(x)", "1/x": "/x", "sin(x)/x": "/x", "x+0.0001/(x-0.3)": "/(x-0.3)", "1/(x^2-2)^2": "/(x^2-2)^2", "2*tan(x)": "tan(x)",
		"log(abs(x-0.7))": "log(abs(x-0.7))", "ifelse(x>0,sqrt(x),log(x))": "log(x))", "sqrt(x)>1": "sqrt(x)>1", "exp(400*x)": "exp(400*x)",
		"ifelse(x>0,sqrt(x),0)": "no mark", "ifelse(abs(x)>0.1,1/x,0)": "no mark", "1/(x-3)": "no mark", "1/(1e-4+x^2)": "no mark", "exp(-1e4*x^2)": "no mark", "0": "no mark",
	} {
		c, _ := NewCurve(text)
		if err := c.CheckFinite(points, func(x float64) bool { return math.Abs(x) <= 2 }); marked(err) != want {
			t.Errorf("%s: want a mark at %q, got %v", text, want, err)
		}
	}
}

// checkRoundTrip holds that a curve's canonical text is its own, and has the same values.
func checkRoundTrip(c *Curve) error {
	again, err := NewCurve(c.String())
	if err != nil || again.String() != c.String() {
		return fmt.Errorf("%s reads back as %v, %w", c, again, err)
	}
	for _, x := range []float64{-1.5, 0, 0.3, 7} {
		if a, b := c.At(x), again.At(x); a != b && !(math.IsNaN(a) && math.IsNaN(b)) {
			return fmt.Errorf("%s is %g at %g, and was %g", c, b, x, a)
		}
	}
	return nil
}

func TestDroppingBracketsKeepsTheValue(t *testing.T) {
	var text func(t *rapid.T, depth int) string
	text = func(t *rapid.T, depth int) string {
		switch choice := rapid.IntRange(0, 5).Draw(t, "choice"); {
		case depth == 0 || choice == 0:
			return rapid.SampledFrom([]string{"x", "2", "0.3", "pi"}).Draw(t, "leaf")
		case choice == 1:
			return "(-" + text(t, depth-1) + ")"
		}
		return "(" + text(t, depth-1) + " " + rapid.SampledFrom(operators).Draw(t, "operator").symbol + " " + text(t, depth-1) + ")"
	}
	rapid.Check(t, func(t *rapid.T) {
		c, err := NewCurve(text(t, 5))
		if err == nil {
			err = checkRoundTrip(c)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}

func FuzzCurve(f *testing.F) {
	for _, seed := range []string{"x/4+x^2/4", "ifelse(x>0&x<1,-log(x,2),pnorm(x,1,2))", "0<x<1", "let a=1", "map(x,.)", "x|exp()", "1e5**-x", "if x", "0x1p3"} {
		f.Add(seed)
	}
	points := floats.Span(make([]float64, 20), -2, 2)
	f.Fuzz(func(t *testing.T, text string) {
		c, err := NewCurve(text)
		if err != nil {
			if marked(err) == "no mark" {
				t.Fatalf("%q is refused without a place: %v", text, err)
			}
			return
		}
		if err := checkRoundTrip(c); err != nil {
			t.Fatal(err)
		}
		_ = c.CheckFinite(points, func(float64) bool { return true })
	})
}
