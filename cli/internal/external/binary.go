package external

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"math"
	"slices"
)

// Base R has no JSON, and is slow to read and write decimals. So host.R, alone, exchanges numbers as bytes, all little-endian.

// encodeBinary returns a brace, the lengths of eight vectors as 32-bit integers, and the vectors as doubles.
// The first has each subject's number of readings, and the rest are the request's fields.
func (r request) encodeBinary() ([]byte, error) {
	var sizes, visits, censored []float64
	for _, w := range r.W {
		sizes = append(sizes, float64(len(w)))
	}
	for _, visit := range slices.Concat(r.Visits...) {
		visits = append(visits, float64(visit))
	}
	for i, under := range slices.Concat(r.Censored...) {
		censored = append(censored, 0)
		if under {
			censored[i] = 1
		}
	}
	vectors, message := [][]float64{sizes, slices.Concat(r.W...), r.Y, r.X, {float64(r.Seed)}, r.Weights, visits, censored}, []byte("{")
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
