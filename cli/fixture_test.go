package cli_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/simstudy/cli"
	"example.com/simstudy/scenarios"
)

// Each folder in testdata/stored was written by a release, and the CSV files
// beside its pieces are what that release reported. Never change one; add another for
// each new format.
func TestRunsStoredByEarlierReleasesOpenWhole(t *testing.T) {
	folders, err := filepath.Glob("testdata/stored/format*")
	if err != nil || len(folders) == 0 {
		t.Fatal("there are no stored runs", err)
	}
	for _, folder := range folders {
		dir := copyOf(t, folder)
		out := simstudy(t, "report", dir)
		if !sameColumns(records(t, folder, "ise.csv"), records(t, dir, "ise.csv")) || strings.Contains(out, "PARTIAL") {
			t.Errorf("%s reports other rows", folder)
		}
		if _, err := os.Stat(filepath.Join(folder, "scores.csv")); err == nil && !sameColumns(records(t, folder, "scores.csv"), records(t, dir, "scores.csv")) {
			t.Errorf("%s reports other scores", folder)
		}
		for _, name := range []string{"times.csv", "not-applicable.csv"} {
			if _, err := os.Stat(filepath.Join(folder, name)); err == nil && !sameColumns(records(t, folder, name), records(t, dir, name)) {
				t.Errorf("%s reports another %s", folder, name)
			}
		}
		if !strings.Contains(read(t, dir, "figure-script-laplace.svg"), ">q2<") {
			t.Errorf("%s has lost its stored curves", folder)
		}
	}
}

// copyOf leaves out what was reported.
func copyOf(t *testing.T, folder string) string {
	t.Helper()
	dir := t.TempDir()
	if err := errors.Join(os.CopyFS(dir, os.DirFS(folder)), os.Remove(filepath.Join(dir, "ise.csv"))); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"scores.csv", "times.csv", "not-applicable.csv"} {
		if err := os.RemoveAll(filepath.Join(dir, name)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// The fixture has 16 datasets of smoke. They must stay as they are, and be what today's code gives.
func TestAFormat1RunIsExtendedWithDatasetsAndScores(t *testing.T) {
	const folder = "testdata/stored/format1"
	t.Setenv("FAULT", "panic") // as when it was made
	dir, plain := copyOf(t, folder), t.TempDir()
	for _, out := range []string{dir, plain} {
		var said strings.Builder
		if cli.Run(t.Context(), variant(), []string{"variant", "run", "smoke", "--datasets", "24", "--score", "sup", "--out", out}, nil, &said, &said) != 0 {
			t.Fatal(said.String())
		}
	}
	first := func(dir string) []record {
		return slices.DeleteFunc(records(t, dir, "ise.csv"), func(r record) bool { return r.number("dataset") > 16 || r.text("target") == "<script>" })
	}
	if !sameColumns(first(folder), first(dir)) || len(records(t, dir, "ise.csv")) != 6*24+4 || read(t, dir, "scores.csv") != read(t, plain, "scores.csv") {
		t.Error("the stored rows have changed, or the new ones are not a plain run's")
	}
	if !slices.EqualFunc(first(folder), first(plain), func(a, b record) bool {
		return a.text("ise") == b.text("ise") || math.Abs(a.number("ise")/b.number("ise")-1) < 1e-6
	}) {
		t.Error("cells without a flaw no longer give the ISEs that they did")
	}
	if !strings.Contains(read(t, dir, "manifest.json"), `"format": 3,`) {
		t.Error("an earlier release would not know to refuse the folder")
	}
}

func TestAFormat2RunIsExtendedWithAWrittenModel(t *testing.T) {
	const folder = "testdata/stored/format2-requests"
	dir := copyOf(t, folder)
	simstudy(t, "run", "--target", "own=gamma(2,1)", "--repeats", "1", "--datasets", "5", "--out", dir)
	old := slices.DeleteFunc(records(t, dir, "ise.csv"), func(r record) bool { return r.text("target") == "own" })
	if !sameColumns(records(t, folder, "ise.csv"), old) || len(records(t, dir, "ise.csv")) != len(old)+5 {
		t.Error("the stored rows have changed, or the new ones are missing")
	}
}

// The medians are what release 5c2a625 gave for this command, which c230a39 refused.
func TestANamedCurveOffItsRangeKeepsItsNumbers(t *testing.T) {
	dir := t.TempDir()
	simstudy(t, "run", "--curve", "sine", "--target", "normal", "--datasets", "20", "--out", dir)
	for i, want := range []float64{0.10561783972059144, 0.10562017141657633} {
		if got := records(t, dir, "summary.csv")[i].number("median"); !(math.Abs(got/want-1) < 1e-6) {
			t.Errorf("a median is %g, and was %g", got, want)
		}
	}
}

// sameColumns allows a later release to have added columns.
func sameColumns(then, now []record) bool {
	return slices.EqualFunc(then, now, func(a, b record) bool {
		return !slices.ContainsFunc(a.header, func(column string) bool { return a.text(column) != b.text(column) })
	})
}

// Each field of each JSON file is left out in turn.
func TestAMissingFieldNeverPanics(t *testing.T) {
	whole := t.TempDir()
	command := []string{"simstudy", "run", "--n", "20", "--estimator", "known", "--score", "point:0", "--datasets", "3", "--out"}
	simstudy(t, append(command[1:], whole)...)
	for _, name := range []string{"curves.json", "manifest.json"} {
		content := read(t, whole, name)
		for _, at := range regexp.MustCompile(`"\w+":`).FindAllStringIndex(content, -1) {
			dir := copyOf(t, whole)
			if err := os.WriteFile(filepath.Join(dir, name), []byte(content[:at[0]]+`"gone":`+content[at[1]:]), 0o666); err != nil {
				t.Fatal(err)
			}
			var said strings.Builder
			// Without a catalog, report cannot make the curves again.
			status := cli.Run(t.Context(), scenarios.Catalog{}, []string{"simstudy", "report", dir}, nil, &said, &said)
			status += cli.Run(t.Context(), scenarios.Builtin(), append(command, dir), nil, &said, &said)
			if field := content[at[0]:at[1]]; name == "curves.json" && (status != 0 || read(t, dir, name) != content && field != `"mise":`) {
				t.Errorf("without %s the curves are not made again: %s", field, &said)
			}
		}
	}
}
