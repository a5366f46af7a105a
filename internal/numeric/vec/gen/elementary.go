package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	// groupSize is the bytes that exp and log take at a time.
	groupSize = 8 * 8
	// fractionBits lie under the exponent of a float64.
	fractionBits = operand.U8(52)
)

// constantsAt returns a function that broadcasts each of some constants in turn.
func (s isa) constantsAt(first operand.Mem) func() reg.VecVirtual {
	at := -8
	return func() reg.VecVirtual {
		at += 8
		return s.broadcast(first.Offset(at))
	}
}

// polynomial returns, for each x, that whose coefficients are the next so many constants, from the highest.
func (s isa) polynomial(x []reg.VecVirtual, next func() reg.VecVirtual, terms int) (values []reg.VecVirtual) {
	highest := next()
	for range x {
		values = append(values, s.load(highest))
	}
	for range terms - 1 {
		coefficient := next()
		for i := range x {
			build.VFMADD213PD(coefficient, x[i], values[i])
		}
	}
	return values
}

// exponentials returns exp x, and spoils x. It works on all at once, to hide the latency of its long chain.
func (s isa) exponentials(x []reg.VecVirtual, least reg.VecVirtual, constants operand.Mem) []reg.VecVirtual {
	next := s.constantsAt(constants)
	most := next()
	for _, v := range x {
		build.VMAXPD(least, v, v)
		build.VMINPD(most, v, v)
	}
	rounder, powers := next(), []reg.VecVirtual(nil)
	perLog2 := next()
	for i, v := range x {
		powers = append(powers, s.load(rounder))
		build.VFMADD231PD(perLog2, v, powers[i])
	}
	log2 := next()
	for i, v := range x {
		whole := s.register()
		build.VSUBPD(rounder, powers[i], whole)
		build.VFNMADD231PD(log2, whole, v)
		build.VPSLLQ(fractionBits, powers[i], powers[i])
	}
	values := s.polynomial(x, next, 12)
	for i, v := range values {
		build.VPADDQ(powers[i], v, v)
	}
	return values
}

func (s isa) exp() {
	s.begin("exp", "dst, x *float64, least float64, constants *[16]float64, count int")
	dst, x, least, constants := pointer("dst"), pointer("x"), s.floatParameter("least"), pointer("constants")
	eachRow([]stride{{dst, groupSize}, {x, groupSize}}, func() {
		for i, v := range s.exponentials(s.loadAll(x, groupSize), least, constants) {
			build.VMOVUPD(v, dst.Offset(i*s.width))
		}
	})
	end()
}

func (s isa) expQuadratic() {
	s.begin("expQuadratic", "dst, rows, y *Vector, q *Quadratic, least float64, constants *[16]float64, count int")
	dst, rows, y, q, least, constants := pointer("dst"), pointer("rows"), pointer("y"), pointer("q"), s.floatParameter("least"), pointer("constants")
	eachRow([]stride{{dst, vectorSize}, {rows, vectorSize}, {q, quadraticSize}}, func() {
		x := make([]reg.VecVirtual, 4)
		for at := 0; at < vectorSize; at += len(x) * s.width {
			for i := range x {
				x[i] = s.quadratic(q, y.Offset(at+i*s.width))
			}
			for i, v := range s.exponentials(x, least, constants) {
				build.VMOVUPD(s.product(rows.Offset(at+i*s.width), v), dst.Offset(at+i*s.width))
			}
		}
	})
	end()
}

// log follows logOf in package vec, step by step.
func (s isa) log() {
	s.begin("log", "dst, x *float64, constants *[14]float64, count int")
	dst, x, constants := pointer("dst"), pointer("x"), pointer("constants")
	eachRow([]stride{{dst, groupSize}, {x, groupSize}}, func() {
		for i, v := range s.loadAll(x, groupSize) {
			next, power, fraction, ratio := s.constantsAt(constants), s.register(), s.register(), s.register()
			build.VPADDQ(next(), v, power)
			build.VPSRLQ(fractionBits, power, power)
			build.VPSLLQ(fractionBits, power, fraction)
			build.VPSUBQ(fraction, v, fraction)
			one := next()
			build.VPADDQ(one, fraction, fraction)
			build.VSUBPD(one, fraction, ratio)
			build.VADDPD(one, fraction, fraction)
			build.VDIVPD(fraction, ratio, ratio)
			build.VPADDQ(next(), power, power)
			build.VSUBPD(next(), power, power)
			build.VSUBPD(v, v, v)
			build.VFMADD231PD(next(), power, v)
			build.VFMADD231PD(s.polynomial([]reg.VecVirtual{s.product(ratio, ratio)}, next, 9)[0], ratio, v)
			build.VMOVUPD(v, dst.Offset(i*s.width))
		}
	})
	end()
}

func (s isa) squash() {
	s.begin("squash", "dst, x, scale *float64, from, bend, half float64, count int")
	dst, x, scale := pointer("dst"), pointer("x"), pointer("scale")
	// Parameters come by SSE, which is very slow on some CPUs once a wide register is in use. So all come first.
	var scalars []reg.Register
	for _, name := range []string{"from", "bend", "half"} {
		scalars = append(scalars, build.Load(build.Param(name), build.XMM()))
	}
	from, bend, half := s.broadcast(scalars[0]), s.broadcast(scalars[1]), s.broadcast(scalars[2])
	eachRow([]stride{{dst, groupSize}, {x, groupSize}, {scale, groupSize}}, func() {
		for at := 0; at < groupSize; at += s.width {
			z, below, above := s.register(), s.register(), s.register()
			build.VSUBPD(x.Offset(at), from, z)
			build.VMULPD(scale.Offset(at), z, z)
			build.VSUBPD(z, bend, below)
			build.VADDPD(z, bend, above)
			build.VMAXPD(below, above, above) // which is bend + |z|
			build.VDIVPD(above, z, z)
			build.VFMADD213PD(half, half, z)
			build.VMOVUPD(z, dst.Offset(at))
		}
	})
	end()
}
