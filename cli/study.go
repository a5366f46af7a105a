package cli

import (
	"cmp"
	"errors"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.com/simstudy/report"
	"example.com/simstudy/runner"
	"example.com/simstudy/scenarios"
)

const (
	defaultDatasets = 500
	// customStudy names a study that grid flags alone define.
	customStudy = "custom"
)

// studyFlags says which study to compute and where to keep it.
type studyFlags struct {
	grid     scenarios.Grid
	datasets int
	seed     uint64
	out      string
	fresh    bool
}

func (a *app) studyFlags(c *cobra.Command) *studyFlags {
	s := new(studyFlags)
	a.gridFlags(c, &s.grid)
	c.Flags().IntVar(&s.datasets, "datasets", 0, "datasets for each cell (default 500, or the study's own number)")
	c.Flags().Uint64Var(&s.seed, "seed", 1, "seed of all random streams")
	c.Flags().StringVar(&s.out, "out", "", "output folder (default results/STUDY)")
	c.Flags().BoolVar(&s.fresh, "fresh", false, "start afresh, moving the folder's run and its report into a subfolder")
	c.Flags().SortFlags = false
	c.Args = cobra.MaximumNArgs(1)
	c.ValidArgsFunction = cobra.FixedCompletions(a.sections()[0].completions(), cobra.ShellCompDirectiveNoFileComp)
	return s
}

// job expands the study and returns it with its folder.
func (a *app) job(c *cobra.Command, s *studyFlags, args []string) (runner.Job, string, error) {
	study := scenarios.Study{Name: customStudy, Grids: []scenarios.Grid{{}}}
	if len(args) > 0 {
		var err error
		if study, err = a.catalog.Study(args[0]); err != nil {
			return runner.Job{}, "", err
		}
	} else if reflect.ValueOf(s.grid).IsZero() {
		return runner.Job{}, "", errors.New("name a study or give grid flags; the studies are " + strings.Join(a.sections()[0].names(), ", "))
	}
	grids := make([]scenarios.Grid, len(study.Grids))
	for i, g := range study.Grids {
		grids[i] = g.With(s.grid)
	}
	cells, err := a.catalog.Cells(grids...)
	if !c.Flags().Changed("datasets") {
		s.datasets = cmp.Or(study.Datasets, defaultDatasets)
	}
	job := runner.Job{Study: study.Name, Cells: cells, Datasets: s.datasets, Seed: s.seed, Fresh: s.fresh, Derived: report.Files, Catalog: a.catalog, Warn: a.warn}
	job.Command = append(append([]string{a.name, "run"}, args...), gridArguments(s.grid)...)
	job.Command = append(job.Command, "--datasets", strconv.Itoa(s.datasets), "--seed", strconv.FormatUint(s.seed, 10))
	return job, cmp.Or(s.out, filepath.Join("results", study.Name)), err
}
