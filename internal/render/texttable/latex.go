package texttable

import (
	"regexp"
	"slices"
	"strings"
)

// latexRows is the number of rows that fit on a page.
const latexRows = 40

var latexEscapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
	"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	// After a row's \\, these two would be read as its arguments.
	"[", "{[}", "*", "{*}",
	"±", `$\pm$`, "×", `$\times$`, "–", "--", "−", "$-$", "²", "$^2$", "∫", `$\int$`, "∞", `$\infty$`,
)

// numbered matches a title's own number, which LaTeX would put a second before.
var numbered = regexp.MustCompile(`^Table \d+\. `)

func latexText(text string) string { return latexEscapes.Replace(Printable(text)) }

// LaTeX returns the table as floats of a page each, which need no packages.
func (t Table) LaTeX() string {
	var out strings.Builder
	line := func(cells []string) { out.WriteString(strings.Join(mapped(cells, latexText), " & ") + ` \\` + "\n") }
	caption := latexText(strings.TrimSpace(numbered.ReplaceAllString(t.Title, "") + " " + t.Warning))
	columns := strings.Repeat("l", t.Labels) + strings.Repeat("r", len(t.Header)-t.Labels)
	for page := range slices.Chunk(t.Rows, latexRows) {
		out.WriteString("\\begin{table}\n\\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}\n\\caption{" + caption + "}\n")
		// The box centres a table that is wider than the text.
		out.WriteString("\\makebox[\\textwidth]{\\begin{tabular}{" + columns + "}\n\\hline\n")
		line(t.Header)
		out.WriteString("\\hline\n")
		for _, row := range page {
			line(row)
		}
		out.WriteString("\\hline\n\\end{tabular}}\n")
		for _, note := range t.Notes {
			out.WriteString("\\par\\smallskip " + latexText(note) + "\n")
		}
		out.WriteString("\\end{table}\n")
	}
	return out.String()
}
