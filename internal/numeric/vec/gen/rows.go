package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const quadraticSize = 3 * 8

// eachRow runs body as many times as the parameter count says.
func eachRow(strides []stride, body func()) {
	repeat("rows", build.Load(build.Param("count"), build.GP64()), strides, body)
}

// loadAll returns so many bytes in registers.
func (s isa) loadAll(from operand.Mem, bytes int) (all []reg.VecVirtual) {
	for at := 0; at < bytes; at += s.width {
		all = append(all, s.load(from.Offset(at)))
	}
	return all
}

func (s isa) blend() {
	s.begin("blend", "dst, rows *Vector, q *float64, count int")
	dst, rows, q := pointer("dst"), pointer("rows"), pointer("q")
	sums := make([]reg.VecVirtual, vectorSize/s.width)
	for i := range sums {
		sums[i] = s.register()
		build.VXORPD(sums[i].AsX(), sums[i].AsX(), sums[i].AsX()) // which clears the rest of the register too
	}
	eachRow([]stride{{rows, vectorSize}, {q, 8}}, func() {
		weight := s.broadcast(q)
		for i, sum := range sums {
			build.VFMADD231PD(rows.Offset(i*s.width), weight, sum)
		}
	})
	for i, sum := range sums {
		build.VMOVUPD(sum, dst.Offset(i*s.width))
	}
	end()
}

func (s isa) inner() {
	s.begin("inner", "dst *float64, rows, w *Vector, count int")
	dst, rows, weights := pointer("dst"), pointer("rows"), s.loadAll(pointer("w"), vectorSize)
	eachRow([]stride{{dst, 8}, {rows, vectorSize}}, func() {
		sums := []reg.VecVirtual{s.product(rows, weights[0]), s.product(rows.Offset(s.width), weights[1])}
		for i := 2; i < len(weights); i++ {
			build.VFMADD231PD(rows.Offset(i*s.width), weights[i], sums[i%2])
		}
		sum, half := sums[0], sums[1]
		build.VADDPD(half, sum, sum)
		if s.width == 64 {
			build.VEXTRACTF64X4(operand.U8(1), sum, half.AsY())
			build.VADDPD(half.AsY(), sum.AsY(), sum.AsY())
		}
		build.VEXTRACTF128(operand.U8(1), sum.AsY(), half.AsX())
		build.VADDPD(half.AsX(), sum.AsX(), sum.AsX())
		build.VUNPCKHPD(sum.AsX(), sum.AsX(), half.AsX())
		build.VADDSD(half.AsX(), sum.AsX(), sum.AsX())
		build.VADDSD(dst, sum.AsX(), sum.AsX())
		build.VMOVSD(sum.AsX(), dst)
	})
	end()
}

func (s isa) scale() {
	s.begin("scale", "dst, rows, w *Vector, count int")
	dst, rows, weights := pointer("dst"), pointer("rows"), s.loadAll(pointer("w"), vectorSize)
	eachRow([]stride{{dst, vectorSize}, {rows, vectorSize}}, func() {
		for i, w := range weights {
			build.VMOVUPD(s.product(rows.Offset(i*s.width), w), dst.Offset(i*s.width))
		}
	})
	end()
}

// quadratic returns the polynomial at q for a register of y.
func (s isa) quadratic(q, y operand.Mem) reg.VecVirtual {
	value, at := s.broadcast(q.Offset(16)), s.load(y)
	build.VFMADD213PD(s.broadcast(q.Offset(8)), at, value)
	build.VFMADD213PD(s.broadcast(q), at, value)
	return value
}

func (s isa) addQuadratic() {
	s.begin("addQuadratic", "dst, rows, y *Vector, q *Quadratic, count int")
	dst, rows, y, q := pointer("dst"), pointer("rows"), pointer("y"), pointer("q")
	eachRow([]stride{{dst, vectorSize}, {rows, vectorSize}, {q, quadraticSize}}, func() {
		for at := 0; at < vectorSize; at += s.width {
			value := s.quadratic(q, y.Offset(at))
			build.VFMADD213PD(dst.Offset(at), s.load(rows.Offset(at)), value)
			build.VMOVUPD(value, dst.Offset(at))
		}
	})
	end()
}
