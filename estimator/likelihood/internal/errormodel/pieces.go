package errormodel

import "gonum.org/v1/gonum/floats"

// The information is estimated by the outer products of independent scores. A few subjects with very many readings give too few
// of those, and far from the maximum each is mostly its own mean, which makes every step too short. But so
// many readings all but fix X, and are then independent. So such a subject's score is taken in pieces.

// manyReadings are enough to be taken in pieces, each of at least pieceReadings.
const manyReadings, pieceReadings = 32, 4

// pieces cuts the score of the loaded subject as it is summed.
type pieces struct {
	scores []Parameters
	// wanted is set for a subject who is to be cut.
	wanted bool
	// meanSteps is that of its readings, and initialSD the unit of the drift.
	meanSteps, initialSD float64

	// These are the score at the last cut, and the number and the total shiftScore of the readings since.
	atCut    Parameters
	readings int
	byShift  float64
}

// startPieces is for a subject who is about to be scored. One of several classes is not cut, since its readings share their class.
func (m *Model) startPieces() {
	readings, p := m.subject.readings, &m.subject.pieces
	*p = pieces{scores: p.scores[:0], wanted: len(readings) >= manyReadings && len(m.classes) == 1 && !m.data.Usual, initialSD: m.initialSD}
	for k := 0; k < len(readings) && p.wanted; k++ {
		p.meanSteps += readings[k].steps / float64(len(readings))
	}
}

// add is told of readings that have just been scored, and of the subject's score so far. It cuts a piece once there are enough.
func (p *pieces) add(score *Parameters, readings []reading) {
	if !p.wanted {
		return
	}
	p.readings += len(readings)
	for k := range readings {
		p.byShift += readings[k].shiftScore
	}
	if p.readings < pieceReadings {
		return
	}
	var piece Parameters
	floats.SubTo(piece[:], score[:], p.atCut[:])
	piece[drift] += p.byShift * p.meanSteps * p.initialSD // X would take up a drift's mean
	p.scores = append(p.scores, piece)
	p.atCut, p.readings, p.byShift = *score, 0, 0
}
