package vec

// The kernels here work on rows: any number of Vectors, such as one for each
// point of a grid. Rows that are written may be the ones that are read.

// Quadratic is the polynomial q[0] + q[1]·y + q[2]·y².
type Quadratic [3]float64

// Blend sets dst, which must not be one of the rows, to Σ q[i]·rows[i].
func Blend(dst *Vector, rows []Vector, q []float64) {
	if len(rows) == 0 {
		*dst = Vector{}
		return
	}
	paths[active].blend(dst, &rows[0], &q[:len(rows)][0], len(rows))
}

// Inner adds Σ w·rows[i], summed over lanes, to dst[i].
func Inner(dst []float64, rows []Vector, w *Vector) {
	if len(rows) > 0 {
		paths[active].inner(&dst[:len(rows)][0], &rows[0], w, len(rows))
	}
}

// Scale sets dst[i] to w·rows[i].
func Scale(dst, rows []Vector, w *Vector) {
	if len(rows) > 0 {
		paths[active].scale(&dst[:len(rows)][0], &rows[0], w, len(rows))
	}
}

// AddQuadratic adds rows[i]·q[i](y) to dst[i].
func AddQuadratic(dst, rows []Vector, y *Vector, q []Quadratic) {
	if len(rows) > 0 {
		paths[active].addQuadratic(&dst[:len(rows)][0], &rows[0], y, &q[:len(rows)][0], len(rows))
	}
}

// ExpQuadratic sets dst[i] to rows[i]·exp(q[i](y)), as [Exp] has it. An exponent under least is taken for least, which is [LeastExponent] or more.
func ExpQuadratic(dst, rows []Vector, y *Vector, q []Quadratic, least float64) {
	if len(rows) > 0 {
		paths[active].expQuadratic(&dst[:len(rows)][0], &rows[0], y, &q[:len(rows)][0], least, &expConstants, len(rows))
	}
}
