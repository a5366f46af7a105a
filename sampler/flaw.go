package sampler

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// Flaw is a way in which real repeats depart from the paper's model. In the
// definitions of flaws, σ is [Model.ErrorSD], and z is X standardised and held
// within ±2.
type Flaw interface {
	// Effect returns what the flaw does to the datasets of m, or why it cannot
	// apply to them. It must not depend on m's subjects or plan.
	Effect(m Model) (Effect, error)
}

// Effect alters a dataset after it is drawn.
type Effect struct {
	Stage Stage
	// Apply changes the values of d's W and Y, and may call d.Censor. It must
	// draw only from r, and is called from several goroutines at once.
	Apply func(d *Dataset, r *rand.Rand)
}

// Stage says when an effect takes place. Within a stage, flaws act in the order given.
type Stage int

// The stages, in order.
const (
	// OnError is for a change to the random error, W − X, or to the response.
	OnError Stage = iota
	// OnReading is for a systematic change to what the instrument reads.
	OnReading
	// OnRecord is for what is lost as a reading is written down.
	OnRecord
)

// onDraw comes before them all. It is for a flaw that is defined on independent errors.
const onDraw = OnError - 1

// WithFlaws returns the model with those flaws, in place of any it had. Call it
// last: the flaws take their sizes from X, NSR and the response as they are now.
func (m Model) WithFlaws(flaws ...Flaw) (Model, error) {
	m.flaws, m.effects = slices.Clone(flaws), nil
	for _, f := range flaws {
		e, err := f.Effect(m)
		if err != nil {
			return m, err
		} else if e.Apply == nil {
			return m, fmt.Errorf("the effect of %T has no Apply", f)
		}
		m.effects = append(m.effects, e)
	}
	slices.SortStableFunc(m.effects, func(a, b Effect) int { return int(a.Stage - b.Stage) })
	return m, nil
}

// eachReading returns the effect that replaces every reading w, of a true value x.
func eachReading(stage Stage, change func(w, x float64, r *rand.Rand) float64) Effect {
	return Effect{stage, func(d *Dataset, r *rand.Rand) {
		for j, readings := range d.W {
			for k, w := range readings {
				readings[k] = change(w, d.X[j], r)
			}
		}
	}}
}

func within(what string, v, low, high float64) error {
	if !(v >= low && v <= high) {
		return fmt.Errorf("%s must be from %g to %g, not %g", what, low, high, v)
	}
	return nil
}

// roundTo returns the multiple of unit that is nearest to w, or w for a unit too fine to matter.
func roundTo(w, unit float64) float64 {
	if multiple := math.Round(w / unit); math.Abs(multiple) < 1<<53 {
		return multiple*unit + 0 // −0 is 0
	}
	return w
}

// needError refuses a model without error, for a flaw that would do nothing to it.
func needError(m Model) error {
	if m.NSR == 0 {
		return errors.New("its size is set by the error's, and with nsr 0 there is no error")
	}
	return nil
}
