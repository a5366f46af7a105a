package likelihood

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/reuse"
)

// A visit's readings share an error, which is taken to be the sum of two Laplace
// ones. Convolving with each is solving (I − a·D)·y = v, where D is the second
// derivative. That takes time linear in the cells, and is exact in the variance,
// 2a, however small that is beside a cell.

// visitWork holds the loaded subject's visits, from its likelihood to its scores.
type visitWork struct {
	visits []visit
	// between is 1 over the gap from each cell to the next, and ratio and pivot factorise W·(I − a·D).
	between, ratio, pivot, width []float64
	back                         []float64
}

type visit struct {
	readings []reading
	// own is their likelihood given the visit's level, and blurred that given X.
	own, blurred []float64
}

// censoredVisits reports, for each visit in the order that they first appear, whether all its readings are limits.
func censoredVisits(d estimator.Data) [][]bool {
	all := make([][]bool, len(d.W))
	for j, visits := range d.Visits {
		var seen []int
		for k, v := range visits {
			if i := slices.Index(seen, v); i >= 0 {
				all[j][i] = all[j][i] && d.Censored[j][k]
			} else {
				seen, all[j] = append(seen, v), append(all[j], d.Censored[j][k])
			}
		}
	}
	return all
}

// multiplyVisits is multiply, for readings that share an error within a visit.
func (m *errorModel) multiplyVisits(row strip, precision []float64) (logFactor float64) {
	w := &m.visits
	w.factorise(row.of(m.cells.x), row.of(m.cells.width), m.parameters[shared]*m.unit*m.unit/4)
	slices.SortStableFunc(m.readings, func(a, b reading) int { return a.visit - b.visit })
	for i := range row.values {
		row.values[i] = 1
	}
	w.visits = w.visits[:0]
	for left := m.readings; len(left) > 0; {
		count := 1
		for count < len(left) && left[count].visit == left[0].visit {
			count++
		}
		w.visits = reuse.Resize(w.visits, len(w.visits)+1)
		v := &w.visits[len(w.visits)-1]
		v.readings, left = left[:count], left[count:]
		v.own = reuse.Resize(v.own, len(row.values))
		logFactor += m.multiply(strip{row.first, v.own}, v.readings, precision)
		v.blurred = append(v.blurred[:0], v.own...)
		w.blur(v.blurred)
		w.blur(v.blurred)
		floats.Mul(row.values, v.blurred)
		logFactor += rescale(row.values)
	}
	return logFactor
}

// addVisitScores is addScores, for the subject whose visits were last multiplied.
func (m *errorModel) addVisitScores(score *parameters, posterior strip) {
	w := &m.visits
	w.back = reuse.Resize(w.back, len(posterior.values))
	for _, v := range w.visits {
		// Blurring is its own adjoint for densities, so the same steps carry the posterior to the visit's level.
		for i, q := range posterior.values {
			w.back[i] = q / (v.blurred[i] * w.width[i])
		}
		w.blur(w.back)
		for i, between := range w.between {
			score[shared] -= (w.back[i+1] - w.back[i]) * (v.blurred[i+1] - v.blurred[i]) * between * m.unit * m.unit / 2
		}
		w.blur(w.back)
		floats.Mul(w.back, v.own)
		floats.Mul(w.back, w.width)
		m.addScores(score, strip{posterior.first, w.back}, v.readings)
	}
}

func (w *visitWork) factorise(x, width []float64, a float64) {
	n := len(x)
	w.width, w.between, w.ratio, w.pivot = width, reuse.Resize(w.between, n-1), reuse.Resize(w.ratio, n-1), reuse.Resize(w.pivot, n)
	w.pivot[0] = width[0]
	for i := range w.between {
		w.between[i] = 1 / (x[i+1] - x[i])
		link := a * w.between[i]
		w.pivot[i] += link
		w.ratio[i] = link / w.pivot[i]
		w.pivot[i+1] = width[i+1] + link*(1-w.ratio[i])
	}
}

func (w *visitWork) blur(v []float64) {
	floats.Mul(v, w.width)
	for i, ratio := range w.ratio {
		v[i+1] += ratio * v[i]
	}
	floats.Div(v, w.pivot)
	for i := len(w.ratio) - 1; i >= 0; i-- {
		v[i] += w.ratio[i] * v[i+1]
	}
}
