package estimator

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/simstudy/internal/estimand"
)

// Bandwidth is a bandwidth or a rule for choosing one. The zero value stands for
// [DefaultBandwidth].
type Bandwidth struct {
	rule rule
	h    float64
}

// rule chooses a bandwidth from the data. Each has a file, and a line in rules.
type rule interface {
	name() string
	// choose returns the bandwidth in standard units, or the NaN of d.fail.
	choose(d *deconvolution) float64
}

var rules = []Bandwidth{PlugIn(), CrossValidation(), BinnedCrossValidation(), Bootstrap(), SIMEX()}

// Rules returns the rules that [ParseBandwidth] knows.
func Rules() []Bandwidth { return append([]Bandwidth{}, rules...) }

// DefaultBandwidth returns the paper's choice: [PlugIn] for a density and
// [CrossValidation] for a regression.
func DefaultBandwidth(regression bool) Bandwidth {
	b, _ := ParseBandwidth(estimand.For(regression).DefaultRule) // it is one of the rules
	return b
}

// Fixed is the bandwidth h, in the units of X. The paper's kernel has standard
// deviation √6·h.
func Fixed(h float64) Bandwidth { return Bandwidth{fixedRule{}, h} }

// SameBandwidth fixes the bandwidth at e's, for fitting again. If e has none, it is the zero value.
func SameBandwidth(e Estimate) Bandwidth {
	if h := e.Bandwidth(); !math.IsNaN(h) {
		return Fixed(h)
	}
	return Bandwidth{}
}

// fixedRule marks a Bandwidth that holds a number, and has nothing to choose.
type fixedRule struct{ rule }

// ParseBandwidth reads the name of one of the [Rules], or a positive number.
func ParseBandwidth(text string) (Bandwidth, error) {
	for _, b := range rules {
		if text == b.String() {
			return b, nil
		}
	}
	if h, err := strconv.ParseFloat(text, 64); err == nil && finite(h) && h > 0 {
		return Fixed(h), nil
	}
	var names []string
	for _, b := range rules {
		names = append(names, b.String())
	}
	return Bandwidth{}, fmt.Errorf("bandwidth %q is not %s or a positive number", text, strings.Join(names, ", "))
}

// Value returns the number given to [Fixed], and false for a rule.
func (b Bandwidth) Value() (h float64, fixed bool) { return b.h, b.rule == fixedRule{} }

func (b Bandwidth) String() string {
	switch h, fixed := b.Value(); {
	case fixed:
		return strconv.FormatFloat(h, 'g', -1, 64)
	case b.rule == nil:
		return "default"
	}
	return b.rule.name()
}

// Check says why the rule cannot serve a regression, or a density, if it cannot.
func (b Bandwidth) Check(regression bool) error {
	asked := estimand.For(regression).Kind
	if limited, ok := b.rule.(interface{ only() Estimand }); ok && limited.only() != asked {
		return fmt.Errorf("the %s bandwidth is for a %s, not a %s", b, limited.only(), asked)
	}
	return nil
}

// orDefault replaces the zero value by the rule that it stands for on s.
func (b Bandwidth) orDefault(s *Sample) Bandwidth {
	if b.rule == nil {
		return DefaultBandwidth(s.regression())
	}
	return b
}

// choose gives d its bandwidth.
func (d *deconvolution) choose(b Bandwidth) error {
	s := d.sample
	if h, fixed := b.Value(); fixed {
		if !finite(h) || h <= 0 {
			return fmt.Errorf("the bandwidth must be positive, not %g", h)
		}
		d.h, d.given = h/d.unit(), h
		return nil
	}
	if err := b.Check(s.regression()); err != nil {
		return err
	}
	d.h = max(b.orDefault(s).rule.choose(d), s.leastBandwidth())
	d.given = d.h * d.unit()
	if d.err == nil && !finite(d.h) {
		return errors.New("the bandwidth criterion has no finite minimum; give a bandwidth")
	}
	return d.err
}
