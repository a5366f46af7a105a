package estimator

import (
	"math"

	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/search"
	"example.com/simstudy/internal/numeric/vec"
)

// Cross-validation has poles at small bandwidths, so it is scanned on a
// logarithmic grid, and scanned again between the best point's neighbours.
const (
	coarseScan = 16
	fineScan   = 7
	// The scan runs from this share of the plug-in bandwidth…
	lowestShare = 0.4
	// …to this share of the measurements' standard deviation, where the paper's
	// kernel is already wider than the data.
	highestShare = 0.5
	// A density's criterion is as noisy as the estimate, so its scan also stops
	// where the estimate has this many times the plug-in one's variance.
	varianceReach = 8
)

// crossValidate returns the cross-validation bandwidth in standard units.
func (d *deconvolution) crossValidate(useBins bool) float64 {
	pilot := d
	if !(secondMoment(d.kernel) > 1e-6) {
		m := d.method
		m.kernel = nil
		pilot = m.recycle(d.sample)
	}
	reference := pilot.plugIn()
	if math.IsNaN(reference) {
		return d.fail(pilot.err)
	}
	scored := d
	if useBins {
		m := d.method
		m.view |= binned
		scored = m.recycle(d.sample)
	}
	low := lowestShare * reference
	if !d.sample.regression() {
		limit, _ := pilot.roughness(0, reference)
		low = search.Root(func(h float64) float64 {
			variance, _ := pilot.roughness(0, h)
			return min(math.Log(varianceReach*limit/variance), math.Log(h/low))
		}, reference, plugInTolerance)
	}
	h, err := scored.minimise(low, max(highestShare*math.Sqrt(d.sample.varW), 2*reference))
	if err != nil {
		return d.fail(err)
	}
	if d.steady && d.sample.regression() {
		// The minimum of (4.1) stops shrinking as n grows; see docs/theory.md.
		return min(h, reference*(1+10/math.Sqrt(float64(len(d.sample.data.W)))))
	}
	return h
}

// minimise returns the bandwidth in [low, high] with the least criterion.
func (d *deconvolution) minimise(low, high float64) (float64, error) {
	var hs, scores [coarseScan]float64
	best := 0
	for _, count := range [...]int{coarseScan, fineScan} {
		ratio := math.Pow(high/low, 1/float64(count-1))
		hs[0] = low
		for i := 1; i < count; i++ {
			hs[i] = hs[i-1] * ratio
		}
		if err := d.criterion(scores[:count], hs[:count]); err != nil {
			return 0, err
		}
		best = lowest(scores[:count])
		if best < 0 {
			return math.NaN(), nil
		}
		if d.steady && d.sample.regression() && scores[best] > 0 {
			return weightedMean(hs[:count], scores[:count], scores[best], len(d.sample.data.W)), nil
		}
		low, high = hs[max(best-1, 0)], hs[min(best+1, count-1)]
	}
	return hs[best], nil
}

// weightedMean returns the geometric mean of the hs, weighted by the square root
// of their normal likelihoods, score^(−n/2). Where the criterion is flat and
// noisy, as for binary responses, that varies less than its minimum does.
func weightedMean(hs, scores []float64, least float64, n int) float64 {
	var sum, total float64
	for i, h := range hs {
		if weight := math.Pow(least/scores[i], float64(n)/4); finite(weight) {
			sum, total = sum+weight*math.Log(h), total+weight
		}
	}
	return math.Exp(sum / total)
}

// lowest returns the index of the least finite value, or −1. Of values equal up
// to rounding it takes the last, which is the smoothest fit.
func lowest(values []float64) int {
	best := -1
	for i, v := range values {
		if finite(v) && (best < 0 || v <= values[best]+1e-12*math.Abs(values[best])) {
			best = i
		}
	}
	return best
}

// criterion sets scores[i] to the criterion at hs[i]. The hs must increase.
func (d *deconvolution) criterion(scores, hs []float64) error {
	widest := hs[len(hs)-1]
	if d.sample.regression() {
		return d.predictionError(scores, hs, levelFor(1+squaredMargin*widest))
	}
	for i, h := range hs {
		var err error
		if scores[i], err = d.leastSquares(h); err != nil {
			return err
		}
	}
	return nil
}

// leastSquares estimates ISE − ∫f² for a density: ∫f̂² − 2∫f̂f, with the second
// term taken over pairs of different subjects. It treats weights as equal in
// that term's correction.
func (d *deconvolution) leastSquares(h float64) (float64, error) {
	l := levelFor(1 + linearMargin*h)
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
