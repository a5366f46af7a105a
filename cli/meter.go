package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"example.com/simstudy/internal/render/texttable"
	"example.com/simstudy/runner"
)

const barSteps = 1000

// meter shows progress: a bar on a terminal, and otherwise plain lines that
// come less often as the run gets longer.
type meter struct {
	out         io.Writer
	bar         *progressbar.ProgressBar
	start, next time.Time
	last        runner.Progress
}

func newMeter(out io.Writer) *meter {
	m := &meter{out: out, start: time.Now(), next: time.Now().Add(2 * time.Second)}
	if f, ok := out.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		m.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(24),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	return m
}

func (m *meter) update(p runner.Progress) {
	m.last = p
	elapsed := time.Since(m.start)
	text := fmt.Sprintf("%s of %s fits", texttable.Count(p.Done), texttable.Count(p.Total))
	if p.Share > 0 {
		text += fmt.Sprintf(", about %v left", time.Duration(float64(elapsed)*(1/p.Share-1)).Round(time.Second))
	}
	switch {
	case m.bar != nil:
		m.bar.Describe(text)
		_ = m.bar.Set(min(int(p.Share*barSteps), barSteps-1)) // progress is a courtesy
	case time.Now().After(m.next) && p.Done < p.Total:
		m.next = time.Now().Add(min(max(elapsed/2, 2*time.Second), 5*time.Minute))
		_, _ = fmt.Fprintln(m.out, text)
	}
}

func (m *meter) close() {
	if m.last.Total == 0 {
		return
	}
	if m.bar != nil {
		_ = m.bar.Clear()
	}
	_, _ = fmt.Fprintf(m.out, "Computed %s fits in %v\n", texttable.Count(m.last.Done), time.Since(m.start).Round(10*time.Millisecond))
}
