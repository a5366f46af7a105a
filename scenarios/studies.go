package scenarios

import "slices"

func studies() []Study {
	var (
		laplace    = []string{"laplace"}
		bothErrors = []string{"laplace", "normal"}
		bimodal    = []string{"bimodal"}
		uniform    = []string{"uniform"}
		twice      = []string{"2"}
		sizes      = []int{50, 100, 250}
		growing    = []int{100, 300, 1000, 3000, 10_000, 30_000, 100_000}
		withGap    = []string{"known", "unknown", "gap"}
	)
	table1 := []Grid{ // M = 200 and 500
		{Targets: bimodal, Errors: bothErrors, N: []int{100, 250}, Repeats: twice},
		{Targets: bimodal, Errors: bothErrors, N: []int{50, 125}, Repeats: []string{"4"}},
	}
	figure1 := []Grid{
		{Targets: []string{"comb"}, Errors: laplace, N: sizes, Repeats: twice},
	}
	figure2 := []Grid{
		{Targets: uniform, Curves: []string{"quartic"}, Errors: bothErrors, N: []int{100, 250}, Repeats: twice},
	}
	figure3 := []Grid{
		{Targets: uniform, Curves: []string{"sine"}, Errors: laplace, N: []int{100, 250}, Repeats: twice},
	}
	full := []Grid{
		{Targets: []string{"bimodal", "chisq", "comb", "normal"}, Errors: bothErrors, N: sizes, Repeats: []string{"2", "4"}},
		{Targets: []string{"uniform", "bell"}, Curves: []string{"quartic", "bump", "sine"}, Errors: bothErrors, N: sizes, Repeats: []string{"2", "4"}},
	}
	rivals := Grid{Errors: bothErrors, N: sizes, Repeats: []string{"2", "4"}, Estimators: []string{"unknown", "adaptive", "likelihood"}}
	beyond := []Grid{
		rivals.With(Grid{Targets: []string{"gamma", "lognormal", "t", "beta"}}),
		rivals.With(Grid{Targets: []string{"uniform", "bell"}, Curves: []string{"line", "kink", "step"}}),
	}
	// Condition (3.12) holds for bimodal with Laplace error, and fails for chisq.
	// Each density has a twin with as many measurements and no repeats.
	var theory []Grid
	for _, model := range []Grid{{Targets: bimodal, Errors: bothErrors}, {Targets: []string{"chisq"}, Errors: laplace}} {
		theory = append(theory,
			model.With(Grid{N: growing, Repeats: twice, Estimators: withGap}),
			model.With(Grid{N: []int{200, 600, 2000, 6000, 20_000, 60_000, 200_000}, Repeats: []string{"1"}, Estimators: []string{"known"}}))
	}
	// The theorems need a bandwidth that shrinks, which the paper's cv does not.
	sine := Grid{Targets: uniform, Curves: []string{"sine"}, Errors: laplace, N: growing, Repeats: twice}
	theory = append(theory,
		sine.With(Grid{Estimators: withGap, Bandwidths: []string{"plugin"}}),
		sine.With(Grid{Estimators: []string{"unknown"}}))
	smoke := []Grid{
		{Targets: bimodal, Errors: bothErrors, N: []int{50}, Repeats: twice},
		{Targets: uniform, Curves: []string{"sine"}, Errors: laplace, N: []int{50}, Repeats: twice},
	}
	return []Study{
		{Name: "table1", About: "Table 1: two repeats against four, density (i)", Grids: table1},
		{Name: "figure1", About: "Figure 1: the comb density", Grids: figure1},
		{Name: "figure2", About: "Figure 2: the quartic curve", Grids: figure2},
		{Name: "figure3", About: "Figure 3: the Bernoulli curve", Grids: figure3},
		{Name: "paper", About: "Table 1 and Figures 1 to 3", Grids: slices.Concat(table1, figure1, figure2, figure3)},
		{Name: "full", About: "every cell of Section 4.1", Grids: full},
		{Name: "beyond", About: "the designs of full, on densities and curves unlike the paper's", Grids: beyond},
		{Name: "theory", About: "Section 3: rates and equivalences, for n up to 100,000", Grids: theory, Datasets: 100},
		{Name: "robustness", About: "each flaw at three strengths, on a density and a curve", Grids: robustness()},
		{Name: "stress", About: "problems drawn at random, to find where intervals mislead", Grids: []Grid{{Problems: defaultProblems, Seed: 1}}, Datasets: 200},
		{Name: "smoke", About: "a quick check that everything runs", Grids: smoke, Datasets: 20},
	}
}

func robustness() []Grid {
	correlated := []string{"none", "correlated:0.25", "correlated:0.5", "correlated:0.75"}
	flaws := slices.Concat(correlated, []string{
		"spread:0.25", "spread:0.5", "spread:1",
		"drift:0.25", "drift:0.5", "drift:1",
		"outliers:0.01", "outliers:0.02", "outliers:0.05",
		"rounded:0.5", "rounded:1", "rounded:2",
		"heaped:0.25", "heaped:0.5", "heaped:1",
		"censored:0.05", "censored:0.1", "censored:0.2",
	})
	common := Grid{Errors: []string{"laplace"}, N: []int{250}, Repeats: []string{"2"}, Estimators: []string{"known", "unknown", "adaptive"}}
	density := common.With(Grid{Targets: []string{"bimodal"}, Scores: []string{"tail:0.9"}})
	curve := common.With(Grid{Targets: []string{"uniform"}, Curves: []string{"bump"}})
	otherLaws := Grid{Errors: []string{"skewed", "student"}}
	return []Grid{
		density.With(Grid{Flaws: flaws}),
		density.With(Grid{Flaws: correlated, Repeats: []string{"2x2"}}), // a second visit shows what the first shares
		density.With(otherLaws),
		curve.With(Grid{Flaws: append(flaws, "yspread:0.35", "yspread:0.7", "yspread:1")}),
		curve.With(otherLaws),
	}
}
