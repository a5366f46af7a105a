package external

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"example.com/simstudy/estimator"
	"example.com/simstudy/score"
)

// estimate is a reply, with what was asked.
type estimate struct {
	method  Estimator
	request request
	reply   reply
}

// Supports narrows the program's columns to those that its reply has used.
func (e *estimate) Supports() estimator.Support {
	s := e.method.Supports()
	s.Columns = slices.DeleteFunc(s.Columns, func(c estimator.Column) bool { return !e.reply.uses(c.String()) })
	return s
}

// Flag implements [estimator.Flagged], with the program's warnings.
func (e *estimate) Flag() string { return strings.TrimSpace(strings.Join(e.reply.Warning, "; ")) }

// StartingTime is the part of the fit's time that went to starting a process, which a run leaves out of the estimator's.
func (e *estimate) StartingTime() time.Duration { return e.reply.starting }

func (e *estimate) Bandwidth() float64 {
	if len(e.reply.Bandwidth) == 0 {
		return math.NaN()
	}
	return e.reply.Bandwidth[0]
}

func (e *estimate) Interval() (low, high, lost float64) {
	low, high = e.span()
	return low, high, ripples(e.reply.Estimate) * (high - low) / float64(len(e.request.x)-1)
}

func (e *estimate) span() (low, high float64) {
	return e.request.x[0], e.request.x[len(e.request.x)-1]
}

func (e *estimate) Eval(dst, x []float64) error {
	return e.read(dst, x, func(r reply) numbers { return r.Estimate })
}

// read sets dst to one of the reply's curves at x. Beyond the request's points a density is zero, and a regression is asked for again.
func (e *estimate) read(dst, x []float64, curve func(reply) numbers) error {
	low, high := e.span()
	slack := 1e-9 * (high - low) // for rounding
	beyond := func(v float64) bool { return !(v >= low-slack && v <= high+slack) }
	if !e.request.estimand.Distribution && slices.ContainsFunc(x, beyond) {
		again := e.request
		again.x = x
		answer, err := e.method.ask(again)
		copy(dst, curve(answer))
		if err != nil {
			return err
		}
		return curve(answer).check("the second reply", x)
	}
	values := curve(e.reply)
	for i, v := range x {
		dst[i] = 0
		if !beyond(v) {
			dst[i] = interpolate(values, (v-low)/(high-low)*float64(len(values)-1))
		}
	}
	return nil
}

// interpolate returns the cubic through the four values nearest to a position. Beside a jump
// that overshoots, so it is not let below zero where none of them is.
func interpolate(values []float64, position float64) float64 {
	if nearest := math.Round(position); math.Abs(position-nearest) < 1e-9 || len(values) < 4 {
		return values[int(nearest)]
	}
	first := min(max(int(position)-1, 0), len(values)-4)
	v, t := values[first:first+4], position-float64(first)
	cubic := t*(t-3)*((t-2)*v[1]-(t-1)*v[2])/2 + (t-1)*(t-2)*(t*v[3]-(t-3)*v[0])/6
	if cubic < 0 && slices.Min(v) >= 0 {
		return 0
	}
	return cubic
}

// banded is an estimate whose reply had low and high.
type banded struct{ *estimate }

func (e banded) Band(low, high, x []float64, level float64) error {
	if level != score.Level {
		return fmt.Errorf("the band of %s is taken to have the level %g, so it cannot give %g: drop --level", e.method.program.Name, score.Level, level)
	}
	if err := e.read(low, x, func(r reply) numbers { return r.Low }); err != nil {
		return err
	}
	err := e.read(high, x, func(r reply) numbers { return r.High })
	for i := range x {
		high[i] = max(high[i], low[i]) // the cubics may cross where the band closes
	}
	return err
}
