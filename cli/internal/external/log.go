package external

import (
	"io"
	"strings"
	"sync"
)

// logSize is how much a log keeps.
const logSize = 8192

// log keeps the end of what a process has written on standard error since its present fit began.
type log struct {
	echo io.Writer // may be nil
	// remark is given what a fit that stood has written.
	remark func(string)

	mu    sync.Mutex
	text  []byte
	stood bool
}

func (l *log) Write(text []byte) (int, error) {
	if l.echo != nil {
		_, _ = l.echo.Write(text) // the program must not suffer for it
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.text = append(l.text, text...)
	l.text = l.text[max(len(l.text)-logSize, 0):]
	return len(text), nil
}

// settle records whether the fit stood. What it wrote may still be on its way.
func (l *log) settle(stood bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.stood = stood
}

func (l *log) clear() {
	l.mu.Lock()
	text, stood := strings.Join(strings.Fields(string(l.text)), " "), l.stood
	l.text, l.stood = l.text[:0], false
	l.mu.Unlock()
	if stood && text != "" {
		l.remark(text)
	}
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
