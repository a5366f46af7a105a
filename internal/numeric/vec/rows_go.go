package vec

import "unsafe"

// The twins take pointers and a count, as the assembly does.

func blendGo(dst, rows *Vector, q *float64, count int) {
	all, weights := unsafe.Slice(rows, count), unsafe.Slice(q, count)
	for at := 0; at < Lanes; at += 8 {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		for i, w := range weights {
			r := (*[8]float64)(all[i][at:])
			s0, s1, s2, s3 = s0+w*r[0], s1+w*r[1], s2+w*r[2], s3+w*r[3]
			s4, s5, s6, s7 = s4+w*r[4], s5+w*r[5], s6+w*r[6], s7+w*r[7]
		}
		*(*[8]float64)(dst[at:]) = [8]float64{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}

func innerGo(dst *float64, rows, w *Vector, count int) {
	sums, all := unsafe.Slice(dst, count), unsafe.Slice(rows, count)
	for i := range sums {
		row := &all[i]
		var a, b float64
		for l := 0; l < Lanes-3; l += 4 {
			a += w[l]*row[l] + w[l+1]*row[l+1]
			b += w[l+2]*row[l+2] + w[l+3]*row[l+3]
		}
		sums[i] += a + b
	}
}

func scaleGo(dst, rows, w *Vector, count int) {
	out, all := unsafe.Slice(dst, count), unsafe.Slice(rows, count)
	for i := range out {
		to, row := &out[i], &all[i]
		for l, v := range w {
			to[l] = v * row[l]
		}
	}
}

func addQuadraticGo(dst, rows, y *Vector, q *Quadratic, count int) {
	out, all := unsafe.Slice(dst, count), unsafe.Slice(rows, count)
	for i, c := range unsafe.Slice(q, count) {
		to, row := &out[i], &all[i]
		for l, v := range y {
			to[l] += row[l] * (c[0] + v*(c[1]+v*c[2]))
		}
	}
}

func expQuadraticGo(dst, rows, y *Vector, q *Quadratic, least float64, _ *[16]float64, count int) {
	out, all := unsafe.Slice(dst, count), unsafe.Slice(rows, count)
	for i, c := range unsafe.Slice(q, count) {
		to, row, c0, c1, c2 := &out[i], &all[i], c[0], c[1], c[2]
		for l, v := range y {
			to[l] = row[l] * expOf(within(c0+v*(c1+v*c2), least))
		}
	}
}
