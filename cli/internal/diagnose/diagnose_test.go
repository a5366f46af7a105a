package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/cli/internal/simtest"
	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// flawed is a model of 500 subjects from the density bimodal, with a change that the harness has no name for.
type flawed struct {
	repeats, flaw, law string
	// scale multiplies the error of reading k of subject j, whose standardised X is z.
	scale func(j, k int, z float64) float64
	// named is in the warning.
	named string
}

func (f flawed) drawer(t *testing.T, law string) func(int) estimator.Data {
	t.Helper()
	_, draw := simtest.Drawer(t, scenarios.Grid{N: []int{500}, Repeats: []string{f.repeats}, Flaws: []string{f.flaw}, Errors: []string{law}}, 1)
	return func(i int) estimator.Data {
		d := draw(i)
		for j := 0; j < len(d.W) && f.scale != nil; j++ {
			for k, w := range d.W[j] {
				d.W[j][k] = d.X[j] + (w-d.X[j])*f.scale(j, k, (d.X[j]+0.5)/2.7)
			}
		}
		return d.Data
	}
}

func lastTimes(last int, factor float64) func(int, int, float64) float64 {
	return func(_, k int, _ float64) float64 { return math.Pow(factor, float64(k/last)) }
}

var flaws = map[string]flawed{
	"spread:0.3":           {"2", "spread:0.3", "", nil, "grows with the level"},
	"spread:-0.3":          {"2", "spread:-0.3", "", nil, "shrinks as the level grows"},
	"SD as 1 + 2z²":        {"2", "", "", func(_, _ int, z float64) float64 { return (1 + 2*z*z) / 3.3 }, "largest at both ends"},
	"skewed":               {"3", "", "skewed", nil, "the error is skewed (a stray repeat tends to lie above"},
	"drift:0.3":            {"2", "drift:0.3", "", nil, "differ systematically"},
	"outliers:0.02":        {"2", "outliers:0.02", "", nil, "outliers lie far"},
	"one of 2 has 2.5 SDs": {"2", "", "", func(_, k int, _ float64) float64 { return 0.52 * math.Pow(2.5, float64(k)) }, "unequal (w2 varies more than w1)"},
	"one of 3 has 1.6 SDs": {"3", "", "", lastTimes(2, 1.6), "unequal (w3 agrees less"},
	"half have 4 SDs":      {"4", "", "", func(j, _ int, _ float64) float64 { return 0.34 * math.Pow(4, float64(j%2)) }, "--error-sd-column"},
	"correlated:0.3":       {"2x2", "correlated:0.3", "", nil, "--visits 1,1,2,2"},
	"serial:0.4":           {"5", "serial:0.4", "", nil, "serial correlation"},
	"heaped:0.1":           {"2", "heaped:0.1", "", nil, "there is heaping"},
	"rounded:2":            {"2", "rounded:2", "", nil, "rounded coarsely"},
	"censored:0.05":        {"2", "censored:0.05", "", nil, "as if cut off at a limit"},
	"top:0.25":             {"top:0.25", "", "", nil, "because of their first reading"},
}

// input writes limits as plain values, and does not give the visits.
func input(t *testing.T, d estimator.Data) *readings.Input {
	t.Helper()
	d.Censored = nil
	return simtest.Input(t, d, readings.Layout{})
}

func warnings(in *readings.Input, fit Fitted) string {
	return strings.Join(slices.Concat(in.Warnings, Examine(in, math.NaN()).Warnings(fit)), "\n")
}

func TestMeasuredEachFlawIsNamed(t *testing.T) {
	for name, f := range flaws {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, law := range slices.Compact([]string{cmp.Or(f.law, "laplace"), cmp.Or(f.law, "normal")}) {
				files, named, others, draw := simtest.Size(15, 1000), 0, 0, f.drawer(t, law)
				for i := range files {
					got := warnings(input(t, draw(i)), Fitted{})
					if strings.Contains(got, f.named) {
						named++
					}
					others += min(strings.Count(got, "\n"), 1)
				}
				t.Logf("%s, %s: named in %.1f%%, with a second warning in %.1f%%", name, law, 100*float64(named)/float64(files), 100*float64(others)/float64(files))
				if named < simtest.Size(12, 900) {
					t.Errorf("it is named in %d of %d files", named, files)
				}
			}
		})
	}
}

// It models the flaws that the harness has a name for, and is never advised where it would not.
func TestLikelihoodIsAdvisedWhereItWorks(t *testing.T) {
	for name, f := range flaws {
		advised, draw := 0, f.drawer(t, cmp.Or(f.law, "laplace"))
		for i := range 4 {
			in := input(t, draw(i))
			before := strings.Split(warnings(in, Fitted{}), "\n")
			if at := slices.IndexFunc(before, func(w string) bool { return strings.Contains(w, f.named) }); at < 0 || !strings.Contains(before[at], "--estimator likelihood") {
				continue
			}
			s, _ := estimator.NewSample(in.Data)
			e, err := likelihood.Estimator{}.Fit(s, estimator.Bandwidth{})
			if err != nil {
				t.Fatal(err)
			}
			advised++
			if after := warnings(in, Fitted{Found: new(e.(*likelihood.Estimate).Findings())}); strings.Contains(after, f.named) && !strings.Contains(after, "the estimate allows for them") {
				t.Errorf("%s: with it there is still %q", name, after)
			}
		}
		if f.scale == nil && f.repeats != "2x2" && advised < 3 {
			t.Errorf("%s: it is advised for %d of 4 files", name, advised)
		}
	}
}

func read(t *testing.T, text string, l readings.Layout) *readings.Input {
	t.Helper()
	in, err := readings.Read(strings.NewReader(text), l)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// table has a header, and the rows of 200 subjects whose X is N(10, 1). noise draws an error with SD 0.3.
func table(header string, rows func(j int, x float64, noise func() float64) string) string {
	r := rand.New(rand.NewPCG(1, 2))
	for j := range 200 {
		header += "\n" + rows(j, 10+r.NormFloat64(), func() float64 { return 0.3 * sampler.Laplace{}.Rand(r) })
	}
	return header
}

func TestLogIsAdvisedOnlyWhereItWorks(t *testing.T) {
	for name, c := range map[string]struct {
		reading  func(j int, x, u float64) float64
		log, try bool
	}{
		"in proportion": {func(_ int, x, u float64) float64 { return math.Exp(x + u) }, false, true},
		"with a zero":   {func(j int, x, u float64) float64 { return math.Exp(x+u) * float64(min(j, 1)) }, false, false},
		"given":         {func(_ int, x, u float64) float64 { return math.Exp(x + u*math.Exp(x-10)) }, true, false},
		"too steep":     {func(_ int, x, u float64) float64 { return x + u*math.Exp(x-11) }, false, false},
	} {
		text := table("a,b", func(j int, x float64, u func() float64) string {
			return fmt.Sprint(c.reading(j, x, u()), ",", c.reading(j, x, u()))
		})
		got := warnings(read(t, text, readings.Layout{W: []string{"a", "b"}, Log: c.log, AllowWild: true}), Fitted{})
		if !strings.Contains(got, "grows with the level") || strings.Contains(got, "--log") != c.try {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestOtherColumnsOfALongFile(t *testing.T) {
	for want, shift := range map[string]func(row int, visit float64) float64{
		"":                   func(int, float64) float64 { return 0 },
		"--where half=0":     func(row int, _ float64) float64 { return float64(row / 2) },
		"give --visits half": func(row int, visit float64) float64 { return visit * float64(1-row/2*2) },
		"give --id half,id":  func(row int, visit float64) float64 { return 6 * visit * float64(row/2) },
		"give --order rep":   func(row int, _ float64) float64 { return float64(row) * []float64{0, 0.6, 0.4, 0.5}[row] },
		"give --raters rep":  func(row int, _ float64) float64 { return []float64{0, 0.5, 0.5, 0}[row] },
	} {
		text := table("id,rep,half,sex,high,v", func(j int, x float64, u func() float64) (rows string) {
			visit := u()
			for row := range 4 {
				v := x + shift(row, visit) + u()
				rows += fmt.Sprintf("%d,%d,%d,%d,%t,%v\n", j, row, row/2, j%2, v > 10.5, v)
			}
			return rows
		})
		l := readings.Layout{W: []string{"v"}, ID: "id"}
		if got := warnings(read(t, text, l), Fitted{}); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOtherFindings(t *testing.T) {
	pair := func(x float64, u func() float64) string { return fmt.Sprint(x+u(), ",", x+u()) }
	for want, rows := range map[string]func(int, float64, func() float64) string{
		"as if rows were copied": func(_ int, x float64, u func() float64) string { return strings.Repeat(pair(x, u)+"\n", 2) },
		"have little in common":  func(_ int, x float64, u func() float64) string { return pair(x/20, u) },
		"the highest value": func(_ int, x float64, u func() float64) string {
			return fmt.Sprint(min(x+u(), 11.3), ",", min(x+u(), 11.3))
		},
		"give --missing 9.9": func(j int, x float64, u func() float64) string {
			return []string{pair(x, u), fmt.Sprint(x+u(), ",9.9")}[j%10/9]
		},
	} {
		if got := warnings(read(t, table("a,b", rows), readings.Layout{W: []string{"a", "b"}}), Fitted{}); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	in := read(t, table("a,b", func(_ int, x float64, u func() float64) string { return pair(x, u) }), readings.Layout{W: []string{"a", "b"}})
	for sd, want := range map[float64]int{0.3: 0, 0.6: 1, 0.15: 1} {
		if got := Examine(in, sd).Warnings(Fitted{Given: true}); len(got) != want {
			t.Errorf("with the error given as %g: %q", sd, got)
		}
	}
}

// Whole numbers near 120 are moved off those that end in 0 with some chance.
func TestDigitPreferenceIsToldFromRounding(t *testing.T) {
	for chance, want := range map[float64]int{0: 0, 0.5: 20} {
		found := 0
		for seed := range uint64(20) {
			r, d := rand.New(rand.NewPCG(seed, 1)), estimator.Data{}
			for range 2000 {
				x, w := 100+20*r.ExpFloat64(), make([]float64, 3)
				for k := range w {
					w[k] = 2 * math.Round(x/2+2*r.NormFloat64())
					if math.Mod(w[k], 10) == 0 && r.Float64() < chance {
						w[k] += 4 - 8*float64(r.IntN(2))
					}
				}
				d.W = append(d.W, w)
			}
			if Examine(input(t, d), math.NaN()).Period == 10 {
				found++
			}
		}
		if found != want {
			t.Errorf("with the chance %g it is found in %d of 20 files", chance, found)
		}
	}
}

func TestChanceTiesInASmallFileAreHardlyEverHeaps(t *testing.T) {
	_, draw := simtest.Drawer(t, scenarios.Grid{N: []int{30}, Repeats: []string{"3"}}, 1)
	found := 0
	for i := range 600 {
		d := draw(i).Data
		for _, w := range d.W {
			for k := range w {
				w[k] = math.Round(1200+50*w[k]) / 10
			}
		}
		if Examine(input(t, d), math.NaN()).Period > 0 {
			found++
		}
	}
	t.Log(found)
	if found > 4 {
		t.Errorf("heaps are found in %d of 600 files", found)
	}
}

func TestFewRepeatsMatterOnlyIfTheErrorIsLearnedFromThem(t *testing.T) {
	for column, want := range map[string]bool{"": true, "sd": false} {
		in := read(t, "a,b,sd\n1,1.2,0.2\n3,2.7,0.2\n5,,0.2\n4,,0.3", readings.Layout{W: []string{"a", "b"}, ErrorSD: column})
		if got := warnings(in, Fitted{}); strings.Contains(got, "rests on the repeats") != want {
			t.Errorf("with the column %q: %q", column, got)
		}
	}
}
