package cli_test

import (
	"flag"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var adviceSeed = flag.Uint64("advice-seed", 1, "seed of the files on which remedies are followed")

// remedy is one piece of advice, with a file on which it is the right thing to do.
type remedy struct {
	name string
	file simulation
	// flags are those of the first fit. refused says that it must fail.
	flags   string
	refused bool
	// offer is a regular expression that the messages must match. Its groups are flags, which the second fit is given.
	offer string
	// The second fit loses the flags in drop. It gains those in add, which hold what only the user can know.
	drop, add string
	// edit, if not nil, changes the file before the second fit.
	edit func(*sheet)
	// miss is the distance from the truth, and the second fit's may be at most within.
	miss   miss
	within float64
}

// remedies is the whole table.
var remedies = slices.Concat(pileRemedies, valueRemedies, layoutRemedies, errorRemedies, methodRemedies)

// clearlyCloser is the most that may be left of a miss once a remedy has been followed.
const clearlyCloser = 0.8

func TestAdviceComesCloserToTheTruth(t *testing.T) {
	if testing.Short() {
		t.Skip("makes hundreds of fits")
	}
	t.Parallel()
	for _, r := range remedies {
		t.Run(r.name, func(t *testing.T) {
			t.Parallel()
			r.follow(t)
		})
	}
}

func (r remedy) follow(t *testing.T) {
	t.Helper()
	s := simulate(r.file)
	first := s.fit(t, r.flags)
	offered := regexp.MustCompile(r.offer).FindStringSubmatch(first.messages())
	if offered == nil || r.refused != (first.status != 0) {
		t.Fatalf("want the offer %q, and the status is %d after:\n%s", r.offer, first.status, first.said)
	}
	before := math.Inf(1)
	if !r.refused {
		before = r.miss(first, s)
	}

	if r.edit != nil {
		r.edit(s)
	}
	// No value that is offered holds a space or a quote, so this undoes the quoting as a shell would.
	taken := strings.ReplaceAll(strings.Join(offered[1:], " "), "'", "")
	flags := strings.Join([]string{strings.Replace(r.flags, r.drop, "", 1), taken, r.add}, " ")
	second := s.fit(t, flags)
	if second.status != 0 {
		t.Fatalf("after:\n%sthe flags %s are refused:\n%s", first.said, flags, second.said)
	}
	after := r.miss(second, s)
	t.Logf("the miss goes from %.3g to %.3g, and may be %g", before, after, r.within)
	if !(after < clearlyCloser*before && after <= r.within) {
		t.Errorf("%q does not help enough.\nWith %s:\n%sWith %s:\n%s", offered[0], r.flags, first.said, flags, second.said)
	}
}

// messages returns the warnings, any refusal and the notes, with single spaces between their words.
func (f *fitted) messages() string {
	return strings.Join(strings.Fields(f.said+f.shown), " ")
}
