package estimator_test

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/simstudy/internal/numeric/stats"
)

// The helpers here hold a contest to the ratios that the docs claim, which they read from the docs.

// standardErrors is how far above a claim an estimate may lie. Chance takes it further about once in 700 times.
const standardErrors = 3

// claim is a ratio as the docs give it, to two decimal places.
type claim float64

// claimIn returns the last ratio in a text, which is the top of a range such as "0.69 to 0.70".
func claimIn(t *testing.T, text string) claim {
	t.Helper()
	ratios := regexp.MustCompile(`\b\d\.\d\d\b`).FindAllString(text, -1)
	if ratios == nil {
		t.Fatalf("there is no ratio in %q", text)
	}
	value, _ := strconv.ParseFloat(ratios[len(ratios)-1], 64) // the pattern admits only numbers
	return claim(value)
}

// inDocs returns the groups of a pattern's first match in a page of the docs.
func inDocs(t *testing.T, page, pattern string) []string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("..", "docs", page))
	if err != nil {
		t.Fatal(err)
	}
	match := regexp.MustCompile(pattern).FindStringSubmatch(string(text))
	if match == nil {
		t.Fatalf("nothing in %s matches %s", page, pattern)
	}
	return match[1:]
}

// rowInDocs returns the other fields of the first row of a table whose label begins so.
func rowInDocs(t *testing.T, page, label string) []string {
	t.Helper()
	rest := inDocs(t, page, `(?m)^\| `+regexp.QuoteMeta(label)+`[^|]*\|(.*)\|$`)[0]
	return strings.Split(rest, "|")
}

// hold fails if an estimate from so many datasets a cell exceeds the claim by more than rounding and chance allow.
// The claim has a Monte Carlo error too, whose variance is datasets/fullSize times the estimate's.
func (c claim) hold(t *testing.T, what string, estimate stats.Ratio, datasets int) {
	t.Helper()
	const rounding = 0.005
	logSE := estimate.LogSE * math.Sqrt(1+float64(datasets)/fullSize)
	limit := (float64(c) + rounding) * math.Exp(standardErrors*logSE)
	report := t.Logf
	if !(estimate.Value <= limit) {
		report = t.Errorf
	}
	report("%s: %.3f ± %.3f on %d datasets; the docs claim %.2f, and the limit is %.3f",
		what, estimate.Value, estimate.Value*estimate.LogSE, datasets, c, limit)
}

// holdMean holds the geometric mean of the duels' ratios of medians to the claim.
// The duels must be of one size, so it comes before holdWorst.
func (c claim) holdMean(t *testing.T, what string, duels []*duel) {
	t.Helper()
	c.hold(t, what, geometricMean(duels), duels[0].datasets)
}

// holdWorst holds each duel's ratio of p quantiles to the claim for the worst cell.
// The worst of many small samples is mostly noise, so a duel that looks worse than the
// claim has its datasets doubled until it no longer does, and is judged only at the full size.
func (c claim) holdWorst(t *testing.T, what string, duels []*duel, p float64) {
	t.Helper()
	for _, d := range duels {
		for d.datasets < fullSize && c.looksWorse(d, p) {
			d.extend(t, min(2*d.datasets, fullSize))
		}
		if d.datasets == fullSize && !(d.ratio(p) <= float64(c)) {
			c.hold(t, d.cell.ID(), d.bootstrap(p), d.datasets)
		}
	}
	worst := slices.MaxFunc(duels, func(a, b *duel) int { return cmp.Compare(a.ratio(p), b.ratio(p)) })
	t.Logf("%s: %.2f in %s, on %d datasets; the docs claim %.2f", what, worst.ratio(p), worst.cell.ID(), worst.datasets, c)
}

// looksWorse reports that a duel's ratio of p quantiles is over a standard error above the claim.
func (c claim) looksWorse(d *duel, p float64) bool {
	if d.ratio(p) <= float64(c) {
		return false
	}
	r := d.bootstrap(p)
	return !(r.Value <= float64(c)*math.Exp(r.LogSE))
}
