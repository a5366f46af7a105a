package cli_test

import (
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"
	"github.com/mattn/go-runewidth"
)

// onTerminal returns all that a command shows on a terminal of 24 rows, as it is left when the command ends.
func onTerminal(t *testing.T, columns int, args ...string) (lines []string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "simstudy", args...)
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: uint16(columns)})
	if err != nil {
		t.Skip("there is no pseudo-terminal: ", err)
	}
	defer terminal.Close()         //nolint:errcheck // It is only read.
	out, _ := io.ReadAll(terminal) // it ends with an error on Linux
	if err := cmd.Wait(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for line := range strings.SplitSeq(strings.TrimSpace(string(out)), "\r\n") {
		lines = append(lines, line[strings.LastIndex(line, "\r")+1:])
	}
	return lines
}

func TestOutputFitsATerminal(t *testing.T) {
	t.Chdir(t.TempDir())
	simstudy(t, "sample", "--n", "200", "--out", "data")
	for _, c := range []struct {
		args  string
		brief bool
		shows []string
	}{
		{"run paper --datasets 12", true, []string{"Table 1.", "1.41 (0.94)", "Findings\n- The medians of Table 1", "--all"}},
		{"report results/paper --all", false, []string{"Quartiles of", "Estimators compared", "100×2", "± 0.", "Findings"}},
		{"run full --datasets 8", true, []string{"250×4", "more rows.", "- For regression"}},
		{"run robustness --datasets 8", true, []string{"What each flaw costs", "In every row: error laplace; n 250.", "- The most that a flaw"}},
		{"run --score tail:0.9 --datasets 8", true, []string{"RMSE", "Median ISE × 100"}},
		{"run --n 50 --datasets 8", true, []string{"1 cell and 16 fits", "earlier commands"}},
		{"check results/paper results/paper", false, []string{"PASS"}},
		{"design --budget 100 --datasets 20", false, []string{"over best", "Measure"}},
		{"fit " + filepath.Join("data", "datasets.csv") + " --w w1,w2 --above 1", false, []string{"share above 1"}},
		{"list", false, []string{"bimodal"}},
	} {
		for _, columns := range []int{80, 120} {
			lines := onTerminal(t, columns, strings.Fields(c.args)...)
			text, what := strings.Join(lines, "\n"), fmt.Sprintf("%s, at %d columns", c.args, columns)
			for _, line := range lines {
				if runewidth.StringWidth(line) > columns && !strings.HasPrefix(line, "Replay it with: ") {
					t.Errorf("%s: too wide: %s", what, line)
				}
			}
			if c.brief && (len(lines) > 46 || strings.Contains(text, "Quartiles of")) { // the command and the prompt take two more
				t.Errorf("%s: %d lines:\n%s", what, len(lines), text)
			}
			for _, want := range c.shows {
				if !strings.Contains(text, want) {
					t.Errorf("%s: no %q in:\n%s", what, want, text)
				}
			}
		}
	}
}
