package sampler

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// maxRepeats bounds N_j in a plan.
const maxRepeats = 10_000

// Plan says what share of the subjects is measured how often. Make one with
// [ParsePlan].
type Plan struct {
	parts []part // by increasing repeats
	// perVisit is the readings at each visit, or zero for a plan without visits.
	perVisit int
	// top, if not zero, is the share that is measured again for a high first reading.
	top float64
}

type part struct {
	repeats int
	share   float64
}

// Group is a number of subjects that are each measured equally often.
type Group struct{ Repeats, Subjects int }

// ParsePlan reads a plan in one of four forms:
//
//	2            so many repeats for every subject
//	1:0.7+3:0.3  repeats for shares of the subjects
//	2x3          two visits of three readings each
//	top:0.25     one reading each, and a second for the quarter whose first is highest
func ParsePlan(text string) (Plan, error) {
	parse := parseShares
	if strings.HasPrefix(strings.TrimSpace(text), "top") {
		parse = parseTop
	} else if strings.Contains(text, "x") {
		parse = parseVisits
	}
	p, err := parse(text)
	if err != nil {
		return Plan{}, fmt.Errorf("repeats %q: %w", text, err)
	}
	return p, nil
}

func parseTop(text string) (Plan, error) {
	share, _ := strings.CutPrefix(strings.TrimSpace(text), "top:")
	top, err := strconv.ParseFloat(strings.TrimSpace(share), 64)
	if err != nil || !(top > 0 && top < 1) {
		return Plan{}, errors.New("top takes a share above 0 and below 1, as in top:0.25")
	}
	return Plan{parts: []part{{1, 1 - top}, {2, top}}, top: top}, nil
}

func parseVisits(text string) (Plan, error) {
	first, second, _ := strings.Cut(text, "x")
	visits, errVisits := parseCount(first)
	readings, errReadings := parseCount(second)
	if err := cmp.Or(errVisits, errReadings); err != nil {
		return Plan{}, err
	} else if visits*readings > maxRepeats {
		return Plan{}, fmt.Errorf("that is over %d readings a subject", maxRepeats)
	}
	return Plan{parts: []part{{visits * readings, 1}}, perVisit: readings}, nil
}

func parseShares(text string) (Plan, error) {
	var p Plan
	total := 0.0
	for field := range strings.SplitSeq(text, "+") {
		next, err := parsePart(field)
		if err != nil {
			return Plan{}, err
		}
		if slices.ContainsFunc(p.parts, func(q part) bool { return q.repeats == next.repeats }) {
			return Plan{}, fmt.Errorf("%d appears twice", next.repeats)
		}
		p.parts = append(p.parts, next)
		total += next.share
	}
	if math.Abs(total-1) > 1e-6 {
		return Plan{}, fmt.Errorf("the shares add to %.7g, not 1", total)
	}
	slices.SortFunc(p.parts, func(a, b part) int { return a.repeats - b.repeats })
	return p, nil
}

func parseCount(text string) (int, error) {
	count, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil || count < 1 || count > maxRepeats {
		return 0, fmt.Errorf("%q is not a whole number from 1 to %d (write 2, 1:0.7+3:0.3, 2x3 or top:0.25)", text, maxRepeats)
	}
	return count, nil
}

func parsePart(field string) (part, error) {
	count, share, mixed := strings.Cut(field, ":")
	repeats, err := parseCount(count)
	if err != nil {
		return part{}, err
	}
	p := part{repeats, 1}
	if mixed {
		p.share, err = strconv.ParseFloat(strings.TrimSpace(share), 64)
		if err != nil || !(p.share > 0 && p.share <= 1) {
			return part{}, fmt.Errorf("the share %q is not above 0 and at most 1", share)
		}
	}
	return p, nil
}

// String returns the plan in one spelling, whichever way it was written.
func (p Plan) String() string {
	switch {
	case p.top > 0:
		return fmt.Sprintf("top:%g", p.top)
	case p.perVisit > 0:
		return fmt.Sprintf("%dx%d", p.parts[0].repeats/p.perVisit, p.perVisit)
	case len(p.parts) == 1:
		return strconv.Itoa(p.parts[0].repeats)
	}
	fields := make([]string, len(p.parts))
	for i, q := range p.parts {
		fields[i] = fmt.Sprintf("%d:%g", q.repeats, q.share)
	}
	return strings.Join(fields, "+")
}

// AppendGroups divides subjects among the plan's parts, most repeats first. The
// counts are not random: cumulative shares are rounded to the nearest subject.
func (p Plan) AppendGroups(dst []Group, subjects int) []Group {
	placed, share := 0, 0.0
	for i := len(p.parts) - 1; i >= 0; i-- {
		share += p.parts[i].share
		upTo := min(int(math.Round(share*float64(subjects))), subjects)
		if i == 0 {
			upTo = subjects
		}
		if upTo > placed {
			dst = append(dst, Group{p.parts[i].repeats, upTo - placed})
		}
		placed = upTo
	}
	return dst
}

// Measurements returns M, the number of measurements made on so many subjects.
func (p Plan) Measurements(subjects int) int { return measurements(p.AppendGroups(nil, subjects)) }

// Visits returns the visits that each subject makes, and false for a plan
// without visits, in which all of a subject's repeats are one visit.
func (p Plan) Visits() (visits int, planned bool) {
	if p.perVisit == 0 {
		return 1, false
	}
	return p.parts[0].repeats / p.perVisit, true
}

// Selective reports a plan that measures again those whose first reading is highest.
func (p Plan) Selective() bool { return p.top > 0 }

// Pairs returns N, the number of pairs of repeats among so many subjects. With
// visits, a repeat is a visit.
func (p Plan) Pairs(subjects int) int {
	total := 0
	for _, g := range p.AppendGroups(nil, subjects) {
		repeats := g.Repeats / max(p.perVisit, 1)
		total += g.Subjects * repeats * (repeats - 1) / 2
	}
	return total
}

func measurements(groups []Group) int {
	total := 0
	for _, g := range groups {
		total += g.Subjects * g.Repeats
	}
	return total
}
