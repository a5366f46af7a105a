// Command custom is simstudy with a density, a curve, an error law, an estimator,
// a flaw, a score and a study of its own. It has every command:
//
//	go run ./examples/custom run mine
//	go run ./examples/custom run --target beta --flaw none,nervous:3 --score peak
package main

import (
	"math"

	"example.com/simstudy/cli"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

var mine = scenarios.Catalog{
	Targets: []scenarios.Target{{Name: "beta", About: "Beta(2, 5)", Density: beta{2, 5}, NSR: 0.2}},
	Curves:  []scenarios.Curve{{Name: "growth", About: "exp(x)", Response: sampler.Noisy(math.Exp, 0.1)}},
	Errors:  []scenarios.Error{{Name: "logistic", About: "between normal and Laplace", Law: logistic{}}},
	Estimators: []scenarios.Estimator{
		{Name: "means", About: "smooths subject means and ignores their error", New: scenarios.Always(means{})},
	},
	Flaws:  []scenarios.Flaw{nervousFlaw},
	Scores: []scenarios.Score{peakScore},
	Studies: []scenarios.Study{{
		Name: "mine", About: "is averaging enough?", Datasets: 200,
		Grids: []scenarios.Grid{{
			Targets:    []string{"beta"},
			Curves:     []string{"", "growth"}, // the density, then a regression
			Errors:     []string{"logistic"},
			N:          []int{200},
			Repeats:    []string{"2", "4"},
			Estimators: []string{"unknown", "means"},
		}},
	}},
}

func main() { cli.Main(scenarios.Builtin().With(mine)) }
