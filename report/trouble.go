package report

import (
	"cmp"
	"fmt"
	"strconv"

	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/internal/shell"
	"example.com/simstudy/internal/store"
)

// maxTroubleRows bounds the fits that the page lists, at about 350 bytes each.
const maxTroubleRows = 2500

// trouble is a failed or flagged fit.
type trouble struct {
	*summary
	dataset int
	status  store.Status
}

func (r *run) troubleCounts() (failed, flagged int) {
	for _, s := range r.all {
		failed, flagged = failed+s.failed, flagged+s.flagged
	}
	return failed, flagged
}

// troubles returns up to limit fits whose status is of a kind.
func (r *run) troubles(kind func(store.Status) bool, limit int) (first []trouble) {
	for _, s := range r.all {
		for dataset, row := range s.Rows() {
			if len(first) == limit || s.failed+s.flagged == 0 {
				break
			}
			if kind(row.Status) {
				first = append(first, trouble{s, dataset, row.Status})
			}
		}
	}
	return first
}

// troubleText counts failed and flagged fits and says how to replay the first.
func (r *run) troubleText() string {
	describe := func(kind func(store.Status) bool, count int, verb string) string {
		if count == 0 {
			return ""
		}
		first := r.troubles(kind, 1)[0]
		return fmt.Sprintf("%s of %s fits %s; see ise.csv or report.html. The first: %s\nReplay it with: %s\n\n", texttable.Count(count),
			texttable.Count(r.fits), verb, texttable.Printable(string(first.status)), texttable.Printable(r.replay(first.summary, first.dataset)))
	}
	failed, flagged := r.troubleCounts()
	return describe(store.Status.Failed, failed, "failed") + describe(store.Status.Flagged, flagged, "flagged")
}

// troubleTable lists failed fits, then flagged ones.
func (r *run) troubleTable() texttable.Table {
	header, name := r.cellColumns()
	t := texttable.Table{Title: "Each command draws the dataset and fits it again.", Header: append(header, "estimator", "dataset", "status", "replay")}
	t.Labels = len(t.Header)
	list := r.troubles(store.Status.Failed, maxTroubleRows)
	for _, f := range append(list, r.troubles(store.Status.Flagged, maxTroubleRows-len(list))...) {
		t.Rows = append(t.Rows, append(name(f.Def), f.title(), strconv.Itoa(f.dataset), string(f.status), r.replay(f.summary, f.dataset)))
	}
	if failed, flagged := r.troubleCounts(); failed+flagged > len(t.Rows) {
		t.Notes = []string{fmt.Sprintf("These are the first %s of %s; ise.csv has them all.", texttable.Count(len(t.Rows)), texttable.Count(failed+flagged))}
	}
	return t
}

func (r *run) replay(s *summary, dataset int) string {
	c := s.Def
	words := []string{cmp.Or(r.results.Program, "simstudy"), "sample", "--target", c.Target}
	if c.Curve != "" {
		words = append(words, "--curve", c.Curve)
	}
	words = append(words, "--error", c.Error, "--nsr", fmt.Sprint(c.NSR), "--n", strconv.Itoa(c.N), "--repeats", c.Repeats,
		"--seed", strconv.FormatUint(r.results.Seed, 10), "--dataset", strconv.Itoa(dataset), "--estimator", s.Estimator)
	if !s.DefaultBandwidth() {
		words = append(words, "--bandwidth", s.Bandwidth)
	}
	return shell.Join(words...)
}
