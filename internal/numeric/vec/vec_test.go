package vec

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

func (c *Complex) lane(i int) complex128 { return complex(c.Re[i], c.Im[i]) }

func randomVector(r *rand.Rand) (v Vector) {
	for i := range v {
		v[i] = r.NormFloat64()
	}
	return v
}

func randomComplex(r *rand.Rand) Complex { return Complex{randomVector(r), randomVector(r)} }

func randomBlock(r *rand.Rand) *Block {
	var z Block
	for k := range z {
		z[k] = randomComplex(r)
	}
	return &z
}

func near(t *testing.T, what string, got, want complex128, tolerance float64) {
	t.Helper()
	if !(cmplx.Abs(got-want) <= tolerance) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

// checkKernels compares each kernel with its definition in complex arithmetic.
func checkKernels(t *testing.T, impl kernels) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 2))
	for range 5 {
		checkPowers(t, impl, r)
		checkSums(t, impl, r)
		checkProjection(t, impl, r)
		checkRows(t, impl, r)
		checkElementary(t, impl, r)
		checkSquash(t, impl, r)
	}
}

func checkElementary(t *testing.T, impl kernels, r *rand.Rand) {
	t.Helper()
	x := []float64{math.NaN(), math.Inf(-1), math.Inf(1), LeastExponent, mostExponent, 0, math.Ln2 / 2, -math.Ln2 / 2}
	for len(x) < 8*group {
		x = append(x, r.NormFloat64(), 1400*r.Float64()-700)
	}
	raised, logs := make([]float64, len(x)), make([]float64, len(x))
	impl.exp(&raised[0], &x[0], LeastExponent, &expConstants, len(x)/group)
	impl.log(&logs[0], &raised[0], &logConstants, len(x)/group)
	for i, v := range append([]float64{LeastExponent, LeastExponent, mostExponent}, x[3:]...) {
		near(t, "exp", complex(raised[i]/math.Exp(v), 0), 1, 2e-13)
		near(t, "log", complex(logs[i], 0), complex(math.Log(raised[i]), 0), 1e-15*(1+math.Abs(v)))
	}
	impl.log(&logs[0], &x[0], &logConstants, 1)
	if !math.IsNaN(logs[0]) || !math.IsNaN(logs[2]) || !(logs[5] < LeastExponent) {
		t.Errorf("the logarithms of NaN, ∞ and 0 are %g, %g and %g", logs[0], logs[2], logs[5])
	}
}

func checkSquash(t *testing.T, impl kernels, r *rand.Rand) {
	t.Helper()
	x, scale, got := randomVector(r), randomVector(r), Vector{}
	x[0], x[1] = 0.3, -1e300
	impl.squash(&got[0], &x[0], &scale[0], 0.3, 5, 128, Lanes/group)
	for i := range x {
		z := (0.3 - x[i]) * scale[i]
		near(t, "squash", complex(got[i], 0), complex(128+128*z/(5+math.Abs(z)), 0), 1e-12)
	}
}

func TestSquashTakesSlicesOfAnyLength(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 1))
	for n := range 3 * group {
		x, scale, got := randomVector(r), randomVector(r), Vector{}
		Squash(got[:n], x[:], scale[:], 1, 2, 3)
		for i, v := range got {
			want := 0.0
			if i < n {
				want = Squashed((1-x[i])*scale[i], 2, 3)
			}
			near(t, "squash", complex(v, 0), complex(want, 0), 1e-14)
		}
	}
}

func TestExpAndLogTakeSlicesOfAnyLength(t *testing.T) {
	for n := range 3 * group {
		x := randomVector(rand.New(rand.NewPCG(7, uint64(n))))
		raised, back := x, x
		Exp(raised[:n])
		Log(back[:], raised[:n])
		for i, v := range x {
			near(t, "log of exp", complex(back[i], 0), complex(v, 0), 1e-13)
			if (raised[i] != v) != (i < n) {
				t.Fatalf("of %d values, Exp made %g of number %d, %g", n, raised[i], i, v)
			}
		}
	}
}

func checkRows(t *testing.T, impl kernels, r *rand.Rand) {
	t.Helper()
	count := 1 + r.IntN(6)
	var rows, start []Vector
	var q []Quadratic
	for range count {
		rows, start = append(rows, randomVector(r)), append(start, randomVector(r))
		q = append(q, Quadratic{r.NormFloat64(), r.NormFloat64(), -r.Float64()})
	}
	y, weights, blended := randomVector(r), randomVector(r), randomVector(r)
	y[0] = 1e6
	inner, scaled, added, raised := weights, slices.Clone(rows), slices.Clone(start), slices.Clone(start)
	impl.blend(&blended, &rows[0], &weights[0], count)
	impl.inner(&inner[0], &rows[0], &start[0], count)
	impl.scale(&scaled[0], &scaled[0], &weights, count)
	impl.addQuadratic(&added[0], &rows[0], &y, &q[0], count)
	impl.expQuadratic(&raised[0], &rows[0], &y, &q[0], -200, &expConstants, count)
	same := func(what string, got, want float64) {
		t.Helper()
		near(t, what, complex(got, 0), complex(want, 0), 1e-12*(1+math.Abs(want)))
	}
	for i, row := range rows {
		for l, v := range row {
			value := q[i][0] + q[i][1]*y[l] + q[i][2]*y[l]*y[l]
			blended[l] -= weights[i] * v
			inner[i] -= start[0][l] * v
			same("scale", scaled[i][l], weights[l]*v)
			same("addQuadratic", added[i][l], start[i][l]+v*value)
			same("expQuadratic", raised[i][l], v*math.Exp(value))
		}
		same("inner", inner[i], weights[i])
	}
	for _, left := range blended {
		same("blend", left, 0)
	}
}

func checkPowers(t *testing.T, impl kernels, r *rand.Rand) {
	t.Helper()
	x, turns := randomVector(r), 3*r.Float64()
	var step Complex
	impl.phase(&step, &x, turns, &phaseConstants)
	first, base := randomComplex(r), randomBlock(r)
	state, set, added := first, *base, *base
	impl.powers(&set, &state, &step)
	impl.addPowers(&added, &state, &step)
	for i := range Lanes {
		power := func(k int) complex128 { return cmplx.Rect(1, 2*math.Pi*turns*x[i]*float64(k)) }
		near(t, "phase", step.lane(i), power(1), 2e-14)
		for k := range Depth {
			near(t, "powers", set[k].lane(i), first.lane(i)*power(k), 1e-11)
			near(t, "addPowers", added[k].lane(i), base[k].lane(i)+first.lane(i)*power(Depth+k), 1e-11)
		}
	}
}

func checkSums(t *testing.T, impl kernels, r *rand.Rand) {
	t.Helper()
	z, w := randomBlock(r), randomVector(r)
	var dot, squares Sums
	for range 2 {
		impl.dot(&dot, z, &w)
		impl.squares(&squares, z)
	}
	for k := range Depth {
		var wantDot, wantSquares complex128
		for i := range Lanes {
			v := z[k].lane(i)
			wantDot += complex(w[i], 0) * v
			wantSquares += complex(real(v)*real(v), imag(v)*imag(v))
		}
		near(t, "dot", dot.At(k), 2*wantDot, 1e-12)
		near(t, "squares", squares.At(k), 2*wantSquares, 1e-12)
	}
}

func checkProjection(t *testing.T, impl kernels, r *rand.Rand) {
	t.Helper()
	z, own, start := randomBlock(r), randomComplex(r), randomComplex(r)
	var p [Depth]Projection
	var q [Depth]float64
	for k := range p {
		v := randomVector(r)
		p[k], q[k] = Projection{complex(v[0], v[1]), complex(v[2], v[3]), v[4]}, v[5]
	}
	clear(q[r.IntN(Depth):])
	projected, combined := *z, start
	impl.project(&projected, &p, &own)
	impl.combine(&combined, z, &q)
	for i := range Lanes {
		sum := start.lane(i)
		for k := range Depth {
			v := z[k].lane(i)
			sum += complex(q[k], 0) * v
			want := complex(real(v*cmplx.Conj(p[k].A)), real(v*cmplx.Conj(p[k].B))) -
				complex(p[k].Own, 0)*v*cmplx.Conj(v)*own.lane(i)
			near(t, "project", projected[k].lane(i), want, 1e-12)
		}
		near(t, "combine", combined.lane(i), sum, 1e-12)
	}
}

func TestKernels(t *testing.T) {
	for _, p := range Supported() {
		t.Run(p.String(), func(t *testing.T) { checkKernels(t, paths[p]) })
	}
}

// chain passes random input through every kernel in turn.
func chain(impl kernels) (total Complex) {
	r := rand.New(rand.NewPCG(5, 6))
	x, state, own := randomVector(r), randomComplex(r), randomComplex(r)
	var step Complex
	var z Block
	var dot, squares Sums
	var p [Depth]Projection
	impl.phase(&step, &x, 0.3, &phaseConstants)
	impl.powers(&z, &state, &step)
	impl.addPowers(&z, &state, &step)
	impl.dot(&dot, &z, &x)
	impl.squares(&squares, &z)
	for k := range p {
		p[k] = Projection{dot.At(k), squares.At(k), x[k]}
	}
	impl.project(&z, &p, &own)
	impl.combine(&total, &z, (*[Depth]float64)(x[:]))
	rows, q := []Vector{x, own.Re}, []Quadratic{{0.1, 0.2, -0.3}, {-1, 1, -1}}
	impl.expQuadratic(&rows[0], &rows[0], &own.Im, &q[0], -200, &expConstants, 2)
	impl.addQuadratic(&rows[0], &rows[0], &own.Im, &q[0], 2)
	impl.scale(&rows[0], &rows[0], &x, 2)
	impl.inner(&total.Re[0], &rows[0], &x, 2)
	rows[1] = total.Im
	impl.blend(&total.Im, &rows[0], &x[0], 2)
	impl.exp(&total.Re[group], &x[0], LeastExponent, &expConstants, 2)
	impl.log(&total.Re[group], &total.Re[group], &logConstants, 1)
	return total
}

func TestPathsAgree(t *testing.T) {
	want := chain(paths[Go])
	for _, p := range Supported() {
		got := chain(paths[p])
		for i := range Lanes {
			near(t, p.String(), got.lane(i), want.lane(i), 1e-8)
		}
	}
}

// The estimators go up to 16,384 frequencies from one Phase.
func TestPowersStayAccurateOverALongGrid(t *testing.T) {
	for _, p := range Supported() {
		t.Cleanup(Use(p))
		x := randomVector(rand.New(rand.NewPCG(3, 4)))
		x[0], x[1] = 0, 1e-5
		var step, state Complex
		var z Block
		Phase(&step, &x, 0.1)
		Phase(&state, &x, 0)
		const last = 1 << 14
		for range last / Depth {
			Powers(&z, &state, &step)
		}
		for i := range Lanes {
			near(t, p.String(), state.lane(i), cmplx.Rect(1, 2*math.Pi*0.1*x[i]*last), 1e-8)
		}
	}
}

func TestUnknownPathFallsBackToTheFastest(t *testing.T) {
	all := Supported()
	if got := choose("neon"); got != all[len(all)-1] {
		t.Errorf("chose %v", got)
	}
	if got := choose("go"); got != Go {
		t.Errorf("chose %v", got)
	}
}
