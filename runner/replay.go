package runner

import (
	"fmt"

	"example.com/simstudy/scenarios"
)

// Replay makes a cell's fits on one dataset, exactly as Run does, and describes
// each in a line. A panic comes with its stack.
func Replay(cell scenarios.Cell, seed uint64, dataset int) []string {
	w := worker{seed: seed}
	w.use(&cell)
	lines := make([]string, len(cell.Fits))
	for i, f := range cell.Fits {
		w.stack = []byte{}
		row, scores := w.rows(dataset, i, nil)
		lines[i] = fmt.Sprintf("%s, bandwidth %s: h = %g, ISE = %g, status %s", f.Estimator.Name, f.Rule(), row.H, row.ISE, row.Status)
		for k, s := range scores {
			lines[i] += fmt.Sprintf("; %s = %g", f.Scorers[k].Name, s.Estimate)
			if s.Status != row.Status {
				lines[i] += fmt.Sprintf(" (%s)", s.Status)
			}
		}
		if len(w.stack) > 0 {
			lines[i] += "\n" + string(w.stack)
		}
	}
	return lines
}
