package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/integrate/quad"

	"example.com/simstudy/internal/formula"
	"example.com/simstudy/internal/law"
	"example.com/simstudy/sampler"
)

const (
	// papersNoise is the variance of the paper's noise, as a share of the curve's.
	papersNoise = 0.1
	// A dispersion lies between these, if it is not zero. Beyond them a count is Poisson, or nearly always zero.
	leastDispersion, mostDispersion = 1e-6, 100
)

// response is what the axes have said of a cell's response. buildResponse then puts it in the model.
type response struct {
	mean func(x float64) float64
	// written is nil for a named curve.
	written *formula.Curve
	family  string
	noise   *law.Law
}

func setFamily(cell *Cell, family string) error {
	family = strings.TrimSpace(family)
	if family != "" && !slices.Contains(law.ResponseFamilies, family) {
		return fmt.Errorf("there is no family %q; choose from %s", family, strings.Join(law.ResponseFamilies, ", "))
	}
	cell.response.family = family
	return nil
}

// familyOf returns the family that the cell's responses are to have, or "" if it has none that the axes can set.
func familyOf(cell *Cell) string {
	if cell.response.mean == nil {
		return ""
	}
	return cmp.Or(cell.response.family, ownFamily(cell))
}

// ownFamily is that of a named curve, and continuous for a formula.
func ownFamily(cell *Cell) string {
	if _, isBinary := cell.Model.Response.(sampler.Bernoulli); isBinary {
		return law.BinaryFamily
	}
	return law.ContinuousFamily
}

func setNoise(cell *Cell, value string) error {
	label, text, _ := cutLabel("noise", []Error{}, value) // no noise has a name for a label to clash with
	if text == "" {
		return nil
	}
	noise, err := law.Parse(text)
	if familyOf(cell) == law.ContinuousFamily {
		cell.response.noise, cell.labels.Noise = noise, label
	}
	return within("noise", err)
}

func setDispersion(cell *Cell, dispersion float64) error {
	if dispersion != 0 && !(dispersion >= leastDispersion && dispersion <= mostDispersion) {
		return fmt.Errorf("the dispersion %g is out of range: it is 0, or from %g to %d", dispersion, leastDispersion, mostDispersion)
	}
	if familyOf(cell) == law.CountFamily {
		cell.details.Dispersion = math.Abs(dispersion) // −0 is 0
	}
	return nil
}

// buildResponse gives the model its response. A named curve keeps its own, unless the axes ask for another.
func buildResponse(cell *Cell) error {
	r, family := &cell.response, familyOf(cell)
	if family == "" || r.written == nil && family == ownFamily(cell) && r.noise == nil {
		return nil
	}
	where := newDomain(cell.Model.X, scoredRange(cell))
	if r.written != nil {
		if err := r.written.CheckFinite(where.points, where.has); err != nil {
			return within("curve", err)
		}
	}
	r.family, cell.details.Family = family, family
	switch family {
	case law.BinaryFamily:
		cell.Model.Response = sampler.Bernoulli(r.mean)
		if x, found := where.worstOutside(r.mean, 0, 1); found {
			return refuseCurve(cell, fmt.Sprintf("the chance is %.4g at x = %.4g, and must be in [0, 1]", r.mean(x), x), "plogis(…) would keep it there")
		}
	case law.CountFamily:
		cell.Model.Response = law.Count{Curve: r.mean, Dispersion: cell.details.Dispersion}
		if x, found := where.worstOutside(r.mean, 0, math.Inf(1)); found {
			return refuseCurve(cell, fmt.Sprintf("the mean count is %.4g at x = %.4g, and cannot be negative", r.mean(x), x), "exp(…) would keep it positive")
		}
	default:
		if err := defaultNoise(cell); err != nil {
			return err
		}
		cell.Model.Response, cell.details.Noise = law.Continuous{Curve: r.mean, Noise: r.noise}, r.noise.String()
	}
	return nil
}

// defaultNoise gives a cell that has no noise the paper's. That is normal, and its variance is a tenth
// of the curve's over the range, under uniform weight. Its SD is rounded, since it becomes part of the cell's ID.
func defaultNoise(cell *Cell) (err error) {
	const (
		nodes, digits = 1000, 4
		// A curve whose SD is under this share of its size is flat but for rounding.
		flat = 1e-12
	)
	if cell.response.noise != nil {
		return nil
	}
	g, r := cell.response.mean, scoredRange(cell)
	average := func(f func(float64) float64) float64 {
		return quad.Fixed(f, r.Low, r.High, nodes, nil, 0) / (r.High - r.Low)
	}
	mean := average(g)
	sd := math.Sqrt(papersNoise * average(func(x float64) float64 { return math.Pow(g(x)-mean, 2) }))
	if sd <= flat*math.Abs(mean) {
		sd = 1
		cell.warn(fmt.Sprintf("the curve %s is flat on [%g, %g], so the paper's noise would be zero; the noise is normal(0,1) unless --noise gives another",
			cell.Curve, r.Low, r.High))
	}
	cell.response.noise, err = law.Parse("normal(0," + formula.NumberText(formula.Round(sd, digits)) + ")")
	if err != nil {
		return refuseCurve(cell, fmt.Sprintf("its values are so extreme that the paper's noise would have the SD %.3g", sd))
	}
	return nil
}

// checkResponseAxes refuses an axis that the grids list, and that applies to none of their cells.
func checkResponseAxes(grids []Grid, cells []Cell) error {
	var listed Grid
	for _, g := range grids {
		listed = listed.With(g)
	}
	anyHas := func(families ...string) bool {
		return slices.ContainsFunc(cells, func(c Cell) bool { return c.generated() || slices.Contains(families, familyOf(&c)) })
	}
	given := func(texts ...[]string) bool { return strings.Join(slices.Concat(texts...), "") != "" }
	dispersed := slices.ContainsFunc(listed.Dispersions, func(d float64) bool { return d != 0 })
	switch {
	case (given(listed.Ranges, listed.Families, listed.Noises) || dispersed) && !anyHas(law.ResponseFamilies...):
		return errors.New("--range, --family, --noise and --dispersion are for a regression: give --curve too")
	case given(listed.Noises) && !anyHas(law.ContinuousFamily):
		return errors.New("--noise is for a continuous response, and there is none: drop it, or give --family continuous")
	case dispersed && !anyHas(law.CountFamily):
		return errors.New("--dispersion is for counts: give --family count")
	}
	return nil
}
