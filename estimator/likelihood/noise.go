package likelihood

import (
	"math"
	"slices"

	"example.com/simstudy/internal/numeric/vec"
)

// noise is the law of a continuous response about the curve. The second channel is the log
// of its scale. It is normal, or if mixed a mixture of two normals with mean zero. Then three
// more channels are the logit of the second's share, the distance to it, and the log of its SD.
type noise struct {
	// level holds the columns of the log of the scale.
	level []strip
	// least is a variance that is always added, for the steps between responses. steps is
	// another at each cell, for the step that the curve takes there, as far as that is known.
	least float64
	steps []float64
	// tied responses get no mixture, which would put a spike on them.
	mixed, tied bool
}

func levelTerms(x float64) [3]float64 { u := tamed(x); return [3]float64{1, u, u*u - 1} }

// spreadPriors are the prior SDs of the scale's slope and bend: at first, and once the data have called
// for more, by that multiple of Schwarz's criterion. A slope is always allowed for, lest the curve bend to mimic it.
var spreadPriors = [2]struct{ first, then, needed float64 }{{0.15, 0.5, 0.3}, {1e-4, 0.3, 1.3}}

func (f *curveFit) addNoise(d *data, g *grid) {
	f.noise = &noise{level: denseColumns(3, len(g.x)), steps: make([]float64, len(g.x)), least: 1e-4 + d.responseGap*d.responseGap/12, tied: d.responseGap > 0}
	for i, x := range g.x {
		f.noise.steps[i] = g.width[i] * g.width[i] / 4
		for k, v := range levelTerms(x) {
			f.noise.level[k].values[i] = v
		}
	}
	f.extend(-0.3, -1, 2)
	for _, p := range spreadPriors {
		f.extend(0, 0, p.first)
	}
}

// follow widens the noise by half of each step that the curve takes from cell to cell. Without
// that, a response between two steps is all but impossible, and the fit shuns steep slopes.
func (n *noise) follow(curve []float64) {
	for i, v := range curve {
		up, down := curve[min(i+1, len(curve)-1)]-v, v-curve[max(i-1, 0)]
		n.steps[i] = (up*up + down*down) / 8
	}
}

func (n *noise) channels() [][]strip {
	if n.mixed {
		return [][]strip{n.level, n.level[:1], n.level[:1], n.level[:1]}
	}
	return [][]strip{n.level}
}

func (n *noise) terms() int {
	if n.mixed {
		return 2
	}
	return 1
}

func (n *noise) describe(terms []term, i int, channels []channel) {
	curve, scale := channels[0].values[i], math.Exp(min(channels[1].values[i], 10))
	// normal sets a term, and returns the derivatives by its mean and by the log of its SD.
	normal := func(t *term, share, mean, sd float64) (byMean, bySD vec.Quadratic) {
		precision := 1 / (sd*sd + n.least + n.steps[i])
		own := sd * sd * precision
		t.exponent[i] = vec.Quadratic{(math.Log(share*share*precision) - mean*mean*precision) / 2, mean * precision, -precision / 2}
		t.expected[i] = precision
		return vec.Quadratic{-mean * precision, precision}, vec.Quadratic{own * (mean*mean*precision - 1), -2 * own * mean * precision, own * precision}
	}
	if !n.mixed {
		terms[0].scores[0][i], terms[0].scores[1][i] = normal(&terms[0], 1, curve, scale)
		return
	}
	second, distance := logistic(channels[2].values[i]), channels[3].values[i]*scale
	for k, part := range [2]struct{ share, side, size float64 }{{1 - second, -second, 1}, {second, 1 - second, math.Exp(channels[4].values[i])}} {
		t := &terms[k]
		byMean, bySD := normal(t, part.share, curve+part.side*distance, part.size*scale)
		t.scores[0][i] = byMean
		for power, v := range byMean {
			t.scores[1][i][power] = bySD[power] + part.side*distance*v
			t.scores[2][i][power] = -second * (1 - second) * distance * v
			t.scores[3][i][power] = part.side * scale * v
			t.scores[4][i][power] = float64(k) * bySD[power]
		}
		t.scores[2][i][0] += part.side
	}
}

// mixtureVariance returns that of a mixed noise of scale one, from its three parameters.
func mixtureVariance(m []float64) float64 {
	share := logistic(m[0])
	return 1 - share + share*math.Exp(2*m[2]) + share*(1-share)*m[1]*m[1]
}

// noiseSD returns the response's SD at x.
func (f *curveFit) noiseSD(x float64) float64 {
	own, terms := f.theta[len(f.mean):], levelTerms(x)
	variance := math.Exp(2 * dot(terms[:], own))
	if f.noise.mixed {
		variance *= mixtureVariance(own[len(terms):])
	}
	return math.Sqrt(variance + f.noise.least)
}

// learnNoise lets the noise vary more with X, or be other than normal, as far as the data call for it.
func (f *curveFit) learnNoise(w *workspace) {
	needed := schwarz(w.table.size)
	for f.noise != nil && (f.admitSpread(needed) || f.admitMixture(w, needed)) {
		f.climb(&w.curve, firstTolerance, 30)
	}
}

func (f *curveFit) admitSpread(needed float64) bool {
	if !f.aim() {
		return false
	}
	before := f.gain
	for k, p := range spreadPriors {
		i := len(f.mean) + 1 + k
		precision, wider := &f.penalty.row(i)[i], 1/(p.then*p.then)
		if was := *precision; was > wider {
			if *precision = wider; f.aim() && f.gain > before+needed*p.needed {
				return true
			}
			*precision = was
		}
	}
	return false
}

// mixtures are the noises that are tried, at the normal one's variance: skewed each way, and with heavy tails.
var mixtures = [][]float64{{-0.7, 1.6, 0.7}, {-0.7, -1.6, 0.7}, {-2, 0, 1}}

func (f *curveFit) admitMixture(w *workspace, needed float64) bool {
	if f.noise.mixed || f.noise.tied {
		return false
	}
	f.noise.mixed = true
	o, best, chosen := f.objectiveIn(w, f.logMass), f.value+needed, []float64(nil)
	for _, m := range mixtures {
		theta := slices.Concat(f.theta, m)
		theta[len(f.mean)] -= math.Log(mixtureVariance(m)) / 2
		if value := o.value(theta); value > best {
			best, chosen = value, theta
		}
	}
	if f.noise.mixed = chosen != nil; !f.noise.mixed {
		f.objectiveIn(w, f.logMass)
		return false
	}
	own := chosen[copy(f.theta, chosen):]
	f.extend(own[0], -1.5, 1.5)
	f.extend(own[1], 0, 2)
	f.extend(own[2], 0.8, 0.6)
	f.look(o)
	return true
}
