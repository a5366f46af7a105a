package external

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
)

// Base R has no JSON, and is slow to read and write decimals. So host.R, alone, exchanges numbers as bytes, all little-endian.

// encodeBinary returns a brace, a header, the lengths of some vectors as 32-bit integers, and the vectors as doubles.
// The header gives each vector's name and its type in Go, with spaces between and a zero byte after. The
// vector sizes has each subject's number of readings, by which those of a type such as [][]int are split.
func (r request) encodeBinary() ([]byte, error) {
	sizes := make([]float64, len(r.W))
	for j, w := range r.W {
		sizes[j] = float64(len(w))
	}
	header := "{sizes []int w [][]float64 y []float64 x []float64 seed int"
	vectors := [][]float64{sizes, slices.Concat(r.W...), r.Y, r.X, {float64(r.Seed)}}
	for _, c := range r.columns {
		header += fmt.Sprintf(" %s %s", c.name, c.field.Type())
		vectors = append(vectors, c.field.Append(nil, 0, len(r.W)))
	}
	message := append([]byte(header), 0)
	for _, v := range vectors {
		message = binary.LittleEndian.AppendUint32(message, uint32(len(v)))
	}
	return binary.Append(message, binary.LittleEndian, slices.Concat(vectors...))
}

// decodeBinary reads a JSON string that is "bytes:" and doubles in hexadecimal, if that is what the text is.
func decodeBinary(text []byte) (numbers, bool) {
	digits, marked := bytes.CutPrefix(text, []byte(`"bytes:`))
	if !marked {
		return nil, false
	}
	doubles, err := hex.AppendDecode(nil, digits[:len(digits)-1])
	values := make(numbers, len(doubles)/8)
	for i := range values {
		values[i] = math.Float64frombits(binary.LittleEndian.Uint64(doubles[8*i:]))
	}
	return values, err == nil
}
