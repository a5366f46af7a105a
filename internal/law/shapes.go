package law

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// shape is a law in its standard form, before any shift or scale.
type shape interface {
	rand(r *rand.Rand) float64
	pdf(z float64) float64
	cdf(z float64) float64
	quantile(p float64) float64
	moments() (mean, variance float64)
	// ends returns the least and greatest values that it can take, which may be infinite.
	ends() (first, last float64)
	// transform returns the characteristic function, E exp(itZ). Those without a closed form are in transforms.go.
	transform(t float64) complex128
	// squaredNorm returns ∫f², for a shape that has it.
	squaredNorm() float64
}

type wholeLine struct{}

func (wholeLine) ends() (first, last float64) { return math.Inf(-1), math.Inf(1) }

type halfLine struct{}

func (halfLine) ends() (first, last float64) { return 0, math.Inf(1) }

type unitInterval struct{}

func (unitInterval) ends() (first, last float64) { return 0, 1 }

func logGamma(v float64) float64 {
	size, _ := math.Lgamma(v)
	return size
}

type normal struct{ wholeLine }

func (normal) rand(r *rand.Rand) float64         { return r.NormFloat64() }
func (normal) pdf(z float64) float64             { return math.Exp(-z*z/2) / (math.Sqrt2 * math.SqrtPi) }
func (normal) cdf(z float64) float64             { return distuv.UnitNormal.CDF(z) }
func (normal) quantile(p float64) float64        { return distuv.UnitNormal.Quantile(p) }
func (normal) moments() (mean, variance float64) { return 0, 1 }
func (normal) transform(t float64) complex128    { return complex(math.Exp(-t*t/2), 0) }
func (normal) squaredNorm() float64              { return 1 / (2 * math.SqrtPi) }

// laplace has the density exp(−|z|)/2.
type laplace struct{ wholeLine }

func (laplace) rand(r *rand.Rand) float64 {
	return math.Copysign(r.ExpFloat64(), math.Float64frombits(r.Uint64())) // the top bit gives the sign
}
func (laplace) pdf(z float64) float64             { return math.Exp(-math.Abs(z)) / 2 }
func (laplace) cdf(z float64) float64             { return distuv.Laplace{Scale: 1}.CDF(z) }
func (laplace) quantile(p float64) float64        { return distuv.Laplace{Scale: 1}.Quantile(p) }
func (laplace) moments() (mean, variance float64) { return 0, 2 }
func (laplace) transform(t float64) complex128    { return complex(1/(1+t*t), 0) }
func (laplace) squaredNorm() float64              { return 0.25 }

type uniform struct{ unitInterval }

func (uniform) rand(r *rand.Rand) float64         { return r.Float64() }
func (uniform) pdf(z float64) float64             { return distuv.UnitUniform.Prob(z) }
func (uniform) cdf(z float64) float64             { return distuv.UnitUniform.CDF(z) }
func (uniform) quantile(p float64) float64        { return p }
func (uniform) moments() (mean, variance float64) { return 0.5, 1.0 / 12 }
func (uniform) squaredNorm() float64              { return 1 }

// transform returns exp(it/2)·sin(t/2)/(t/2).
func (uniform) transform(t float64) complex128 {
	if t == 0 {
		return 1
	}
	sin, cos := math.Sincos(t / 2)
	height := sin / (t / 2)
	return complex(height*cos, height*sin)
}

// gamma has the shape a and the rate 1.
type gamma struct {
	halfLine
	a float64
}

func (g gamma) law(src rand.Source) distuv.Gamma  { return distuv.Gamma{Alpha: g.a, Beta: 1, Src: src} }
func (g gamma) rand(r *rand.Rand) float64         { return g.law(r).Rand() }
func (g gamma) cdf(z float64) float64             { return g.law(nil).CDF(z) }
func (g gamma) quantile(p float64) float64        { return g.law(nil).Quantile(p) }
func (g gamma) moments() (mean, variance float64) { return g.a, g.a }

func (g gamma) pdf(z float64) float64 {
	if z < 0 || z == 0 && g.a != 1 {
		return 0
	}
	return g.law(nil).Prob(z)
}

// transform returns (1 − it)^(−a).
func (g gamma) transform(t float64) complex128 {
	modulus := math.Exp(-g.a / 2 * math.Log1p(t*t))
	sin, cos := math.Sincos(g.a * math.Atan(t))
	return complex(modulus*cos, modulus*sin)
}

// squaredNorm returns Γ(2a − 1)/(2^(2a − 1)·Γ(a)²).
func (g gamma) squaredNorm() float64 {
	return math.Exp(logGamma(2*g.a-1) - (2*g.a-1)*math.Ln2 - 2*logGamma(g.a))
}

// logNormal is exp(sigma·N), for a standard normal N.
type logNormal struct {
	halfLine
	sigma float64
}

func (l logNormal) law() distuv.LogNormal             { return distuv.LogNormal{Sigma: l.sigma} }
func (l logNormal) rand(r *rand.Rand) float64         { return math.Exp(l.sigma * r.NormFloat64()) }
func (l logNormal) cdf(z float64) float64             { return l.law().CDF(max(z, 0)) }
func (l logNormal) quantile(p float64) float64        { return l.law().Quantile(p) }
func (l logNormal) moments() (mean, variance float64) { return l.law().Mean(), l.law().Variance() }

func (l logNormal) pdf(z float64) float64 {
	if z <= 0 {
		return 0
	}
	return l.law().Prob(z)
}

// squaredNorm returns exp(σ²/4)/(2σ√π).
func (l logNormal) squaredNorm() float64 {
	return math.Exp(l.sigma*l.sigma/4) / (2 * l.sigma * math.SqrtPi)
}

// student is the t law with nu degrees of freedom.
type student struct {
	wholeLine
	nu float64
}

func (s student) law(src rand.Source) distuv.StudentsT {
	return distuv.StudentsT{Sigma: 1, Nu: s.nu, Src: src}
}
func (s student) rand(r *rand.Rand) float64         { return s.law(r).Rand() }
func (s student) pdf(z float64) float64             { return s.law(nil).Prob(z) }
func (s student) cdf(z float64) float64             { return s.law(nil).CDF(z) }
func (s student) quantile(p float64) float64        { return s.law(nil).Quantile(p) }
func (s student) moments() (mean, variance float64) { return 0, s.nu / (s.nu - 2) }

// squaredNorm returns B(½, ν + ½)/(√ν·B(½, ν/2)²).
func (s student) squaredNorm() float64 {
	return math.Exp(mathext.Lbeta(0.5, s.nu+0.5)-2*mathext.Lbeta(0.5, s.nu/2)) / math.Sqrt(s.nu)
}

// beta has a density in proportion to z^(a − 1)·(1 − z)^(b − 1).
type beta struct {
	unitInterval
	a, b float64
}

func (b beta) law(src rand.Source) distuv.Beta   { return distuv.Beta{Alpha: b.a, Beta: b.b, Src: src} }
func (b beta) rand(r *rand.Rand) float64         { return b.law(r).Rand() }
func (b beta) cdf(z float64) float64             { return b.law(nil).CDF(z) }
func (b beta) quantile(p float64) float64        { return b.law(nil).Quantile(p) }
func (b beta) moments() (mean, variance float64) { return b.law(nil).Mean(), b.law(nil).Variance() }

func (b beta) pdf(z float64) float64 {
	if z <= 0 || z >= 1 {
		return 0
	}
	return b.law(nil).Prob(z)
}

// squaredNorm returns B(2a − 1, 2b − 1)/B(a, b)².
func (b beta) squaredNorm() float64 {
	return math.Exp(mathext.Lbeta(2*b.a-1, 2*b.b-1) - 2*mathext.Lbeta(b.a, b.b))
}
