package estimator_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"example.com/simstudy/estimator"
)

// readings returns two noisy readings of each of 400 standard normal values,
// and the square of each value.
func readings() (w [][]float64, y []float64) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		x := r.NormFloat64()
		w = append(w, []float64{x + 0.5*r.NormFloat64(), x + 0.5*r.NormFloat64()})
		y = append(y, x*x)
	}
	return w, y
}

// Estimate a density whose error law is not known.
func Example() {
	w, _ := readings()
	sample, err := estimator.NewSample(estimator.Data{W: w})
	if err != nil {
		log.Fatal(err)
	}
	density, err := estimator.Unknown{}.Fit(sample, estimator.PlugIn())
	if err != nil {
		log.Fatal(err)
	}
	values := make([]float64, 3)
	if err := density.Eval(values, []float64{-1, 0, 1}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("h = %.2f, f = %.2f\n", density.Bandwidth(), values)
	// Output: h = 0.16, f = [0.27 0.34 0.24]
}

// Responses make it a regression. Here the error law is known.
func ExampleKnown() {
	w, y := readings()
	sample, err := estimator.NewSample(estimator.Data{W: w, Y: y})
	if err != nil {
		log.Fatal(err)
	}
	curve, err := estimator.Known{Error: estimator.Normal{SD: 0.5}}.Fit(sample, estimator.CrossValidation())
	if err != nil {
		log.Fatal(err)
	}
	at := []float64{0}
	if err := curve.Eval(at, []float64{1.5}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("g(1.5) = %.1f\n", at[0]) // the truth is 2.25; smoothing pulls it in
	// Output: g(1.5) = 1.6
}

// The shared sums give the error's characteristic function, as in (2.3).
func ExampleSample_Sums() {
	w, _ := readings()
	sample, err := estimator.NewSample(estimator.Data{W: w})
	if err != nil {
		log.Fatal(err)
	}
	grid := sample.Frequencies(30)
	var sums estimator.Sums
	if err := sample.Sums(&sums, grid, 11); err != nil {
		log.Fatal(err)
	}
	t := 10 * grid.Step
	fmt.Printf("φ(%.2f) = %.2f, and truly %.2f\n", t, math.Sqrt(sums.Pairs[10]/sums.Pairs[0]), estimator.Normal{SD: 0.5}.CF(t))
	// Output: φ(1.09) = 0.87, and truly 0.86
}

// A rule of your own, here one that undersmooths.
func ExampleNewRule() {
	narrow := estimator.NewRule("narrow", func(s *estimator.Sample, e estimator.Estimator) (float64, error) {
		preliminary, err := e.Fit(s, estimator.PlugIn())
		if err != nil {
			return 0, err
		}
		return preliminary.Bandwidth() / 2, nil
	})
	w, _ := readings()
	sample, err := estimator.NewSample(estimator.Data{W: w})
	if err != nil {
		log.Fatal(err)
	}
	density, err := estimator.Unknown{}.Fit(sample, narrow)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: h = %.2f\n", narrow, density.Bandwidth())
	// Output: narrow: h = 0.08
}
