package vec

import "unsafe"

// The twins take pointers and a count, as the assembly does.

func blendGo(dst, rows *Vector, q *float64, count int) {
	all, weights := unsafe.Slice(rows, count), unsafe.Slice(q, count)
	*dst = Vector{}
	for ; len(weights) >= 4; all, weights = all[4:], weights[4:] {
		r, a, b, c, d := (*[4]Vector)(all), weights[0], weights[1], weights[2], weights[3]
		for l := range dst {
			dst[l] = dst[l] + a*r[0][l] + b*r[1][l] + c*r[2][l] + d*r[3][l]
		}
	}
	for i, w := range weights {
		row := &all[i]
		for l := range dst {
			dst[l] += w * row[l]
		}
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
		to, row, c0, c1, c2 := &out[i], &all[i], c[0], c[1], c[2]
		for l, v := range y {
			to[l] += row[l] * (c0 + v*(c1+v*c2))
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
