package linalg_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/simstudy/estimator/likelihood/internal/fittest"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
)

func TestTrianglesAgreeWithGonum(t *testing.T) {
	const n = 11
	var a, inverse linalg.Symmetric
	a.Reset(n)
	inverse.Reset(n)
	r, whole, v := fittest.Random(1), mat.NewSymDense(n, nil), make([]float64, n)
	for range 2 * n {
		for i := range v {
			v[i] = r.NormFloat64()
		}
		a.AddOuter(0.5, linalg.Dense(v))
		whole.SymRankOne(whole, 0.5, mat.NewVecDense(n, v))
	}
	fittest.Near(t, "the quadratic form", a.Quadratic(v), mat.Inner(mat.NewVecDense(n, v), whole, mat.NewVecDense(n, v)), 1e-9)
	var want mat.Dense
	factor, ok := a.Factorise()
	if err := want.Inverse(whole); err != nil || !ok {
		t.Fatal(err)
	}
	factor.InverseTo(&inverse)
	fittest.Near(t, "the log of the determinant", 2*factor.LogDet(), math.Log(mat.Det(whole)), 1e-9)
	solved := append([]float64{}, v...)
	factor.Solve(solved)
	for i, row := range inverse.FullRows() {
		fittest.Near(t, "the inverse's error", floats.Distance(row.Values, want.RawRowView(i), 1), 0, 1e-9)
		fittest.Near(t, "the solution", solved[i], floats.Dot(want.RawRowView(i), v), 1e-9)
	}
	a.Reset(2)
	if _, ok := a.Factorise(); ok {
		t.Error("zero was taken for positive definite")
	}
}
