package likelihood_test

import (
	"fmt"
	"log"
	"math/rand/v2"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
)

// True values have mean 120 and SD 15, so 9.1% are above 140. Each is read twice with an error of SD 8.
func Example() {
	r := rand.New(rand.NewPCG(1, 2))
	var readings [][]float64
	for range 1000 {
		x := 120 + 15*r.NormFloat64()
		readings = append(readings, []float64{x + 8*r.NormFloat64(), x + 8*r.NormFloat64()})
	}
	sample, err := estimator.NewSample(estimator.Data{W: readings})
	if err != nil {
		log.Fatal(err)
	}
	fitted, err := likelihood.Estimator{}.Fit(sample, estimator.Bandwidth{})
	if err != nil {
		log.Fatal(err)
	}
	estimate := fitted.(*likelihood.Estimate)
	if flag := estimate.Flag(); flag != "" {
		log.Fatal(flag)
	}
	share, err := estimate.Above(140, 0.95)
	if err != nil {
		log.Fatal(err)
	}
	first, err := estimate.Subject(0, 0.95)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("error SD %.1f\n", estimate.Findings().ErrorSD)
	fmt.Printf("above 140: %.3f (%.3f to %.3f)\n", share.Estimate, share.Low, share.High)
	fmt.Printf("read %.0f: %.0f (%.0f to %.0f)\n", readings[0], first.Estimate, first.Low, first.High)
	// Output:
	// error SD 8.0
	// above 140: 0.103 (0.080 to 0.120)
	// read [126 127]: 126 (115 to 137)
}
