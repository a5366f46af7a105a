package vec

// kernels is one path's implementation of every kernel.
type kernels struct {
	phase     func(dst *Complex, x *Vector, turns float64, constants *[18]float64)
	powers    func(dst *Block, state, step *Complex)
	addPowers func(dst *Block, state, step *Complex)
	dot       func(acc *Sums, z *Block, w *Vector)
	squares   func(acc *Sums, z *Block)
	project   func(z *Block, p *[Depth]Projection, own *Complex)
	combine   func(acc *Complex, z *Block, q *[Depth]float64)

	blend        func(dst, rows *Vector, q *float64, count int)
	inner        func(dst *float64, rows, w *Vector, count int)
	scale        func(dst, rows, w *Vector, count int)
	addQuadratic func(dst, rows, y *Vector, q *Quadratic, count int)
	expQuadratic func(dst, rows, y *Vector, q *Quadratic, least float64, constants *[16]float64, count int)

	exp    func(dst, x *float64, least float64, constants *[16]float64, count int)
	log    func(dst, x *float64, constants *[14]float64, count int)
	squash func(dst, x, scale *float64, from, bend, half float64, count int)
}

// paths holds the kernels that this CPU can run, indexed by Path. Calls through
// it make their arguments escape, so callers keep those in a workspace.
var paths = append([]kernels{{
	phaseGo, powersGo, addPowersGo, dotGo, squaresGo, projectGo, combineGo,
	blendGo, innerGo, scaleGo, addQuadraticGo, expQuadraticGo, expGo, logGo, squashGo,
}}, assembly()...)

// Supported returns the paths that this CPU can run, slowest first.
func Supported() []Path { return []Path{Go, AVX2, AVX512}[:len(paths)] }

// Phase sets dst to exp(2πi·turns·x).
func Phase(dst *Complex, x *Vector, turns float64) {
	paths[active].phase(dst, x, turns, &phaseConstants)
}

// Powers sets dst[k] to state·step^k and moves state on by Depth steps.
// The modulus of step must be 1.
func Powers(dst *Block, state, step *Complex) { paths[active].powers(dst, state, step) }

// AddPowers is Powers, but adds to dst.
func AddPowers(dst *Block, state, step *Complex) { paths[active].addPowers(dst, state, step) }

// Dot adds Σ w·z[k], summed over lanes, to acc[k].
func Dot(acc *Sums, z *Block, w *Vector) { paths[active].dot(acc, z, w) }

// Squares adds Σ (Re z[k])² and Σ (Im z[k])² to the two parts of acc[k].
func Squares(acc *Sums, z *Block) { paths[active].squares(acc, z) }

// Project replaces each number z of the block by two real ones:
//
//	Re ← Re(z·conj A) − Own·|z|²·own.Re
//	Im ← Re(z·conj B) − Own·|z|²·own.Im
//
// These are the numerator and denominator of a regression at one frequency,
// with each lane's own contribution taken out.
func Project(z *Block, p *[Depth]Projection, own *Complex) { paths[active].project(z, p, own) }

// Combine adds Σ q[k]·z[k], summed over frequencies, to acc.
func Combine(acc *Complex, z *Block, q *[Depth]float64) { paths[active].combine(acc, z, q) }
