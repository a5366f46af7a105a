package external

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"example.com/simstudy/estimator"
)

// message is one request to a program.
type message struct {
	// task is what a host is to do, and unnamed the number of first arguments that it passes by position. A command is told neither.
	task      task
	unnamed   int
	arguments []argument
	// seed is what a host seeds its language's generators with, whether or not the function takes one.
	seed int32
	// sizes has each subject's number of readings.
	sizes []int
	// values is about how many numbers the reply will have.
	values int
	// heading says in the log what the program was doing.
	heading string
}

// task is one of the things that a host can do.
type task string

const (
	describeFit task = "describe"
	callFit     task = "fit"
	readLimits  task = "limits"
	callDraw    task = "draw"
	callTruth   task = "truth"
)

// longestReply is ample for any reply, and stops a command that prints without end.
func (m message) longestReply() int64 { return 16<<20 + 256*int64(m.values) }

// argument is a field of a request.
type argument struct {
	name  string
	value value
}

// value is what an argument may be. It is written as JSON as its Go type is.
type value interface {
	// flat returns its type in Go, and its entries as numbers.
	flat() (goType string, entries []float64)
}

type (
	vector   []float64
	readings [][]float64
	counts   []int
	whole    int32
	number   float64
	logical  bool
	text     string
	// column is an optional column of so many subjects' data.
	column struct {
		field    estimator.Field
		subjects int
	}
)

func (v vector) flat() (string, []float64)   { return "[]float64", v }
func (v readings) flat() (string, []float64) { return "[][]float64", slices.Concat(v...) }
func (v counts) flat() (string, []float64)   { return "[]int", asFloats(v) }
func (v whole) flat() (string, []float64)    { return "int", []float64{float64(v)} }
func (v number) flat() (string, []float64)   { return "float64", []float64{float64(v)} }
func (v text) flat() (string, []float64)     { return "string", asFloats([]byte(v)) }
func (v column) flat() (string, []float64)   { return v.field.Type(), v.field.Append(nil, 0, v.subjects) }

func (v logical) flat() (string, []float64) {
	if v {
		return "bool", []float64{1}
	}
	return "bool", []float64{0}
}

func (v column) MarshalJSON() ([]byte, error) { return json.Marshal(v.field) }

func asFloats[E int | byte](entries []E) []float64 {
	floats := make([]float64, len(entries))
	for i, e := range entries {
		floats[i] = float64(e)
	}
	return floats
}

// forHost returns the arguments, after those that are for the host itself. No function's argument starts with a dot as these do.
func (m message) forHost() []argument {
	return append([]argument{{".task", text(m.task)}, {".unnamed", whole(m.unnamed)}, {".seed", whole(m.seed)}}, m.arguments...)
}

// encodeForCommand returns the line of JSON that docs/external.md describes.
func (m message) encodeForCommand() ([]byte, error) { return encodeJSON(m.arguments) }

func (m message) encodeForPython() ([]byte, error) { return encodeJSON(m.forHost()) }

func encodeJSON(arguments []argument) ([]byte, error) {
	var line []byte
	separator := '{'
	for _, a := range arguments {
		encoded, err := json.Marshal(a.value)
		if err != nil {
			return nil, err
		}
		line = fmt.Appendf(line, `%c"%s":%s`, separator, a.name, encoded)
		separator = ','
	}
	return append(line, "}\n"...), nil
}

// encodeForR gives numbers as bytes, all little-endian, since base R has no JSON and is slow to read decimals.
//
// It returns a brace, a header, the lengths of some vectors as 32-bit integers, and the vectors as doubles. The header
// gives each vector's name and its type in Go, with spaces between and a zero byte after. A string is the vector of its
// bytes. The vector .sizes has each subject's number of readings, by which those of a type such as [][]int are split.
func (m message) encodeForR() ([]byte, error) {
	var header []string
	var lengths []uint32
	var entries []float64
	for _, a := range append([]argument{{".sizes", counts(m.sizes)}}, m.forHost()...) {
		goType, own := a.value.flat()
		header, lengths, entries = append(header, a.name, goType), append(lengths, uint32(len(own))), append(entries, own...)
	}
	encoded, err := binary.Append([]byte("{"+strings.Join(header, " ")+"\x00"), binary.LittleEndian, lengths)
	if err != nil {
		return nil, err
	}
	return binary.Append(encoded, binary.LittleEndian, entries)
}
