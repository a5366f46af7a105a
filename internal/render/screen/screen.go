// Package screen prints tables and text to fit a terminal. To a file or a pipe
// it prints them whole, as scripts expect.
package screen

import (
	"cmp"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"example.com/simstudy/internal/render/texttable"
)

// The size of a terminal that does not say, and the least that is heeded.
const (
	usualWidth, usualHeight = 80, 24
	leastWidth              = 40
)

// Screen is where output goes.
type Screen struct {
	io.Writer
	// Width and Height are zero unless it is a terminal.
	Width, Height int
	// All asks for every table, row and standard error.
	All bool
}

// Of returns w as a Screen, which it may be already.
func Of(w io.Writer) Screen {
	switch w := w.(type) {
	case Screen:
		return w
	case *os.File:
		if term.IsTerminal(int(w.Fd())) {
			width, height, _ := term.GetSize(int(w.Fd())) // they are zero after an error
			return Screen{Writer: w, Width: max(cmp.Or(width, usualWidth), leastWidth), Height: max(height, usualHeight)}
		}
	}
	return Screen{Writer: w}
}

// Brief reports whether [Screen.Digest] is what the reader wants.
func (s Screen) Brief() bool { return s.Width > 0 && !s.All }

// Table prints a whole table.
func (s Screen) Table(t texttable.Table) error {
	if s.Width == 0 {
		return t.Terminal(s.Writer)
	}
	return s.print(s.lay(t, false).lines(len(t.Rows)))
}

// Text prints lines of text, wrapped.
func (s Screen) Text(text string) error { return s.print(s.Wrap(strings.Split(text, "\n")...)) }

func (s Screen) print(lines []string) error {
	_, err := io.WriteString(s.Writer, strings.Join(lines, "\n")+"\n")
	return err
}
