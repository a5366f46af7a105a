//go:build amd64 && !noasm

package vec

import (
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unsafe"
)

// Many machines cannot run AVX-512. This file interprets the few instructions
// that the kernels use, straight from the assembly source, so that every path is
// checked everywhere. Where the CPU has a path, the interpreter is itself checked
// against it.

// word is a general register or an argument: an object and a number, which for a
// pointer is the offset into the object.
type word struct {
	object []float64
	n      int
	float  float64
}

type machine struct {
	t       *testing.T
	args    []word
	general map[string]word
	vector  [32][8]float64
}

func address[T any](p *T) word { return array(p, 1) }

func array[T any](p *T, count int) word {
	return word{object: unsafe.Slice((*float64)(unsafe.Pointer(p)), count*int(unsafe.Sizeof(*p))/8)}
}

var (
	memoryOperand   = regexp.MustCompile(`^(\d*)\((\w+)\)$`)
	argumentOperand = regexp.MustCompile(`^\w+\+(\d+)\(FP\)$`)
	vectorOperand   = regexp.MustCompile(`^[XYZ](\d+)$`)
)

func number(text string) int {
	n, _ := strconv.ParseInt(strings.TrimPrefix(text, "$"), 0, 64) // an absent offset is zero
	return int(n)
}

// lanes returns a vector register or memory. Memory beyond its object panics.
func (m *machine) lanes(operand string, count int) []float64 {
	if r := vectorOperand.FindStringSubmatch(operand); r != nil {
		return m.vector[number(r[1])][:count]
	}
	r := memoryOperand.FindStringSubmatch(operand)
	base := m.general[r[2]]
	at := (base.n + number(r[1])) / 8
	return base.object[at : at+count]
}

func (m *machine) run(source, name string) {
	_, body, _ := strings.Cut(source, "TEXT ·"+name+"(SB)")
	lines, zero, label := strings.Split(body, "\n")[1:], false, 0
	for pc := 0; ; pc++ {
		op, rest, _ := strings.Cut(strings.TrimSpace(lines[pc]), " ")
		operands := strings.Split(strings.TrimSpace(rest), ", ")
		last := operands[len(operands)-1]
		w := m.general[last]
		switch argument := argumentOperand.FindStringSubmatch(operands[0]); {
		case op == "RET":
			return
		case op == "" || op == "VZEROUPPER":
		case strings.HasSuffix(op, ":"):
			label = pc
		case op == "JNZ":
			if !zero {
				pc = label
			}
		case op == "MOVSD":
			m.lanes(last, 1)[0] = m.args[number(argument[1])/8].float
		case op == "MOVQ" && argument != nil:
			m.general[last] = m.args[number(argument[1])/8]
		case op == "MOVQ":
			m.general[last] = word{n: number(operands[0])}
		case op == "ADDQ":
			m.general[last] = word{object: w.object, n: w.n + number(operands[0])}
		case op == "DECQ":
			m.general[last], zero = word{n: w.n - 1}, w.n == 1
		default:
			m.instruction(op, operands)
		}
	}
}

// instruction runs one on vector registers. It clears what lies beyond the part that it writes.
func (m *machine) instruction(op string, operands []string) {
	last, count := operands[len(operands)-1], 2
	for _, o := range operands {
		count = max(count, map[byte]int{'Y': 4, 'Z': 8}[o[0]])
	}
	switch op {
	case "VEXTRACTF64X4", "VEXTRACTF128": // the upper half
		count /= 2
		copy(m.lanes(last, count), m.lanes(operands[1], 2*count)[count:])
	case "VUNPCKHPD":
		copy(m.lanes(last, 2), []float64{m.lanes(operands[1], 2)[1], m.lanes(operands[0], 2)[1]})
	case "VPSLLQ", "VPSRLQ", "VPADDQ", "VPSUBQ", "VXORPD":
		m.integers(op, operands, count)
	case "VADDSD", "VMOVSD":
		m.arithmetic(map[string]string{"VADDSD": "VADDPD", "VMOVSD": "VMOVUPD"}[op], operands, 1)
	default:
		m.arithmetic(op, operands, count)
	}
	if vectorOperand.MatchString(last) {
		clear(m.lanes(last, 8)[count:])
	}
}

// integers runs an instruction on the lanes' bits.
func (m *machine) integers(op string, operands []string, count int) {
	for i, v := range m.lanes(operands[1], count) {
		a, b := math.Float64bits(v), uint64(number(operands[0]))
		if operands[0][0] != '$' {
			b = math.Float64bits(m.lanes(operands[0], count)[i])
		}
		m.lanes(operands[2], count)[i] = math.Float64frombits(map[string]uint64{"VPSLLQ": a << b, "VPSRLQ": a >> b, "VPADDQ": a + b, "VPSUBQ": a - b, "VXORPD": a ^ b}[op])
	}
}

// arithmetic follows Go's order of operands, which is Intel's reversed.
func (m *machine) arithmetic(op string, operands []string, count int) {
	dst := m.lanes(operands[len(operands)-1], count)
	if op == "VBROADCASTSD" {
		v := m.lanes(operands[0], 1)[0]
		for i := range dst {
			dst[i] = v
		}
		return
	}
	third, second := m.lanes(operands[0], count), m.lanes(operands[1], count)
	for i, first := range dst {
		switch op {
		case "VMOVUPD":
			dst[i] = third[i]
		case "VADDPD":
			dst[i] = second[i] + third[i]
		case "VSUBPD":
			dst[i] = second[i] - third[i]
		case "VMAXPD": // a NaN gives the third
			dst[i] = map[bool]float64{true: second[i], false: third[i]}[second[i] > third[i]]
		case "VMINPD":
			dst[i] = min(second[i], third[i])
		case "VDIVPD":
			dst[i] = second[i] / third[i]
		case "VMULPD":
			dst[i] = second[i] * third[i]
		case "VFMADD213PD":
			dst[i] = math.FMA(second[i], first, third[i])
		case "VFMADD231PD":
			dst[i] = math.FMA(second[i], third[i], first)
		case "VFMSUB231PD":
			dst[i] = math.FMA(second[i], third[i], -first)
		case "VFNMADD231PD":
			dst[i] = math.FMA(-second[i], third[i], first)
		default:
			m.t.Fatalf("the interpreter does not know %s", op)
		}
	}
}

func interpreted(t *testing.T, suffix string) kernels {
	t.Helper()
	source, err := os.ReadFile("kernels_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	call := func(name string, args ...word) {
		(&machine{t: t, args: args, general: map[string]word{}}).run(string(source), name+suffix)
	}
	return kernels{
		phase: func(dst *Complex, x *Vector, turns float64, c *[18]float64) {
			call("phase", address(dst), address(x), word{float: turns}, address(c))
		},
		powers:    func(dst *Block, a, b *Complex) { call("powers", address(dst), address(a), address(b)) },
		addPowers: func(dst *Block, a, b *Complex) { call("addPowers", address(dst), address(a), address(b)) },
		dot:       func(acc *Sums, z *Block, w *Vector) { call("dot", address(acc), address(z), address(w)) },
		squares:   func(acc *Sums, z *Block) { call("squares", address(acc), address(z)) },
		project: func(z *Block, p *[Depth]Projection, own *Complex) {
			call("project", address(z), address(p), address(own))
		},
		combine: func(acc *Complex, z *Block, q *[Depth]float64) { call("combine", address(acc), address(z), address(q)) },
		blend: func(dst, rows *Vector, q *float64, n int) {
			call("blend", address(dst), array(rows, n), array(q, n), word{n: n})
		},
		inner: func(dst *float64, rows, w *Vector, n int) {
			call("inner", array(dst, n), array(rows, n), address(w), word{n: n})
		},
		scale: func(dst, rows, w *Vector, n int) {
			call("scale", array(dst, n), array(rows, n), address(w), word{n: n})
		},
		addQuadratic: func(dst, rows, y *Vector, q *Quadratic, n int) {
			call("addQuadratic", array(dst, n), array(rows, n), address(y), array(q, n), word{n: n})
		},
		expQuadratic: func(dst, rows, y *Vector, q *Quadratic, least float64, c *[16]float64, n int) {
			call("expQuadratic", array(dst, n), array(rows, n), address(y), array(q, n), word{float: least}, address(c), word{n: n})
		},
		exp: func(dst, x *float64, least float64, c *[16]float64, n int) {
			call("exp", array(dst, n*group), array(x, n*group), word{float: least}, address(c), word{n: n})
		},
		log: func(dst, x *float64, c *[14]float64, n int) {
			call("log", array(dst, n*group), array(x, n*group), address(c), word{n: n})
		},
		squash: func(dst, x, scale *float64, from, bend, half float64, n int) {
			call("squash", array(dst, n*group), array(x, n*group), array(scale, n*group), word{float: from}, word{float: bend}, word{float: half}, word{n: n})
		},
	}
}

func TestAssemblyUnderTheInterpreter(t *testing.T) {
	for path, suffix := range map[Path]string{AVX2: "AVX2", AVX512: "AVX512"} {
		t.Run(suffix, func(t *testing.T) {
			soft := interpreted(t, suffix)
			checkKernels(t, soft)
			if got := chain(soft); int(path) < len(paths) && got != chain(paths[path]) {
				t.Error("the interpreter and the hardware differ in some bit")
			}
		})
	}
}
