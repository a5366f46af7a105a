package scenarios

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/formula"
	"example.com/simstudy/internal/law"
	"example.com/simstudy/internal/numeric/search"
	"example.com/simstudy/internal/numeric/stats"
)

// shape is a curve of z, which is X standardised, as a formula and as a function.
type shape struct {
	text string
	at   func(z float64) float64
}

var shapes = []shape{
	{"z", func(z float64) float64 { return z }},
	{"z", func(z float64) float64 { return z }}, // a line is the commonest
	{"z^2", func(z float64) float64 { return z * z }},
	{"pmax(z,0)", func(z float64) float64 { return max(z, 0) }},
	{"tanh(2*z)", func(z float64) float64 { return math.Tanh(2 * z) }},
	{"sin(1.5*z)", func(z float64) float64 { return math.Sin(1.5 * z) }},
	{"exp(-z^2)", func(z float64) float64 { return math.Exp(-z * z) }},
}

// drawnResponse is the law of Y. Its mean is link(height + size·shape).
type drawnResponse struct {
	// grid has the family, and any noise or dispersion.
	grid   Grid
	height float64
	// link has a verb in its text for the formula that it takes.
	link shape
	// variance is that of Y about a mean.
	variance func(mean float64) float64
	// mostExplained is the largest share of Y's variance that X may explain.
	mostExplained float64
}

// response returns the axes that give a problem its curve and its responses. x is a sample of X.
func (p problemDrawer) response(x stats.Sorted, needsNoise bool) Grid {
	const (
		// One curve in flatOneIn is flat. The others explain at least leastExplained of Y.
		flatOneIn, leastExplained = 5, 0.02
	)
	r := p.responseLaw(needsNoise)
	if p.IntN(flatOneIn) == 0 {
		r.grid.Curves = []string{fmt.Sprint(formula.Round(r.link.at(r.height), drawnDigits))}
		return r.grid
	}
	s, sign := shapes[p.IntN(len(shapes))], p.sign()
	center, scale := formula.Round(x.Median(), drawnDigits), formula.Round(stat.StdDev(x, nil), drawnDigits)
	values := make([]float64, len(x))
	for i, v := range x {
		values[i] = sign * s.at((v-center)/scale)
	}
	size := sign * r.sizeThatExplains(p.logBetween(leastExplained, r.mostExplained), values)
	predictor := fmt.Sprintf("%g*%s", size, strings.ReplaceAll(s.text, "z", fmt.Sprintf("((x%+g)/%g)", -center, scale)))
	if r.height != 0 {
		predictor += fmt.Sprintf("%+g", r.height)
	}
	r.grid.Curves = []string{fmt.Sprintf(r.link.text, predictor)}
	return r.grid
}

// responseLaw returns a symmetric or a skewed continuous response, a binary one or a count, with equal chances.
func (p problemDrawer) responseLaw(needsNoise bool) drawnResponse {
	kinds := 4
	if needsNoise {
		kinds = 2
	}
	switch p.IntN(kinds) {
	case 0:
		return continuousResponse(p.oneOf("normal(0,1)", "normal(0,1)", "t(4)"))
	case 1:
		halfZeros := "mix(0.5:normal(0,0.01),0.5:exponential(1))" // as costs often are
		return continuousResponse(p.oneOf(fmt.Sprintf("lognormal(0,%g)", p.between(0.5, 1)), "exponential(1)", halfZeros))
	case 2:
		return binaryResponse(p.between(0.1, 0.5))
	}
	dispersion := float64(p.IntN(2)) * p.between(0.2, 1)
	return countResponse(p.logBetween(0.2, 20), dispersion)
}

func continuousResponse(noise string) drawnResponse {
	parsed, _ := law.Parse(noise) // if this failed, so would the grid
	return drawnResponse{
		grid:          Grid{Noises: []string{noise}},
		link:          shape{"%s", func(eta float64) float64 { return eta }},
		variance:      func(float64) float64 { return parsed.Variance() },
		mostExplained: 0.9,
	}
}

func binaryResponse(chance float64) drawnResponse {
	return drawnResponse{
		grid:          Grid{Families: []string{law.BinaryFamily}},
		height:        formula.Round(math.Log(chance/(1-chance)), drawnDigits),
		link:          shape{"plogis(%s)", func(eta float64) float64 { return 1 / (1 + math.Exp(-eta)) }},
		variance:      func(mean float64) float64 { return mean * (1 - mean) },
		mostExplained: 0.5,
	}
}

func countResponse(rate, dispersion float64) drawnResponse {
	const mostRise = 3 // of the log of the mean. Without a limit, a long tail of X could leave Y no variance.
	height := formula.Round(math.Log(rate), drawnDigits)
	limit := math.Round(height + mostRise)
	return drawnResponse{
		grid:          Grid{Families: []string{law.CountFamily}, Dispersions: []float64{dispersion}},
		height:        height,
		link:          shape{fmt.Sprintf("exp(pmin(%%s,%g))", limit), func(eta float64) float64 { return math.Exp(min(eta, limit)) }},
		variance:      func(mean float64) float64 { return mean + dispersion*mean*mean },
		mostExplained: 0.9,
	}
}

// sizeThatExplains returns the multiple of the shape's values at which var E(Y | X)/var Y
// is that share. If the family cannot reach it, the result is a limit that suits the link.
func (r drawnResponse) sizeThatExplains(share float64, values []float64) float64 {
	const mostOnALink, mostWithNoise, halvings = 4, 100, 20
	means := make([]float64, len(values))
	tooSmall := func(size float64) bool {
		var unexplained float64
		for i, v := range values {
			means[i] = r.link.at(r.height + size*v)
			unexplained += r.variance(means[i]) / float64(len(values))
		}
		explained := stat.Variance(means, nil)
		return explained < share*(explained+unexplained)
	}
	most := float64(mostOnALink)
	if r.grid.Noises != nil {
		most = mostWithNoise
	}
	_, size := search.Bisect(tooSmall, 0, most, halvings)
	return formula.Round(size, drawnDigits)
}
