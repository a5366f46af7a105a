package estimator

import (
	"math"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// criterion sets scores[i] to the criterion at hs[i]. The hs must increase.
func (d *deconvolution) criterion(scores, hs []float64) error {
	widest := hs[len(hs)-1]
	if d.sample.regression() {
		return d.predictionError(scores, hs, d.level(1+squaredMargin*widest))
	}
	for i, h := range hs {
		var err error
		scores[i], err = d.leastSquares(h)
		if err != nil {
			return err
		}
	}
	return nil
}

// leastSquares estimates ISE − ∫f² for a density: ∫f̂² − 2∫f̂f, with the second
// term taken over pairs of different subjects. It treats weights as equal in
// that term's correction.
func (d *deconvolution) leastSquares(h float64) (float64, error) {
	l := d.level(1 + linearMargin*h)
	t, kernel, err := d.smoothed(l, h)
	if err != nil {
		return 0, err
	}
	groups, total := d.sample.groups(d.view), 0.0
	for k, weight := range kernel {
		var self, share float64
		for c := range groups {
			group, phi := &groups[c], t.phi[k*len(groups)+c]
			gain := phi * t.inverse[k]
			meanWeight := group.selfMass / group.levels[l].norm[0]
			self += gain * gain * meanWeight * meanWeight * group.levels[l].norm[k]
			share += gain * gain * phi * phi * meanWeight * group.selfMass
		}
		term := weight*weight*t.power[k] - 2*weight*(t.power[k]-self*t.inflation[k])/(1-share)
		if k == 0 {
			term /= 2
		}
		total += term
	}
	return total * l.step() / math.Pi, nil
}

// predictionError computes (4.1). Subject k's prediction is
//
//	∫ K²·Re(Z_k·conj(xy − own part))/φ  /  ∫ K²·Re(Z_k·conj(x − own part))/φ,
//
// which for all subjects and bandwidths at once is a matrix product. It goes a
// tile at a time, so memory does not grow with subjects × frequencies.
func (d *deconvolution) predictionError(scores, hs []float64, l level) error {
	count, err := l.count(hs[0])
	if err != nil {
		return err
	}
	t, w := d.table(l, count), d.sample.work
	width := wholeBlocks(count)
	var reach [coarseScan]int
	w.kernel = reuse.Resize(w.kernel, width*len(hs))
	for i, h := range hs {
		reach[i], _ = l.count(h) // no greater than count
		squares := w.kernel[i*width:][:wholeBlocks(reach[i])]
		fillKernel(squares, d.kernel, h*l.step())
		for k, v := range squares {
			squares[k] = v * v
		}
		squares[0] /= 2
	}
	clear(scores)
	groups := d.sample.groups(d.view)
	for c := range groups {
		p := w.projections(count)
		for k := range count {
			probe := t.inflation[k] / t.phi[k*len(groups)+c]
			p[k] = vec.Projection{A: scale(probe, t.xy[k]), B: scale(probe, t.x[k]), Own: t.inflation[k] * t.inverse[k]}
			if len(t.phase) > 0 {
				phase := t.phase[k*len(groups)+c]
				p[k].A, p[k].B = p[k].A*phase, p[k].B*phase
			}
		}
		for i := range groups[c].tiles {
			w.predict(scores, &groups[c], &groups[c].tiles[i], l, reach[:len(hs)])
		}
	}
	return nil
}

// predict adds one tile's squared prediction errors to scores.
func (w *workspace) predict(scores []float64, c *group, t *tile, l level, reach []int) {
	block, width := &w.registers.block, len(w.projection)
	w.phasors, w.totals = reuse.Resize(w.phasors, t.count), reuse.Zeroed(w.totals, len(scores))
	c.startRows(w.phasors, t.first, l)
	for k := 0; k < width; k += vec.Depth {
		advance(block, w.phasors)
		vec.Project(block, (*[vec.Depth]vec.Projection)(w.projection[k:]), &t.own)
		for i := 0; i < len(reach) && k < reach[i]; i++ {
			vec.Combine(&w.totals[i], block, (*[vec.Depth]float64)(w.kernel[i*width+k:]))
		}
	}
	for i := range scores {
		total, sum := &w.totals[i], 0.0
		for lane, y := range t.y[:t.subjects] {
			residual := y - total.Re[lane]/total.Im[lane]
			sum += t.own.Im[lane] * residual * residual
		}
		scores[i] += sum
	}
}
