package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (s isa) phase() {
	s.begin("phase", "dst *Complex, x *Vector, turns float64, constants *[18]float64")
	dst, x, constants := pointer("dst"), pointer("x"), pointer("constants")
	turns := s.floatParameter("turns")
	constant := func(i int) reg.VecVirtual { return s.broadcast(constants.Offset(8 * i)) }
	rounder, quarter := constant(0), constant(1)
	loop("lanes", vectorSize/s.width, []stride{{dst, s.width}, {x, s.width}}, func() {
		angle, whole := s.product(x, turns), s.register()
		build.VADDPD(rounder, angle, whole)
		build.VSUBPD(rounder, whole, whole)
		build.VSUBPD(whole, angle, angle)
		build.VMULPD(quarter, angle, angle)
		square := s.product(angle, angle)
		im, re := constant(2), constant(10)
		for i := 1; i < 8; i++ {
			build.VFMADD213PD(constant(2+i), square, im)
			build.VFMADD213PD(constant(10+i), square, re)
		}
		build.VMULPD(angle, im, im)
		for range 2 {
			cross := s.product(re, im)
			build.VMULPD(re, re, re)
			build.VFNMADD231PD(im, im, re)
			build.VADDPD(cross, cross, im)
		}
		build.VMOVUPD(re, dst)
		build.VMOVUPD(im, dst.Offset(vectorSize))
	})
}

// powers runs the recurrence on two registers of lanes at once, which gives
// four independent chains to hide the latency of a fused multiply-add.
func (s isa) powers(name string, add bool) {
	s.begin(name, "dst *Block, state, step *Complex")
	dst, state, step := pointer("dst"), pointer("state"), pointer("step")
	type chain struct {
		offset           int
		now, next, twice reg.VecVirtual
	}
	span := 2 * s.width
	loop("lanes", vectorSize/span, []stride{{dst, span}, {state, span}, {step, span}}, func() {
		var chains []*chain
		for at := 0; at < span; at += s.width {
			re, im := s.load(state.Offset(at)), s.load(state.Offset(vectorSize+at))
			cos, sin := s.load(step.Offset(at)), s.load(step.Offset(vectorSize+at))
			nextRe, nextIm := s.product(re, cos), s.product(im, cos)
			build.VFNMADD231PD(im, sin, nextRe)
			build.VFMADD231PD(re, sin, nextIm)
			build.VADDPD(cos, cos, cos)
			chains = append(chains, &chain{at, re, nextRe, cos}, &chain{vectorSize + at, im, nextIm, cos})
		}
		for k := range depth {
			for _, c := range chains {
				to, value := dst.Offset(k*complexSize+c.offset), c.now
				if add {
					value = s.register()
					build.VADDPD(to, c.now, value)
				}
				build.VMOVUPD(value, to)
				if k < depth-1 {
					build.VFMSUB231PD(c.twice, c.next, c.now)
				}
				c.now, c.next = c.next, c.now
			}
		}
		for _, c := range chains {
			build.VMOVUPD(c.now, state.Offset(c.offset))
		}
	})
}

// reduce sums z·w over lanes if weighted, and z·z otherwise.
func (s isa) reduce(name string, weighted bool) {
	var weights []reg.VecVirtual
	if weighted {
		s.begin(name, "acc *Sums, z *Block, w *Vector")
		w := pointer("w")
		for at := 0; at < vectorSize; at += s.width {
			weights = append(weights, s.load(w.Offset(at)))
		}
	} else {
		s.begin(name, "acc *Sums, z *Block")
	}
	acc, z := pointer("acc"), pointer("z")
	loop("frequencies", depth, []stride{{acc, 2 * sumsPart}, {z, complexSize}}, func() {
		for part := range 2 {
			sum := s.load(acc.Offset(part * sumsPart))
			for i := range vectorSize / s.width {
				from := z.Offset(part*vectorSize + i*s.width)
				if weighted {
					build.VFMADD231PD(from, weights[i], sum)
				} else {
					v := s.load(from)
					build.VFMADD231PD(v, v, sum)
				}
			}
			build.VMOVUPD(sum, acc.Offset(part*sumsPart))
		}
	})
}

func (s isa) project() {
	s.begin("project", "z *Block, p *[Depth]Projection, own *Complex")
	z, p, own := pointer("z"), pointer("p"), pointer("own")
	loop("frequencies", depth, []stride{{z, complexSize}, {p, projectSize}}, func() {
		var c [5]reg.VecVirtual
		for i := range c {
			c[i] = s.broadcast(p.Offset(8 * i))
		}
		for at := 0; at < vectorSize; at += s.width {
			re, im := s.load(z.Offset(at)), s.load(z.Offset(vectorSize+at))
			self := s.product(re, re)
			build.VFMADD231PD(im, im, self)
			build.VMULPD(c[4], self, self)
			for part := range 2 {
				out := s.product(c[2*part], re)
				build.VFMADD231PD(c[2*part+1], im, out)
				build.VFNMADD231PD(own.Offset(part*vectorSize+at), self, out)
				build.VMOVUPD(out, z.Offset(part*vectorSize+at))
			}
		}
	})
}

// combine keeps eight registers of sums and runs down the frequencies.
func (s isa) combine() {
	s.begin("combine", "acc *Complex, z *Block, q *[Depth]float64")
	acc, z, q := pointer("acc"), pointer("z"), pointer("q")
	var sums [8]reg.VecVirtual
	span := len(sums) * s.width
	at := func(base operand.Mem, i int) operand.Mem { return base.Offset(i * s.width) }
	loop("lanes", complexSize/span, []stride{{acc, span}, {z, span}}, func() {
		for i := range sums {
			sums[i] = s.load(at(acc, i))
		}
		for k := range depth {
			weight := s.broadcast(q.Offset(8 * k))
			for i, sum := range sums {
				build.VFMADD231PD(at(z.Offset(k*complexSize), i), weight, sum)
			}
		}
		for i, sum := range sums {
			build.VMOVUPD(sum, at(acc, i))
		}
	})
}
