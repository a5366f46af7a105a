package estimator

import (
	"example.com/simstudy/internal/numeric/reuse"
	"example.com/simstudy/internal/numeric/vec"
)

// spectrum holds a group's sums of Z_j(t) = Σ_k exp(itW_jk) on one level's
// frequencies. Every estimate and bandwidth follows from them. It grows a block
// at a time, on demand, and its values do not depend on the order of demands.
type spectrum struct {
	sum     []complex128 // Σ w_j Z_j
	sumY    []complex128 // Σ w_j Y_j Z_j
	norm    []float64    // Σ |Z_j|²
	phasors []phasor     // one for each row of the group
}

// phasor is exp(itW) for a row of points at the next frequency, and the
// rotation from one frequency to the one after.
type phasor struct{ state, step vec.Complex }

// start sets p to frequency zero for the first live lanes of x.
func (p *phasor) start(x *vec.Vector, live int, l level) {
	vec.Phase(&p.step, x, 1/l.period())
	p.state = vec.Complex{}
	copy(p.state.Re[:live], ones[:])
}

var ones = func() (v vec.Vector) {
	for i := range v {
		v[i] = 1
	}
	return v
}()

// startRows sets phasors to frequency zero for the rows from first on.
func (c *group) startRows(phasors []phasor, first int, l level) {
	for i := range phasors {
		phasors[i].start(&c.rows[first+i], c.live[first+i], l)
	}
}

// advance sets z to a tile's Z_j on the next block of frequencies.
func advance(z *vec.Block, rows []phasor) {
	vec.Powers(z, &rows[0].state, &rows[0].step)
	for i := 1; i < len(rows); i++ {
		vec.AddPowers(z, &rows[i].state, &rows[i].step)
	}
}

// spectrum returns the sums of c on at least count frequencies of level l.
func (s *Sample) spectrum(c *group, l level, count int) *spectrum {
	for len(c.levels) <= int(l) {
		c.levels = reuse.Resize(c.levels, len(c.levels)+1)
		sp := &c.levels[len(c.levels)-1]
		sp.sum, sp.sumY, sp.norm = sp.sum[:0], sp.sumY[:0], sp.norm[:0]
	}
	sp := &c.levels[l]
	if len(sp.sum) == 0 {
		sp.phasors = reuse.Resize(sp.phasors, len(c.rows))
		c.startRows(sp.phasors, 0, l)
	}
	for r := s.work.registers; len(sp.sum) < count; {
		r.sum, r.sumY, r.norms = vec.Sums{}, vec.Sums{}, vec.Sums{}
		for i := range c.tiles {
			t := &c.tiles[i]
			advance(&r.block, sp.phasors[t.first:t.first+t.count])
			vec.Dot(&r.sum, &r.block, &t.own.Im)
			vec.Squares(&r.norms, &r.block)
			if s.regression() {
				vec.Dot(&r.sumY, &r.block, &t.own.Re)
			}
		}
		for k := range vec.Depth {
			norm := r.norms.At(k)
			sp.sum = append(sp.sum, r.sum.At(k))
			sp.sumY = append(sp.sumY, r.sumY.At(k))
			sp.norm = append(sp.norm, real(norm)+imag(norm))
		}
	}
	return sp
}
