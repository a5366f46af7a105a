package external

import (
	"io"
	"slices"
	"strings"
	"sync"
)

// logSize is how much a log keeps.
const logSize = 8192

// A mark ends a stretch of a log. It is sent down the program's own pipe, so that it cannot overtake what was written before it.
type mark byte

const (
	dropText mark = iota
	// fitStood makes the text a remark.
	fitStood
)

// log keeps the end of what a process has written on standard error since the last mark.
type log struct {
	echo   io.Writer // may be nil
	remark func(string)

	mu   sync.Mutex
	text []byte
}

func (l *log) Write(text []byte) (int, error) {
	for rest := text; len(rest) > 0; {
		end := slices.IndexFunc(rest, func(b byte) bool { return mark(b) <= fitStood })
		if end < 0 {
			l.add(rest)
			break
		}
		l.add(rest[:end])
		if said := l.take(); mark(rest[end]) == fitStood && said != "" {
			l.remark(said)
		}
		rest = rest[end+1:]
	}
	return len(text), nil
}

func (l *log) add(text []byte) {
	if l.echo != nil && len(text) > 0 {
		_, _ = l.echo.Write(text) // the program must not suffer for it
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.text = append(l.text, text...)
	l.text = l.text[max(len(l.text)-logSize, 0):]
}

// take empties the log, and returns its text on one line.
func (l *log) take() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	text := strings.Join(strings.Fields(string(l.text)), " ")
	l.text = l.text[:0]
	return text
}

// quote returns up to so many of the last characters, after a colon, or nothing.
func (l *log) quote(most int) string {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch text := []rune(strings.TrimSpace(string(l.text))); {
	case len(text) == 0:
		return ""
	case len(text) > most:
		return ": …" + string(text[len(text)-most:])
	default:
		return ": " + string(text)
	}
}
