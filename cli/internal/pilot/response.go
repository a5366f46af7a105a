package pilot

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/formula"
	"example.com/simstudy/internal/law"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// addResponse adds the pilot's curve. Its response is binary if the pilot's has two values, and otherwise
// continuous, with normal noise of the pilot's variance. It is a count only if the user asks, since many measurements are whole numbers.
func (p *Pilot) addResponse(catalog *scenarios.Catalog, grid *scenarios.Grid, families []string) error {
	values := slices.Compact(slices.Sorted(slices.Values(p.in.Y)))
	least, most, binary := values[0], values[len(values)-1], len(values) == 2
	notCount := func(y float64) bool { return y < 0 || y != math.Trunc(y) }
	if slices.Contains(families, law.BinaryFamily) && !binary {
		return fmt.Errorf("--family binary needs a response with two values, and %s has %d", p.in.YLabel, len(values))
	} else if i := slices.IndexFunc(values, notCount); i >= 0 && slices.Contains(families, law.CountFamily) {
		return fmt.Errorf("--family count needs a response of whole numbers that are not negative, and %s has %g", p.in.YLabel, values[i])
	}
	curve, err := p.curve(least, most)
	if err != nil {
		return err
	}
	about := "the curve that likelihood estimates from the pilot, for its response " + p.in.YLabel
	grid.Curves, grid.Ranges = []string{Name}, []string{p.middle()}
	if binary {
		chance := func(x float64) float64 { return (curve(x) - least) / (most - least) }
		about += fmt.Sprintf(", as the chance that this is %g; Y is then 1, and otherwise 0", most)
		catalog.Curves = []scenarios.Curve{{Name: Name, About: about, Response: sampler.Bernoulli(chance)}}
		return nil
	}
	sd := p.noiseSD()
	noise, err := law.Parse("normal(0," + formula.NumberText(sd) + ")")
	if err != nil {
		return fmt.Errorf("the pilot's response has no noise about its curve: %w", err)
	}
	catalog.Curves = []scenarios.Curve{{Name: Name, About: about, Response: law.Continuous{Curve: curve, Noise: noise}}}
	if slices.Contains(families, law.CountFamily) {
		grid.Dispersions = []float64{p.dispersion(curve)}
	}
	if len(families) == 0 || slices.Contains(families, law.ContinuousFamily) {
		grid.Noises = []string{noise.String()}
		if p.found.NonNormalNoise {
			p.in.Warn("the pilot's response is skewed or has heavy tails, and the simulated noise is normal: --noise gives another law, and --family count gives counts")
		}
	}
	if !slices.ContainsFunc(families, func(family string) bool { return family != law.ContinuousFamily }) {
		p.addFlaw("yspread", p.noiseGrowth(), minStrength)
	}
	return nil
}

// curve returns a smooth curve through the fit's values over nearly all of X. It
// is level beyond them, and stays between the least and greatest response.
func (p *Pilot) curve(least, most float64) (func(x float64) float64, error) {
	const points = 101
	sd := p.found.TrueSD
	x := floats.Span(make([]float64, points), roundTo(p.quantile(tailShare), sd), roundTo(p.quantile(1-tailShare), sd))
	values := make([]float64, points)
	if err := p.fit.Eval(values, x); err != nil {
		return nil, err
	}
	for i, v := range values {
		values[i] = roundTo(v, most-least)
	}
	var spline interp.AkimaSpline
	err := spline.Fit(x, values)
	return func(at float64) float64 { return min(max(spline.Predict(at), least), most) }, err
}

// dispersion returns the D of a count from its factorial moment, E Y(Y − 1) = (1 + D)·E g(X)². So simulated
// counts have the pilot's variance. An excess that is within its standard error is taken for chance.
func (p *Pilot) dispersion(curve func(x float64) float64) float64 {
	meanSquare := 0.0
	for _, c := range p.density {
		meanSquare += c.Weight * math.Pow(curve(c.Mean+p.mean), 2)
	}
	products := make([]float64, len(p.in.Y))
	for j, y := range p.in.Y {
		products[j] = y * (y - 1) / meanSquare
	}
	mean, sd := stat.PopMeanStdDev(products, p.in.Weights)
	if mean-1 < sd/math.Sqrt(float64(len(products))) {
		return 0
	}
	return formula.Round(mean-1, strengthDigits)
}

// middle returns the middle 90% of X, as --range takes it.
func (p *Pilot) middle() string {
	const coarser = 100 // than the tables, since it is shown
	end := func(share float64) string {
		return formula.NumberText(formula.RoundTo(p.quantile(share), coarser*resolution*p.found.TrueSD))
	}
	return end(0.05) + ":" + end(0.95)
}

// noiseGrowth returns G, where the SD of the response's noise goes as exp(G·z), for X standardised as z.
func (p *Pilot) noiseGrowth() float64 { return p.growth(p.found.LowNoise, p.found.HighNoise) }

// noiseSD returns the root of the noise's mean variance. For a normal z that is exp(G²) times the SD at the middle.
func (p *Pilot) noiseSD() float64 {
	middle := math.Sqrt(p.found.LowNoise * p.found.HighNoise)
	return formula.Round(middle*math.Exp(math.Pow(p.noiseGrowth(), 2)), keptDigits)
}
