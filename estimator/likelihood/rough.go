package likelihood

import (
	"math"
	"slices"

	"example.com/simstudy/internal/numeric/stats"
)

// rough is a first estimate of the error, from which the grid is laid and the search starts.
type rough struct {
	// sd is that of a reading's whole error, and within its part that a visit does not share.
	sd, within float64
	kurtosis   float64
	// outliers is the share of errors that seem to be.
	outliers float64
	// separable reports visits that show how the error divides.
	separable bool
	// power is that of the height above the lowest reading to which the SD seems proportional.
	power float64
	// known reports an error that was given.
	known bool
}

// typicalErrorSD returns the lower quartile of the subjects' known SDs, in standard units.
func typicalErrorSD(d *data) float64 { return stats.Sort(d.ErrorSD).Quantile(0.25) / d.scale }

// roughError works from the differences between each subject's successive readings, in their own units.
// The SD is infinite if there are none.
func roughError(d *data, subjects []subject) rough {
	var across, inside []float64
	for _, s := range subjects {
		j := s.index
		for k := 1; k < len(d.W[j]); k++ {
			switch difference := math.Abs(d.W[j][k]-d.W[j][k-1]) / math.Sqrt2; {
			case d.isCensored(j, k) && d.isCensored(j, k-1):
			case d.Visits != nil && d.Visits[j][k] == d.Visits[j][k-1]:
				inside = append(inside, difference)
			default:
				across = append(across, difference)
			}
		}
	}
	if len(across) == 0 {
		across, inside = inside, nil
	}
	r := trimmedMoments(across)
	if r.within, r.separable = r.sd, len(inside) > 0; r.separable {
		r.within = min(trimmedMoments(inside).sd, r.sd)
	}
	return r
}

// in returns r in units of that scale.
func (r rough) in(scale float64) rough {
	r.sd, r.within = r.sd/scale, r.within/scale
	return r
}

// roughAmounts is for amounts, whose error often grows with them so much that no one SD is a fair start.
// If the thirds of the subjects show that, it returns the middle one's error, with a power.
func roughAmounts(d *data) rough {
	var thirds [3]rough
	for i := range thirds {
		thirds[i] = roughError(d, d.subjects[i*len(d.subjects)/3:(i+1)*len(d.subjects)/3]).in(d.scale)
	}
	r := thirds[1]
	r.power = math.Log(thirds[2].sd/thirds[0].sd) / (d.sdTermsAt(d.levelAt(5.0/6)).height - d.sdTermsAt(d.levelAt(1.0/6)).height)
	if !(r.power > 0.3 && r.power < math.Inf(1) && r.sd < math.Inf(1)) || r.separable != d.rough.separable {
		return d.rough
	}
	r.power = min(r.power, 1)
	return r
}

// trimmedMoments leaves out sizes over four times their 80% quantile, which is five SDs of a normal error.
func trimmedMoments(sizes []float64) (r rough) {
	if len(sizes) == 0 {
		return rough{sd: math.Inf(1), kurtosis: 3}
	}
	slices.Sort(sizes)
	limit := 4.001 * stats.Sorted(sizes).Quantile(0.8) // so that rounded readings do not fall on it
	var count, squares, fourths float64
	for _, v := range sizes {
		if v <= limit || limit == 0 {
			count, squares, fourths = count+1, squares+v*v, fourths+v*v*v*v
		}
	}
	r = rough{sd: math.Sqrt(squares / count), kurtosis: 3, outliers: 1 - count/float64(len(sizes))}
	if squares > 0 { // a difference has half the excess kurtosis of an error
		r.kurtosis = 3 + 2*(fourths*count/(squares*squares)-3)
	}
	return r
}
