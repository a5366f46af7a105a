package likelihood

import (
	"errors"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/vec"
)

// candidate is a family with few parameters, which is averaged with the log-spline.
type candidate struct {
	start func(g *grid, pilot []float64) (shape, *posterior)
	// favour is added to its score.
	favour float64
	// forCurves is set for those that a regression tries. It gains little from the others.
	forCurves bool
}

var candidates = []candidate{
	{mixtureOf(1, false), 2, true},
	{newSinhArcsinh, 1, false},
	{newPlateau, 0, true},
	{mixtureOf(2, false), 0.5, false},
	{mixtureOf(2, true), -1.5, false},
	{mixtureOf(3, false), -1.3, false},
	{mixtureOf(3, true), -1.2, false},
}

const (
	// sharpness multiplies the scores, and hedge is the weight that the log-spline has whatever its own.
	sharpness = 1.3
	hedge     = 0.2
)

// fitDensity averages the pilot and the candidates, by their log-likelihoods less a
// price for each degree of freedom. One whose search fails is left out.
func fitDensity(w *workspace, l *learner) (*density, error) {
	if math.IsInf(l.pilot.gain, 0) || math.IsNaN(l.pilot.value) {
		return nil, errors.New("the likelihood is not finite: look for wild values")
	}
	price := min(max(1.35+0.6*math.Log(l.size/100), 1), 2)
	g, pilot := l.pilot.grid, l.pilot.mass()
	masses, weights := [][]float64{pilot}, []float64{sharpness * (l.pilot.value - price*l.pilot.freedom())}
	for _, c := range candidates {
		if l.Y != nil && !c.forCurves {
			continue
		}
		s, p := c.start(g, pilot)
		o := w.density.of(s, g)
		if p.value = o.value(p.theta); !(p.value > l.pilot.value-hopeless*(1+l.size/250)) {
			continue
		}
		if p.differentiate(o); p.climb(o, densityTolerance, 30) { // which leaves o at its θ
			masses, weights = append(masses, slices.Clone(o.mass)), append(weights, sharpness*(p.value-price*p.freedom()+c.favour))
		}
	}
	normalise(weights)
	mass := floats.ScaleTo(make([]float64, len(pilot)), hedge, pilot)
	for k, m := range masses {
		floats.AddScaled(mass, (1-hedge)*weights[k], m)
	}
	return newDensity(g, mass), nil
}

// hopeless is how far a candidate may start under the pilot's log-likelihood, and as much again for every 250 subjects.
const hopeless = 15

// density is the estimate for X. It is linear between nodes, which divide each cell in four.
type density struct {
	// mass is that in each cell.
	mass []float64
	// x are the nodes, and area is the integral up to each.
	x, height, area []float64
}

func newDensity(g *grid, mass []float64) *density {
	const parts = 4
	logs, count := make([]float64, len(mass)), parts*len(mass)+1
	floats.AddConst(1e-12, floats.DivTo(logs, mass, g.width))
	vec.Log(logs, logs)
	d := &density{mass, make([]float64, count), make([]float64, count), make([]float64, count)}
	for i := range d.x {
		position := float64(i) / parts
		// Beside a sharp edge a cubic would overshoot.
		cell := min(i/parts, len(mass)-1)
		limit := max(logs[max(cell-1, 0)], logs[cell], logs[min(cell+1, len(mass)-1)]) + 0.5
		d.height[i] = min(interpolate(logs, position), limit)
	}
	vec.Exp(d.height)
	g.span(d.x, 0, 1.0/parts)
	for i := 1; i < count; i++ {
		d.area[i] = d.area[i-1] + (d.height[i-1]+d.height[i])/2*(d.x[i]-d.x[i-1])
	}
	floats.Scale(1/d.area[count-1], d.height)
	floats.Scale(1/d.area[count-1], d.area)
	return d
}

// at returns the density. It looks for x from the node near, which it moves there.
func (d *density) at(x float64, near *int) float64 {
	if x < d.x[0] || x > d.x[len(d.x)-1] {
		return 0
	}
	i := *near
	for x < d.x[i] {
		i--
	}
	for x > d.x[i+1] {
		i++
	}
	*near = i
	return d.height[i] + (d.height[i+1]-d.height[i])*(x-d.x[i])/(d.x[i+1]-d.x[i])
}

// below returns the integral up to x.
func (d *density) below(x float64) float64 {
	if x >= d.x[len(d.x)-1] {
		return 1
	} else if x <= d.x[0] {
		return 0
	}
	i := len(d.x) / 2
	height := d.at(x, &i)
	return min(d.area[i]+(d.height[i]+height)/2*(x-d.x[i]), 1)
}

// least returns the lowest height at the nodes from low to high.
func (d *density) least(low, high float64) float64 {
	least := math.Inf(1)
	for i := sort.SearchFloat64s(d.x, low); i < len(d.x) && d.x[i] <= high; i++ {
		least = min(least, d.height[i])
	}
	return least
}
