package page

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"example.com/simstudy/internal/render/prose"
)

// Kind is the kind of command that writes a page.
type Kind string

// The kinds. The command report writes a run's page.
const (
	Run    Kind = "run"
	Fit    Kind = "fit"
	Design Kind = "design"
)

// Name returns the file in dir for a page of this kind. It is report.html, unless
// another kind of command, or another program, wrote the one that is there.
func (k Kind) Name(dir string) string { return k.stem(dir, "report", k.marks(), ".html") + ".html" }

// stem returns the usual name for files with those extensions, or one with the kind added if any of them is another's.
func (k Kind) stem(dir, usual string, marks *regexp.Regexp, extensions ...string) string {
	own := usual + "-" + string(k)
	for _, extension := range extensions {
		if _, err := os.Stat(filepath.Join(dir, own+extension)); err == nil || foreign(filepath.Join(dir, usual+extension), marks) {
			return own
		}
	}
	return usual
}

// foreign reports a file that is there, and is not seen to have the marks at its head.
func foreign(path string, marks *regexp.Regexp) bool {
	f, err := os.Open(path)
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	defer f.Close() //nolint:errcheck // It is only read.
	head, _ := io.ReadAll(io.LimitReader(f, 1024))
	return !marks.Match(head)
}

// methodsName keeps clear of a paper's own methods section, which may well be in the folder.
func (p Page) methodsName(dir string) string {
	if p.Methods.Name == "" {
		return ""
	}
	return p.Kind.stem(dir, p.Methods.Name, regexp.MustCompile(regexp.QuoteMeta(prose.Notice)), ".md", ".tex")
}

// marks matches the head of a page of this kind. Those of the first release name no generator, and are known by their titles.
func (k Kind) marks() *regexp.Regexp {
	title := map[Kind]string{Run: "Simulation study", Fit: "(?:Density|Regression) of ", Design: "Replication plan"}[k]
	return regexp.MustCompile(`<meta name="generator" content="simstudy ` + string(k) + `">|<link rel="icon" href="data:,">\s*<title>` + title)
}
