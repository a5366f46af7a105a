package scenarios

import (
	"strings"

	"example.com/simstudy/estimator"
)

// Estimator is a way to fit a dataset.
type Estimator struct {
	Name, About string
	// New is called with an error law: a few times to check the estimator, and with a cell's
	// true law once for each worker. Only a known-error estimator should look at the law,
	// which is nil in the command fit unless the user gives one.
	New func(truth estimator.ErrorLaw) estimator.Estimator
	// NeedsRepeats, like NoBandwidth and Bands, stands in for the field of that name in
	// [estimator.Support], for an estimator that declares none. The catalog sets them for one that does.
	NeedsRepeats bool
	// Reference, if not nil, makes the estimator a measure of distance: each fit
	// is scored against this estimator's at the same bandwidth, not the truth.
	Reference   func(truth estimator.ErrorLaw) estimator.Estimator
	NoBandwidth bool
	// Bandwidth, if not zero, replaces [estimator.DefaultBandwidth].
	Bandwidth estimator.Bandwidth
	Bands     bool
	// Options are its own; see AllOptions.
	Options []Option
	// Check, if not nil, refuses a problem that it cannot fit, before any work.
	Check func(regression bool, b estimator.Bandwidth) error
	// ForCell, if not nil, takes the place of New in a simulation. It serves an estimator that must
	// know more of a cell than its error law, as another program must know the range that is scored.
	ForCell func(Cell) estimator.Estimator
	// OtherOption, if not nil, returns the option for a name that AllOptions lacks, or why there is none.
	OtherOption func(name string) (Option, error)

	// needsLaw reports that New hands the law on, to an estimator that must have it.
	needsLaw bool
}

// Supports returns what the estimator that New makes declares, with what the entry adds to that.
func (e Estimator) Supports() (s estimator.Support) {
	_ = checked(func() error {
		s = estimator.SupportOf(e.New(estimator.Normal{SD: 1})) // any law will do
		return nil
	})
	s.NeedsRepeats = s.NeedsRepeats || e.NeedsRepeats
	s.NeedsLaw = s.NeedsLaw || e.needsLaw
	s.NoBandwidth = s.NoBandwidth || e.NoBandwidth
	s.Bands = s.Bands || e.Bands
	return s
}

// declared returns e with the fields that stand in for its Support set from that.
func (e Estimator) declared() Estimator {
	s := e.Supports()
	e.NeedsRepeats, e.NoBandwidth, e.Bands = s.NeedsRepeats, s.NoBandwidth, s.Bands
	return e
}

// Always returns the New of an [Estimator] that sees the data only. Workers
// share e, so its Fit must be safe for concurrent use on different samples.
func Always(e estimator.Estimator) func(estimator.ErrorLaw) estimator.Estimator {
	return func(estimator.ErrorLaw) estimator.Estimator { return e }
}

// Estimator returns the estimator of that name, which may have options after a
// colon, or an error that lists the names.
func (c Catalog) Estimator(name string) (Estimator, error) {
	colon := strings.LastIndex(name, ":")
	if colon < 0 || index(c.Estimators, name) >= 0 {
		e, err := find("estimator", c.Estimators, name)
		return e.declared(), err
	}
	e, err := find("estimator", c.Estimators, name[:colon])
	if err != nil {
		return e, err
	}
	e, err = e.withOptions(name[colon+1:])
	return e.declared(), err
}
