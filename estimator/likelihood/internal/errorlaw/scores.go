package errorlaw

import "example.com/simstudy/internal/numeric/vec"

// Scores are the derivatives of a reading's log-likelihood: by a shift of the
// reading, by the log of the SD, and by the fields of a [Mixture].
type Scores struct{ Shift, logSD, Tails, Skew, LogShare, LogSize float64 }

// tabulateScores works out the scores at the nodes, and the derivatives of the cumulative distribution.
func (l *Law) tabulateScores() {
	by := &l.densityBy
	vec.Log(l.logDensity[:], l.density[:])
	for i, z := range nodes {
		before, after := max(i-1, 0), min(i+1, lastNode)
		slope := (l.logDensity[after] - l.logDensity[before]) / (nodes[after] - nodes[before])
		reciprocal := 1 / l.density[i]
		l.scores[i] = Scores{
			Shift:    slope,
			logSD:    -1 - z*slope,
			Tails:    by.tails[i] * reciprocal,
			Skew:     by.skew[i] * reciprocal,
			LogShare: by.logShare[i] * reciprocal,
			LogSize:  by.logSize[i] * reciprocal,
		}
	}
	l.cumulativeBy.tails.setIntegral(&by.tails)
	l.cumulativeBy.skew.setIntegral(&by.skew)
	l.cumulativeBy.logShare.setIntegral(&by.logShare)
	l.cumulativeBy.logSize.setIntegral(&by.logSize)
}

// MeanScores returns those of an exact reading, averaged over bins with the given masses. The shift
// is in the reading's units. The SD may differ from bin to bin, so each bin's part of its score is added to byLogSD instead.
func (l *Law) MeanScores(byLogSD, mass, positions, precision []float64) Scores {
	byLogSD, mass, precision = byLogSD[:len(positions)], mass[:len(positions)], precision[:len(positions)]
	var shift, tails, skew, logShare, logSize float64 // unlike fields, these stay in registers
	for i, position := range positions {
		// The bin's mass is divided between the nodes a and b on either side.
		node, fraction := split(position)
		pair := (*[2]Scores)(l.scores[node:])
		a, b := &pair[0], &pair[1]
		massB := mass[i] * fraction
		massA := mass[i] - massB
		tails += massA*a.Tails + massB*b.Tails
		skew += massA*a.Skew + massB*b.Skew
		logShare += massA*a.LogShare + massB*b.LogShare
		logSize += massA*a.LogSize + massB*b.LogSize
		shift += (massA*a.Shift + massB*b.Shift) * precision[i]
		byLogSD[i] += massA*a.logSD + massB*b.logSD
	}
	return Scores{Shift: shift, Tails: tails, Skew: skew, LogShare: logShare, LogSize: logSize}
}

// MeanIntervalScores is MeanScores for a reading that stands for the intervals.
func (l *Law) MeanIntervalScores(byLogSD, mass []float64, intervals []Interval, x, precision []float64) (mean Scores) {
	for i, p := range mass {
		var s Scores
		reciprocal := 1 / l.Probability(intervals, x[i], precision[i])
		for _, in := range intervals {
			l.addEnd(&s, in.Chance*reciprocal, (in.High-x[i])*precision[i])
			l.addEnd(&s, -in.Chance*reciprocal, (in.Low-x[i])*precision[i])
		}
		byLogSD[i] += p * s.logSD
		mean.Shift += p * s.Shift * precision[i]
		mean.Tails += p * s.Tails
		mean.Skew += p * s.Skew
		mean.LogShare += p * s.LogShare
		mean.LogSize += p * s.LogSize
	}
	return mean
}

// addEnd adds to s the derivatives of the cumulative distribution at z, times the weight.
func (l *Law) addEnd(s *Scores, weight, z float64) {
	node, fraction := locate(z)
	if node == 0 || node == lastNode-1 { // a limit has no other end
		return
	}
	density := weight * l.density.at(node, fraction)
	s.Shift += density
	s.logSD -= z * density
	s.Tails += weight * l.cumulativeBy.tails.at(node, fraction)
	s.Skew += weight * l.cumulativeBy.skew.at(node, fraction)
	s.LogShare += weight * l.cumulativeBy.logShare.at(node, fraction)
	s.LogSize += weight * l.cumulativeBy.logSize.at(node, fraction)
}
