package readings

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/render/texttable"
)

// Write gives data whose first subject has the most readings as a wide file.
// It leaves the repeats that a subject lacks empty, and writes a reading
// that is under a limit as a laboratory would: <0.5.
func Write(w io.Writer, d estimator.Data) error {
	columns := len(d.W[0])
	var header []string
	for k := range columns {
		header = append(header, fmt.Sprint("w", k+1))
	}
	if d.Y != nil {
		header = append(header, "y")
	}
	buffer := bufio.NewWriter(w)
	out := texttable.NewCSV(buffer, header...)
	for j, repeats := range d.W {
		for k, w := range repeats {
			if d.Censored != nil && d.Censored[j][k] {
				out.Text("<" + strconv.FormatFloat(w, 'g', -1, 64))
			} else {
				out.Float(w)
			}
		}
		for range columns - len(repeats) {
			out.Float(math.NaN())
		}
		if d.Y != nil {
			out.Float(d.Y[j])
		}
		out.End()
	}
	return buffer.Flush()
}
