// Command gen writes the assembly kernels of package vec. Each kernel is
// described once, for any register width, so AVX2 and AVX-512 cannot drift apart.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Sizes in bytes, as in package vec.
const (
	depth       = 16
	vectorSize  = 32 * 8
	complexSize = 2 * vectorSize
	sumsPart    = 8 * 8
	projectSize = 5 * 8
)

// isa is an instruction set: its name and the bytes in a register.
type isa struct {
	name  string
	width int
}

func main() {
	build.Package("example.com/simstudy/internal/numeric/vec")
	build.ConstraintExpr("!noasm")
	for _, s := range []isa{{"AVX2", 32}, {"AVX512", 64}} {
		s.phase()
		s.powers("powers", false)
		s.powers("addPowers", true)
		s.reduce("dot", true)
		s.reduce("squares", false)
		s.project()
		s.combine()
		s.blend()
		s.inner()
		s.scale()
		s.addQuadratic()
		s.expQuadratic()
		s.exp()
		s.log()
		s.squash()
	}
	build.Generate()
}

func (s isa) begin(name, parameters string) {
	build.TEXT(name+s.name, build.NOSPLIT, "func("+parameters+")")
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

func pointer(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name), build.GP64())}
}

func (s isa) register() reg.VecVirtual {
	if s.width == 64 {
		return build.ZMM()
	}
	return build.YMM()
}

func (s isa) load(from operand.Op) reg.VecVirtual {
	r := s.register()
	build.VMOVUPD(from, r)
	return r
}

func (s isa) broadcast(from operand.Op) reg.VecVirtual {
	r := s.register()
	build.VBROADCASTSD(from, r)
	return r
}

func (s isa) floatParameter(name string) reg.VecVirtual {
	return s.broadcast(build.Load(build.Param(name), build.XMM()))
}

func (s isa) product(a operand.Op, b reg.VecVirtual) reg.VecVirtual {
	r := s.register()
	build.VMULPD(a, b, r)
	return r
}

// stride is a pointer that a loop moves on after each pass.
type stride struct {
	pointer operand.Mem
	bytes   int
}

// loop ends a kernel with body, run count times.
func loop(label string, count int, strides []stride, body func()) {
	left := build.GP64()
	build.MOVQ(operand.U32(count), left)
	repeat(label, left, strides, body)
	end()
}

// repeat runs body as many times as left says, which is at least once.
func repeat(label string, left reg.Register, strides []stride, body func()) {
	build.Label(label)
	body()
	for _, s := range strides {
		build.ADDQ(operand.U32(s.bytes), s.pointer.Base)
	}
	build.DECQ(left)
	build.JNZ(operand.LabelRef(label))
}
