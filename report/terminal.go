package report

import (
	"io"
	"slices"
	"strings"

	"example.com/simstudy/internal/render/screen"
	"example.com/simstudy/internal/render/texttable"
)

// print leaves out the rows that earlier commands put in the folder, if the present one asked for any.
func (r *run) print(out screen.Screen, tables []texttable.Table) error {
	asked := r.asked()
	if failures := asked.totalFailures(); failures != nil {
		if _, err := io.WriteString(out, strings.Join(out.Wrap(failures...), "\n")+"\n\n"); err != nil {
			return err
		}
	}
	if out.Brief() {
		return r.digest(out, asked, tables)
	}
	var shown []texttable.Table
	if asked != r {
		shown = asked.rowTables()
	}
	// The page leads with the most telling table, and a terminal ends with it.
	for _, t := range slices.Backward(tables) {
		// These are made afresh, so that their notes describe the rows shown.
		if i := slices.IndexFunc(shown, func(s texttable.Table) bool { return s.Name == t.Name }); i >= 0 {
			others := len(t.Rows) - len(shown[i].Rows)
			t = shown[i]
			t.Warning = r.partial
			if others > 0 {
				t.Notes = append(t.Notes, "The files also have "+texttable.Counted(others, "row")+" from earlier commands.")
			}
		}
		// Scripts read what is piped, and the summary gives them the medians.
		if t.Rows == nil || t.Name == mediansName && out.Width == 0 {
			continue
		}
		if err := out.Table(t); err != nil {
			return err
		}
	}
	if out.Width > 0 {
		if err := out.Text("Findings\n- " + strings.Join(asked.findings(), "\n- ")); err != nil {
			return err
		}
	}
	failed, flagged := asked.troubleLines(out)
	_, err := io.WriteString(out, strings.Join(append(append(failed, flagged...), ""), "\n"))
	return err
}

// digest leaves out the long tables, which the medians and the findings sum up.
func (r *run) digest(out screen.Screen, asked *run, tables []texttable.Table) error {
	closing, _ := asked.troubleLines(out)
	if asked != r {
		tables, closing = asked.tables(), append(closing, out.Wrap("The files also have the results of earlier commands.")...)
	}
	if all := asked.verdicts.where(isRevealed); len(all) > 0 { // the table breaks its commands into lines
		closing = append(closing, "Replay the worst problem with: "+texttable.Printable(asked.rerun(all[0])), "")
	}
	tables = slices.DeleteFunc(slices.Clone(tables), func(t texttable.Table) bool { return t.Name == summaryName || t.Name == comparisonName })
	return out.Digest(tables, asked.findings(), append(closing, "--all prints every table and row."))
}
