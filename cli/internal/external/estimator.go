package external

import (
	"errors"
	"fmt"
	"slices"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/estimand"
)

// offeredColumns are those that a program is sent.
var offeredColumns = []estimator.Column{estimator.Weights, estimator.Visits, estimator.Censored, estimator.CensoredAbove, estimator.Raters}

// Setting is what a program's fits depend on, beside the data and the options.
type Setting struct {
	// Points are where a regression is asked for, equally spaced. Nil means over [0, 1], where a named curve is scored.
	Points []float64
	// ErrorSD and ErrorLaw are the truth about one reading's error, for a program that asks. ErrorLaw is empty if it is not known.
	ErrorSD  float64
	ErrorLaw string
	// Cell is the ID of a simulation's cell, for the log.
	Cell string
}

// Estimator is a program as an [estimator.Estimator]. Workers may share it.
type Estimator struct {
	program *Program
	setting *Setting
	options []argument
	// told reports a command that has asked for the truth about the error.
	told bool
}

// Estimator returns the program's estimator without options, in the program's own Setting.
func (p *Program) Estimator() Estimator { return Estimator{program: p, setting: &p.Setting} }

// AsksForTruth reports a function that names the error's SD or law among its arguments. That is known once it has started.
func (p *Program) AsksForTruth() bool {
	s := p.signature.Load()
	return s != nil && (s.names(errorSD) || s.names(errorLaw))
}

// Supports implements [estimator.Supporter]. It lists the columns that the program is offered, since only a reply shows which it takes up.
func (e Estimator) Supports() estimator.Support {
	support := estimator.Support{Columns: slices.Clone(offeredColumns), NoBandwidth: true, Bands: true, NeedsLaw: e.told}
	if s := e.program.signature.Load(); s != nil {
		support.NeedsLaw = slices.Contains(s.Required, errorSD) || slices.Contains(s.Required, errorLaw)
		if !s.takes("y") {
			support.Estimands = []estimator.Estimand{estimator.Density}
		}
	}
	return support
}

// request is what one fit asks of a program. It must hold nothing that depends on
// the truth but through the data, unless the program has asked for it.
type request struct {
	data     estimator.Data
	x        []float64
	seed     int32
	estimand *estimand.Estimand
}

// Fit implements [estimator.Estimator]. The program chooses its own bandwidth, if any.
//
// It is asked for equally spaced points, and the estimate interpolates between them.
// The points at which a density is scored would give the true one's support away.
func (e Estimator) Fit(s *estimator.Sample, _ estimator.Bandwidth) (estimator.Estimate, error) {
	d := s.Data()
	r := request{data: d, x: e.setting.Points, seed: s.Rand().Int32(), estimand: estimand.All[d.Problem().Estimand]}
	if r.estimand.Distribution {
		r.x = densityPoints(d.W)
	} else if r.x == nil {
		r.x = curvePoints(0, 1)
	}
	answer, err := e.ask(r)
	if err != nil {
		return nil, err
	}
	fitted := &estimate{e, r, answer}
	if err := fitted.followRipples(); err != nil {
		return nil, err
	}
	if len(fitted.reply.Low) > 0 {
		return banded{fitted}, nil
	}
	return fitted, nil
}

// ask makes one fit.
func (e Estimator) ask(r request) (reply, error) {
	s, err := e.program.describe()
	if err != nil {
		e.program.Abort(err)
		return reply{}, err
	}
	m := message{task: callFit, seed: r.seed, arguments: e.offer(r), values: len(r.x), heading: fmt.Sprint("a fit with the seed ", r.seed)}
	for _, w := range r.data.W {
		m.sizes = append(m.sizes, len(w))
	}
	if e.setting.Cell != "" {
		m.heading += ", in the cell " + e.setting.Cell
	}
	if s != nil {
		m.arguments, m.unnamed = s.pick(m.arguments), s.unnamed()
	}
	return e.program.call(m, func(answer *reply) error {
		if s != nil { // a function uses what it is given
			for _, a := range m.arguments {
				answer.Used = append(answer.Used, a.name)
			}
		}
		return e.check(r, *answer)
	})
}

// offer returns all the arguments that a fit could have. A command gets them all, and a function those that it takes.
func (e Estimator) offer(r request) []argument {
	all := []argument{{"w", readings(r.data.W)}, {"y", vector(r.data.Y)}, {"x", vector(r.x)}, {"seed", whole(r.seed)}}
	for name, field := range r.data.Fields() {
		if slices.Contains(offeredColumns, name) {
			all = append(all, argument{name.String(), column{field, len(r.data.W)}})
		}
	}
	if e.setting.ErrorLaw != "" && (e.told || e.program.language != nil) {
		all = append(all, argument{errorSD, number(e.setting.ErrorSD)}, argument{errorLaw, text(e.setting.ErrorLaw)})
	}
	return append(all, e.options...)
}

// check says what is wrong with the reply to a request, if anything. Weights or an option that went unused would give a wrong result in silence.
func (e Estimator) check(asked request, r reply) error {
	if err := r.failure(); err != nil {
		return err
	}
	if asked.data.Weights != nil && !r.uses(estimator.Weights.String()) {
		return errors.New(`it does not use the weights: give its function an argument weights, or have a command reply with "used": ["weights"]`)
	}
	for _, option := range e.options {
		if !r.uses(option.name) {
			return fmt.Errorf(`it does not use the option %s: have the command reply with "used": [%[1]q]`, option.name)
		}
	}
	return r.checkEstimate(asked.x)
}
