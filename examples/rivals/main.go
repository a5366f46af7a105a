// Rivals races the R files beside it against simstudy's own estimators, and prints
// the league tables of docs/rivals.md. Run it with "make rivals".
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"example.com/simstudy/cli"
	"example.com/simstudy/scenarios"
)

var own = []string{"unknown", "adaptive", "likelihood"}

// league is a race on the densities, or on the curves.
type league struct {
	name   string
	curves bool
	// rivals are the names of R files.
	rivals []string
}

var leagues = []league{{"densities", false, []string{"mclust"}}, {"curves", true, []string{"mgcv", "calibrated"}}}

func main() {
	files := flag.String("files", filepath.Join("examples", "rivals"), "folder of the R files")
	out := flag.String("out", filepath.Join("results", "rivals"), "output folder")
	flag.Parse() // what follows -- is passed to run
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	for _, l := range leagues {
		if err := l.race(ctx, os.Stdout, *files, filepath.Join(*out, l.name), flag.Args()); err != nil {
			fmt.Fprintln(os.Stderr, "rivals:", err)
			os.Exit(2)
		}
	}
	stop()
}

// race starts afresh, for only then is every fit timed.
func (l league) race(ctx context.Context, table io.Writer, files, dir string, flags []string) error {
	study, err := l.study()
	if err != nil {
		return err
	}
	bench := filepath.Join(dir, "bench.txt")
	args := []string{"simstudy", "run", l.name, "--fresh", "--out", dir, "--bench", bench, "--estimator", strings.Join(l.estimators(), ",")}
	for _, name := range l.rivals {
		args = append(args, "--external", name+"="+filepath.Join(files, name+".R"))
	}
	catalog := scenarios.Builtin().With(scenarios.Catalog{Studies: []scenarios.Study{study}})
	if cli.Run(ctx, catalog, append(args, flags...), nil, io.Discard, os.Stderr) != 0 {
		return errors.New("the race of the " + l.name + " did not finish")
	}
	cells, err := readCells(dir, bench, l.estimators())
	if err == nil {
		_, err = fmt.Fprintln(table, l.table(cells))
	}
	return err
}

func (l league) estimators() []string { return slices.Concat(own, l.rivals) }

// study has the league's cells of full at n = 250, and all those of beyond.
func (l league) study() (scenarios.Study, error) {
	full, errFull := scenarios.Builtin().Study("full")
	beyond, errBeyond := scenarios.Builtin().Study("beyond")
	for i := range full.Grids {
		full.Grids[i].N = []int{timedSize}
	}
	grids := slices.DeleteFunc(slices.Concat(full.Grids, beyond.Grids), func(g scenarios.Grid) bool { return (g.Curves != nil) != l.curves })
	return scenarios.Study{Name: l.name, Grids: grids, Datasets: 200}, errors.Join(errFull, errBeyond)
}
