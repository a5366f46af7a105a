package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.com/simstudy/cli/internal/simtest"
	"example.com/simstudy/scenarios"
)

// The run has every built-in name, so every definition goes through LaTeX.
func TestEveryLaTeXFileCompilesWithPackagesOrWithout(t *testing.T) {
	if testing.Short() {
		t.Skip("starts LaTeX")
	}
	_, err := exec.LookPath("pdflatex")
	simtest.Require(t, err == nil, "pdflatex is not installed")
	dir, catalog := t.TempDir(), scenarios.Builtin()
	var targets, curves []string
	for _, target := range catalog.Targets {
		targets = append(targets, target.Name)
	}
	for _, curve := range catalog.Curves {
		curves = append(curves, curve.Name)
	}
	for _, flags := range []string{
		"table1 --datasets 7",
		"--target " + strings.Join(targets, ",") + " --n 20 --score ise,iae,sup,quantile:0.5,tail:0.9,point:1",
		"--curve " + strings.Join(curves, ",") + " --n 20",
		"--curve line --n 20 --flaw yspread:1",
		"--n 20,60,600 --error skewed,student --estimator known,unknown,gap",
		"--n 40 --repeats 2x2,top:0.5,1:0.5+3:0.5 --flaw none,correlated:0.5+spread:1+drift:1+outliers:0.1+rounded:1+heaped:0.1+censored:0.1 --bandwidth oracle,0.5",
		"--n 40 --estimator naive,averaged,adaptive,li-vuong,likelihood:lower=-9,unknown:floor=0.2+kernel=normal+clip=yes+bands=20,unknown:ridge=0.1 --score coverage",
	} {
		simstudy(t, strings.Fields("run --datasets 7 --shard 1/1 --out "+dir+" "+flags)...)
	}
	simstudy(t, "report", dir)
	files, _ := filepath.Glob(filepath.Join(dir, "*.tex"))
	body := `See Table~\ref{tab:medians}.`
	for _, file := range files {
		body += `\input{` + filepath.Base(file) + `}\clearpage`
	}
	for _, preamble := range []string{`\usepackage{booktabs,graphicx}`, ""} {
		if err := os.WriteFile(filepath.Join(dir, "paper.ltx"), []byte(`\documentclass{article}`+preamble+`\begin{document}`+body+`\end{document}`), 0o666); err != nil {
			t.Fatal(err)
		}
		cmd := exec.CommandContext(t.Context(), "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "paper.ltx")
		cmd.Dir = dir
		out, err := cmd.CombinedOutput()
		// The second pass knows the labels.
		if log := string(out); err != nil || len(files) < 8 || strings.Contains(log, "Float too large") || preamble == "" && strings.Contains(log, "undefined references") {
			t.Errorf("%d files with %q: %v\n%s", len(files), preamble, err, log)
		}
	}
}
