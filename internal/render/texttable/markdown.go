package texttable

import "strings"

var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`, "$", `\$`, "#", `\#`,
	"&", "&amp;", "<", "&lt;", ">", "&gt;",
)

// MarkdownText escapes text for GitHub's Markdown.
func MarkdownText(text string) string { return markdownEscapes.Replace(Printable(text)) }

// Markdown returns the table in GitHub's Markdown.
func (t Table) Markdown() string {
	var out strings.Builder
	line := func(fields []string) { out.WriteString("| " + strings.Join(fields, " | ") + " |\n") }
	out.WriteString("**" + MarkdownText(t.Title) + "**\n\n")
	if t.Warning != "" {
		out.WriteString("> " + MarkdownText(t.Warning) + "\n\n")
	}
	line(mapped(t.Header, MarkdownText))
	line(aligned(t, "---", "---:"))
	for _, row := range t.Styled(MarkdownText, "**", "**") {
		line(row)
	}
	for _, note := range t.Notes {
		out.WriteString("\n" + MarkdownText(note) + "\n")
	}
	return out.String()
}
