package errormodel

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
	p.scores, p.wanted = p.scores[:0], false
	if len(readings) < manyReadings || len(m.classes) > 1 || m.data.Usual {
		return
	}
	*p = pieces{scores: p.scores, wanted: true, initialSD: m.initialSD}
	for k := range readings {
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
	for k := range piece { // package floats would move every subject's score to the heap
		piece[k] = score[k] - p.atCut[k]
	}
	piece[drift] += p.byShift * p.meanSteps * p.initialSD // X would take up a drift's mean
	p.scores = append(p.scores, piece)
	p.atCut, p.readings, p.byShift = *score, 0, 0
}
