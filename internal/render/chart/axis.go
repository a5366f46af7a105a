package chart

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// Axis describes one axis of a panel.
type Axis struct {
	Label string
	Log   bool
	// Min and Max fix the range. If they are equal it fits the marks.
	Min, Max float64
	// Ticks, if any, replace the usual ones.
	Ticks []float64
	// Categories, if any, label the positions 0, 1, 2, ….
	Categories []string
}

func (a Axis) scale() plot.Normalizer {
	if a.Log {
		return plot.LogScale{}
	}
	return plot.LinearScale{}
}

// apply sets up an axis of that length, on which a category's name may be so wide.
func (a Axis) apply(to *plot.Axis, length, nameWidth vg.Length) {
	to.Label.TextStyle.Font, to.Tick.Label.Font = face(9.5), face(8.5)
	to.Label.Text, to.Label.Padding, to.Padding = fit(to.Label.TextStyle, a.Label, length+40), 3, 3
	to.Tick.Length = 4
	to.Min, to.Max = a.limits(to.Min, to.Max)
	most := min(max(int(length/20), 5), 8)
	var ticks plot.ConstantTicks
	switch {
	case a.Categories != nil:
		for i, name := range a.Categories {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: fitLines(to.Tick.Label, name, nameWidth)})
		}
	case a.Ticks != nil:
		for _, v := range a.Ticks {
			ticks = append(ticks, plot.Tick{Value: v, Label: strconv.FormatFloat(v, 'f', -1, 64)})
		}
	case a.Log:
		ticks = logTicks(to.Min, to.Max, most)
	default:
		ticks = linearTicks(to.Min, to.Max, most)
	}
	to.Tick.Marker = ticks
}

func fitLines(style text.Style, label string, width vg.Length) string {
	lines := strings.Split(label, "\n")
	for i, line := range lines {
		lines[i] = fit(style, line, width)
	}
	return strings.Join(lines, "\n")
}

// limits returns the range to draw, given that of the marks.
func (a Axis) limits(low, high float64) (float64, float64) {
	switch {
	case a.Categories != nil:
		return -0.5, float64(len(a.Categories)) - 0.5
	case a.Min < a.Max && (a.Min > 0 || !a.Log):
		return a.Min, a.Max
	case low > high: // nothing is drawn
		return 1, 10
	case a.Log:
		pad := max(math.Pow(high/low, 0.04), 1.02)
		return low / pad, high * pad
	}
	pad := 0.02 * (high - low)
	if pad <= 1e-12*math.Abs(high) {
		pad = max(math.Abs(high), 1) / 100
	}
	return low - pad, high + pad
}

// linearTicks returns at most so many intervals, with ticks at multiples of 1, 2 or 5.
func linearTicks(low, high float64, most int) []plot.Tick {
	rough := (high - low) / float64(most)
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= rough {
			step *= factor
			break
		}
	}
	format, digits := byte('f'), max(-int(math.Floor(math.Log10(step)+1e-9)), 0)
	if digits > 4 || step >= 1e6 {
		format, digits = 'g', 12
	}
	var ticks []plot.Tick
	for i := range 10 {
		if v := (math.Ceil(low/step) + float64(i)) * step; v <= high {
			ticks = append(ticks, plot.Tick{Value: v, Label: strconv.FormatFloat(v+0, format, digits, 64)})
		}
	}
	return ticks
}

// logTicks labels powers of ten, and more or fewer values as the range needs.
func logTicks(low, high float64, most int) []plot.Tick {
	decades := math.Log10(high / low)
	if decades < 0.8 {
		return linearTicks(low, high, most)
	}
	var ticks []plot.Tick
	every := int(decades/7) + 1
	for power := int(math.Floor(math.Log10(low))); power <= int(math.Ceil(math.Log10(high))); power++ {
		for digit := 1; digit <= 9; digit++ {
			v := float64(digit) * math.Pow10(power)
			tick := plot.Tick{Value: v}
			if digit == 1 && power%every == 0 || decades < 2.5 && (digit == 2 || digit == 5) {
				tick.Label = strconv.FormatFloat(v, 'f', max(-power, 0), 64)
				if low < 1e-4 || high > 1e6 {
					tick.Label = strconv.Itoa(digit) + "e" + strconv.Itoa(power)
				}
			}
			if v >= low && v <= high && (digit == 1 || decades < 5) {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
