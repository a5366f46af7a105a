package screen

import (
	"slices"
	"sort"

	"example.com/simstudy/internal/render/texttable"
)

// otherLines is the room that a digest leaves for the command, its progress, the page's name and the prompt.
const otherLines = 5

// Digest prints two screens at most: the first table, cut short if need be, and the next while half their rows fit; then the
// findings, where the eye rests; and last the closing lines, which are not broken, since they may hold a command.
func (s Screen) Digest(tables []texttable.Table, findings, closing []string) error {
	room := 2*s.Height - otherLines
	bottom := []string{"Findings"}
	for i, finding := range findings {
		lines := s.Wrap("- " + finding)
		if i > 0 && len(bottom)+len(lines) > room/2 {
			bottom = append(bottom, "… and "+texttable.Counted(len(findings)-i, "more finding")+".")
			break
		}
		bottom = append(bottom, lines...)
	}
	room -= len(bottom) + len(s.Wrap(closing...))
	var top []string
	for i, t := range tables {
		l := s.lay(t, true)
		rows := sort.Search(len(t.Rows), func(count int) bool { return len(top)+len(l.lines(count+1)) > room })
		if len(top)+len(l.lines(len(t.Rows))) <= room { // the whole needs no line to say what is cut
			rows = len(t.Rows)
		} else if i > 0 && 2*rows < len(t.Rows) {
			break
		}
		top = append(top, l.lines(max(rows, min(len(t.Rows), 1)))...)
	}
	return s.print(slices.Concat(top, bottom, closing))
}
