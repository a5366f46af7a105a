package texttable

import (
	"regexp"
	"slices"
	"strings"
)

// A page has room for so many rows, and under them so many bytes of notes.
const latexRows, latexNotes = 40, 600

var latexEscapes = func() *strings.Replacer {
	pairs := []string{
		`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
		"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
		// After a row's \\, these two would be read as its arguments.
		"[", "{[}", "*", "{*}",
		"--", "-{}-", "–", "--", "“", "``", "”", "''", "…", `\dots{}`,
	}
	symbols := strings.Fields(`± \pm × \times − - ² ^2 ³ ^3 ₀ _0 ₁ _1 ₂ _2 ½ \frac12 ∫ \int ∞ \infty · \cdot √ \surd ≤ \le ≥ \ge ≈ \approx
		α \alpha β \beta γ \gamma δ \delta ε \varepsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa λ \lambda μ \mu ν \nu ξ \xi π \pi ρ \rho
		σ \sigma τ \tau υ \upsilon φ \varphi χ \chi ψ \psi ω \omega Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Π \Pi Σ \Sigma Φ \Phi Ψ \Psi Ω \Omega`)
	for pair := range slices.Chunk(symbols, 2) {
		pairs = append(pairs, pair[0], "$"+pair[1]+"$")
	}
	return strings.NewReplacer(pairs...)
}()

// numbered matches a title's own number, which LaTeX would put a second before.
var numbered = regexp.MustCompile(`^Table \d+\. `)

// LaTeXText escapes text for pdfLaTeX.
func LaTeXText(text string) string { return latexEscapes.Replace(Printable(text)) }

// A float has the rules of booktabs if the document loads that, and shrinks to the text's width if it loads graphicx.
// It must compile without either, as those of the first release do.
const (
	floatOpening = `\begin{table}
\centering\footnotesize\setlength{\tabcolsep}{3pt}
\providecommand{\toprule}{\hline}\providecommand{\midrule}{\hline}\providecommand{\bottomrule}{\hline}
`
	tabularClosing = `\bottomrule
\end{tabular}}
\ifdim\wd0>\linewidth\ifdefined\resizebox\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi\fi
\makebox[\linewidth]{\usebox0}
\par\raggedright
`
)

// LaTeX returns the table as floats of a page each. The first has the label tab:NAME. Long notes follow them as text.
func (t Table) LaTeX() string {
	var out strings.Builder
	line := func(fields []string) { out.WriteString(strings.Join(fields, " & ") + ` \\` + "\n") }
	caption := LaTeXText(strings.TrimSpace(numbered.ReplaceAllString(t.Title, "") + " " + t.Warning))
	columns := strings.Join(aligned(t, "l", "r"), "")
	rows := t.Styled(LaTeXText, `\textbf{`, "}")
	var notes, after string
	for _, note := range t.Notes {
		notes += "\\par\\smallskip " + LaTeXText(note) + "\n"
	}
	if len(notes) > latexNotes {
		notes, after = "", notes
	}
	for first := 0; first < len(rows); first += latexRows {
		if first == 0 {
			out.WriteString(floatOpening + `\caption{` + caption + `}\label{tab:` + t.Name + "}\n")
		} else {
			out.WriteString(floatOpening + `\caption{` + caption + " (Continued.)}\n")
		}
		out.WriteString(`\smallskip\sbox0{\begin{tabular}{` + columns + "}\n\\toprule\n")
		line(mapped(t.Header, LaTeXText))
		out.WriteString("\\midrule\n")
		for i, row := range rows[first:min(first+latexRows, len(rows))] {
			if i > 0 {
				clear(row[:t.Repeats(first+i)])
			}
			line(row)
		}
		out.WriteString(tabularClosing + notes + "\\end{table}\n")
	}
	return out.String() + after
}
