// Package vec holds the vector kernels behind every Fourier sum and likelihood.
//
// The Fourier kernels work on a Block: Depth consecutive frequencies of Lanes
// subjects, small enough to stay in the first-level cache. Others work on
// rows of Lanes subjects, or on plain slices. Each has a plain Go twin, and AVX2 and AVX-512 forms
// written by ./gen. The fastest form that the CPU supports is chosen at start-up;
// the environment variable SIMSTUDY_CPU (go, avx2 or avx512) or the build tag
// noasm picks a slower one.
package vec

//go:generate env GOFLAGS=-tags=noasm go run ./gen -out kernels_amd64.s -stubs kernels_amd64.go -pkg vec

import "os"

// The shape of a Block.
const (
	Lanes = 32
	Depth = 16
)

// Vector holds one real number per lane.
type Vector [Lanes]float64

// Complex holds one complex number per lane.
type Complex struct{ Re, Im Vector }

// Block holds a Complex for each of Depth consecutive frequencies.
type Block [Depth]Complex

// Sums holds a running complex sum for each of Depth frequencies. A sum is
// spread over as many slots as the widest register has, so that kernels never
// add across a register.
type Sums [Depth]struct{ re, im [8]float64 }

// At returns the sum for frequency k.
func (s *Sums) At(k int) complex128 {
	return complex(total(&s[k].re), total(&s[k].im))
}

func total(v *[8]float64) float64 {
	return (v[0] + v[1] + (v[2] + v[3])) + (v[4] + v[5] + (v[6] + v[7]))
}

// Path names one implementation of the kernels.
type Path uint8

// The implementations, slowest first.
const (
	Go Path = iota
	AVX2
	AVX512
)

func (p Path) String() string { return [...]string{"go", "avx2", "avx512"}[p] }

var active = choose(os.Getenv("SIMSTUDY_CPU"))

func choose(wanted string) Path {
	all := Supported()
	for _, p := range all {
		if p.String() == wanted {
			return p
		}
	}
	return all[len(all)-1]
}

// Active returns the path in use.
func Active() Path { return active }

// Use switches to a supported path and returns a function that switches back.
// It is for tests and benchmarks: no kernel may be running meanwhile.
func Use(p Path) (restore func()) {
	before := active
	active = p
	return func() { active = before }
}
