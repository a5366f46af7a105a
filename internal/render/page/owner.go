package page

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

// Kind is the kind of command that writes a page.
type Kind string

// The kinds. The command report writes a run's page.
const (
	Run    Kind = "run"
	Fit    Kind = "fit"
	Design Kind = "design"
)

const usualName = "report.html"

// Name returns the file in dir for a page of this kind. It is report.html, unless
// another kind of command, or another program, wrote the one that is there.
func (k Kind) Name(dir string) string {
	own := "report-" + string(k) + ".html"
	if _, err := os.Stat(filepath.Join(dir, own)); err == nil {
		return own
	}
	f, err := os.Open(filepath.Join(dir, usualName))
	if errors.Is(err, fs.ErrNotExist) {
		return usualName
	} else if err != nil {
		return own
	}
	defer f.Close() //nolint:errcheck // It is only read.
	if head, _ := io.ReadAll(io.LimitReader(f, 1024)); k.marks().Match(head) {
		return usualName
	}
	return own
}

// marks matches the head of a page of this kind. Those of the first release name no generator, and are known by their titles.
func (k Kind) marks() *regexp.Regexp {
	title := map[Kind]string{Run: "Simulation study", Fit: "(?:Density|Regression) of ", Design: "Replication plan"}[k]
	return regexp.MustCompile(`<meta name="generator" content="simstudy ` + string(k) + `">|<link rel="icon" href="data:,">\s*<title>` + title)
}
