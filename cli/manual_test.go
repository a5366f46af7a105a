package cli_test

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mattn/go-shellwords"
	"golang.org/x/perf/benchfmt"

	"example.com/simstudy/cli"
	"example.com/simstudy/cli/internal/simtest"
	"example.com/simstudy/scenarios"
)

var update = flag.Bool("update", false, "rewrite the output of the manual's examples")

var consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")

// savedFile matches a program that the reader is told to save.
var savedFile = regexp.MustCompile("(?s)Save this as `([\\w.]+)`:\n\n```r\n(.*?)```")

// TestTheManualsExamplesAreTrue runs each console block in docs. A command's
// standard output must be what follows it, unless that is sent to /dev/null.
func TestTheManualsExamplesAreTrue(t *testing.T) {
	if testing.Short() {
		t.Skip("runs whole studies")
	}
	docs, _ := filepath.Abs("../docs")
	pages, _ := os.ReadDir(docs)
	t.Chdir(t.TempDir())
	tried := 0
	for _, page := range pages {
		text := read(t, docs, page.Name())
		if !consoleBlock.MatchString(text) {
			continue
		}
		tried++
		t.Run(page.Name(), func(t *testing.T) {
			for _, file := range savedFile.FindAllStringSubmatch(text, -1) {
				_, err := exec.LookPath("Rscript")
				simtest.Require(t, err == nil, "its examples need R")
				write(t, ".", file[1], file[2])
			}
			fresh := consoleBlock.ReplaceAllStringFunc(text, func(block string) string { return "```console\n" + replay(t, block) + "```" })
			if fresh != text && (!*update || os.WriteFile(filepath.Join(docs, page.Name()), []byte(fresh), 0o644) != nil) {
				t.Errorf("it is out of date; go test ./cli -run Manual -update would make its examples:\n%s", consoleBlock.FindAllString(fresh, -1))
			}
		})
	}
	if tried < 2 {
		t.Errorf("found examples in only %d pages", tried)
	}
}

func replay(t *testing.T, block string) string {
	t.Helper()
	var out strings.Builder
	for line := range strings.Lines(block) {
		command, ok := strings.CutPrefix(strings.TrimSpace(line), "$ ")
		if !ok {
			continue
		}
		command, quiet := strings.CutSuffix(command, " >/dev/null")
		words, err := shellwords.Parse(command)
		var stdout, stderr strings.Builder
		if err == nil && words[0] == "cat" {
			stdout.WriteString(read(t, words[1]))
		} else if err != nil || cli.Run(t.Context(), scenarios.Builtin(), words, nil, &stdout, &stderr) == 2 {
			t.Errorf("%s: %v %s", command, err, &stderr)
		}
		out.WriteString(line)
		if !quiet {
			out.WriteString(strings.TrimSpace(stdout.String()) + "\n")
		}
	}
	return out.String()
}

func TestBenchstatsReaderReadsTheBenchFile(t *testing.T) {
	dir := t.TempDir()
	simstudy(t, "run", "smoke", "--out", dir, "--bench", filepath.Join(dir, "bench.txt"))
	summary, results := records(t, dir, "summary.csv"), 0
	for r := benchfmt.NewReader(strings.NewReader(read(t, dir, "bench.txt")), "bench.txt"); r.Scan(); {
		if result, ok := r.Result().(*benchfmt.Result); ok {
			median, _ := result.Value("median-ISE")
			if seconds, _ := result.Value("sec/op"); median != summary[results].number("median") || seconds <= 0 {
				t.Errorf("%s has %v", result.Name, result.Values)
			}
			results++
		}
	}
	if results != len(summary) {
		t.Errorf("read %d results, want %d", results, len(summary))
	}
}
