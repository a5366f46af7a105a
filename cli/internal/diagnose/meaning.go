package diagnose

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/formula"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/shell"
)

// A pile may be a limit, a real zero, or a code for a missing value, and the wrong remedy does more harm than
// none. The evidence is where it lies, any gap beside it, and what else its subjects read. A limit's
// subjects read near the limit, while those of a code or of a real zero are much like the rest.

// piledUp reports a pile, with the remedy for each meaning that the evidence leaves open, the likeliest first.
func (r *record) piledUp(p *pile) *finding {
	value := readings.Written(p.Value)
	f := &finding{cause: fmt.Sprintf("%s are exactly %s (the first on %s)", texttable.Counted(p.total, "reading"), value, p.firstPlace)}
	asMissing := "if that means missing, give " + shell.Join("--missing", value)
	if p.side == readings.Exact {
		f.cause += ", far more than have any value nearby"
		f.remedy = asMissing + "; " + r.remedyInside(p)
		return f
	}

	asLimit := "if it is a limit, give " + readings.LimitFlag(value, p.side, r.limitOf(p))
	if p.gap > 0 {
		asLimit += ", or the true limit if that differs"
	}
	isZero, pairing := p.Value == 0 && p.side == readings.Under, r.pairingOf(p)
	var remedies []string
	switch {
	case pairing == unlikeLimit:
		f.cause += ", and their subjects' other readings are much like the rest, so they hardly seem a limit"
		remedies = []string{asMissing, asLimit}
	case p.gap > 0:
		f.cause += fmt.Sprintf(", and the next is %s, as if they were filled in for readings %s a limit", readings.Written(p.next), beyond[p.side])
		remedies = []string{asLimit}
		if pairing == unpaired {
			remedies = append(remedies, asMissing)
		}
	default:
		f.cause += fmt.Sprintf(", the %s value, as if cut off at a limit, which makes a false peak", extreme[p.side])
		remedies = []string{asLimit}
		if isZero && !r.areAmounts() { // so little else is near
			remedies = []string{asMissing, asLimit}
		}
		f.modelled = func(found *likelihood.Findings) bool {
			return p.side == readings.Under && found.Floor != nil || p.side == readings.Over && found.Ceiling != nil
		}
	}
	if isZero {
		f.positive, f.needsTrust = true, true
		place := len(remedies)
		if r.areAmounts() {
			place = 0
		}
		remedies = slices.Insert(remedies, place, "if they are real, as when a food is not eaten every day, give --usual")
	}
	f.remedy = strings.Join(remedies, "; ")
	return f
}

var (
	beyond  = [...]string{readings.Under: "under", readings.Over: "over"}
	extreme = [...]string{readings.Under: "lowest", readings.Over: "highest"}
)

// remedyInside is for a pile between other readings. It may have been filled in for the limit of one batch.
func (r *record) remedyInside(p *pile) string {
	if p.Value <= 0 {
		return "if they are real, keep them, and distrust the peak there"
	}
	return "if it was filled in for a detection limit, give that, as in " + readings.LimitFlag(readings.Written(p.Value), readings.Under, 2*p.Value)
}

// areAmounts reports that the readings above zero spread a good way towards it, as intakes do and blood pressures do not.
func (r *record) areAmounts() bool {
	const mostRatio = 0.5 // of their lowest tenth to their median
	positive := r.sorted[int(r.tallies[0].Count):]
	return positive.Quantile(0.1) < mostRatio*positive.Median()
}

// hasRealZeros reports amounts with a pile of zeros that is no limit.
func (r *record) hasRealZeros() bool {
	atZero := func(p *pile) bool { return p.Value == 0 && p.side == readings.Under }
	return slices.ContainsFunc(r.piles, atZero) && r.areAmounts() && recording.ZerosPairHigh(r.subjects)
}

// limitOf returns the limit that a pile at an end seems to stand for. Beyond a gap that is
// the next reading, unless √2 or 2 times the pile is just under it, since laboratories fill in those.
func (r *record) limitOf(p *pile) float64 {
	const near, digits = 0.9, 2
	if p.gap == 0 {
		return p.Value
	}
	for _, factor := range []float64{math.Sqrt2, 2} {
		if limit := formula.Round(factor*p.Value, digits); p.side == readings.Under && limit <= p.next && limit > near*p.next {
			return limit
		}
	}
	return p.next
}

// pairing is what the other readings of a pile's subjects suggest.
type pairing int

const (
	unpaired pairing = iota // there are too few to tell
	likeLimit
	unlikeLimit
)

// pairingOf compares the other readings of a pile's subjects with those of the rest. Zeros are compared by
// their means, as the likelihood estimator does. Any other pile goes by the mean rank, which is a half for a code.
func (r *record) pairingOf(p *pile) pairing {
	const fewest, nearEnd = 5, 0.35
	if p.Value == 0 && p.side == readings.Under && recording.ZerosPairHigh(r.subjects) {
		return unlikeLimit
	}
	var ranks []float64 // of the readings beside one of the pile's, from its end, and with the pile's own at zero
	for _, w := range r.subjects {
		first := slices.Index(w, p.Value)
		for k := 0; k < len(w) && first >= 0; k++ {
			if k != first {
				ranks = append(ranks, r.rankFrom(p.side, w[k]))
			}
		}
	}
	switch {
	case len(ranks) < fewest:
		return unpaired
	case p.gap == 0 || stat.Mean(ranks, nil) < nearEnd: // readings that crowd against it speak for a limit too
		return likeLimit
	case p.Value == 0:
		return unpaired
	}
	return unlikeLimit
}

// rankFrom returns the share of the readings that are nearer than w to that end.
func (r *record) rankFrom(side readings.Side, w float64) float64 {
	below, _ := slices.BinarySearch(r.sorted, w)
	if side == readings.Over {
		upTo, _ := slices.BinarySearch(r.sorted, math.Nextafter(w, math.Inf(1)))
		below = len(r.sorted) - upTo
	}
	return float64(below) / float64(len(r.sorted))
}
