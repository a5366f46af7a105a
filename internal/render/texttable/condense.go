package texttable

import (
	"slices"
	"strings"
)

// Condensed returns the table without the columns that are empty, or the same in every row, but for those
// to keep. A note gives what they held. One label stays, as do the values of a lone row or of a pivoted table.
func (t Table) Condensed(keep ...string) Table {
	if len(t.Rows) == 0 {
		return t
	}
	var kept []int
	var same []string
	for k, name := range t.Header {
		top := t.Rows[0][k]
		varies := slices.ContainsFunc(t.Rows, func(row []string) bool { return row[k] != top })
		switch {
		case varies || slices.Contains(keep, name) || k >= t.Labels && t.Pivoted || k == t.Labels-1 && kept == nil:
			kept = append(kept, k)
		case top == "" || top == "–":
		case k >= t.Labels && len(t.Rows) == 1:
			kept = append(kept, k)
		default:
			same = append(same, strings.TrimSpace(name+" "+top))
		}
	}
	if kept == nil {
		return t
	}
	if same != nil {
		const lead = "In every row: "
		if len(t.Notes) > 0 && strings.HasPrefix(t.Notes[0], lead) { // it was condensed before
			same, t.Notes = append(same, strings.TrimSuffix(t.Notes[0][len(lead):], ".")), t.Notes[1:]
		}
		t.Notes = append([]string{lead + strings.Join(same, "; ") + "."}, t.Notes...)
	}
	return t.Select(kept)
}

// Select returns the table with those columns alone, which are in order. Best holds only if no value is left out.
func (t Table) Select(columns []int) Table {
	pick := func(row []string) (picked []string) {
		for _, k := range columns {
			picked = append(picked, row[k])
		}
		return picked
	}
	t.Labels, _ = slices.BinarySearch(columns, t.Labels)
	t.Header, t.Rows = pick(t.Header), slices.Clone(t.Rows)
	for i, row := range t.Rows {
		t.Rows[i] = pick(row)
	}
	return t
}
