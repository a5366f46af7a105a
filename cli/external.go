package cli

import (
	"context"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"example.com/simstudy/cli/internal/external"
	"example.com/simstudy/runner"
	"example.com/simstudy/scenarios"
)

const defaultTimeout = time.Minute

// externals are the estimators that are other programs. Only the command line gives any.
type externals struct {
	flags    []string
	timeout  time.Duration
	programs []*external.Program
}

// externalFlags adds the flags, and has the programs join the catalog before the command runs.
// If echo is set, what they write on standard error is shown.
func (a *app) externalFlags(c *cobra.Command, echo bool) {
	x := &a.externals
	c.Flags().StringArrayVar(&x.flags, "external", nil, "NAME=WHAT makes an estimator of a .R or .py file, or of a command; may be repeated")
	c.Flags().DurationVar(&x.timeout, "timeout", defaultTimeout, "time allowed for one fit of an --external estimator")
	c.PreRunE = func(c *cobra.Command, _ []string) error {
		if x.timeout <= 0 {
			return fmt.Errorf("--timeout must be positive, as in 60s or 10m, and not %s", x.timeout)
		}
		settings := external.Settings{Timeout: x.timeout, Abort: a.abort}
		if echo {
			a.stderr = &sharedWriter{w: a.stderr}
			settings.Echo = a.stderr
		}
		for _, text := range x.flags {
			if err := a.addExternal(c.Context(), text, settings); err != nil {
				return err
			}
		}
		return nil
	}
}

func (a *app) addExternal(ctx context.Context, text string, settings external.Settings) error {
	source, err := external.Parse(text)
	if err != nil {
		return err
	} else if _, err := a.catalog.Estimator(source.Name); err == nil {
		return fmt.Errorf("--external %s: there is an estimator %s already, so choose another name", text, source.Name)
	}
	program := external.New(ctx, source, settings)
	a.externals.programs = append(a.externals.programs, program)
	a.catalog = a.catalog.With(scenarios.Catalog{Estimators: []scenarios.Estimator{
		{Name: source.Name, About: "the outside program " + source.What, New: scenarios.Always(program)},
	}})
	return nil
}

// startExternals starts the programs behind the estimators that are asked for, so that one that cannot run stops the command before any work.
func (a *app) startExternals(estimators []string) error {
	for i, record := range a.externals.records() {
		if !slices.ContainsFunc(estimators, record.Behind) {
			a.warn(fmt.Sprintf("--estimator does not name %s, so it is not fitted", record.Name))
		} else if err := a.externals.programs[i].Start(); err != nil {
			return err
		}
	}
	return nil
}

func (a *app) closeExternals() {
	for _, p := range a.externals.programs {
		if remark := p.Close(); remark != "" && p.Echo == nil {
			a.warn(fmt.Sprintf("%s wrote on standard error in one fit or more that did not fail. The first: %.300s", p.Name, remark))
		}
	}
}

// behind returns the program behind an estimator, or nil if there is none.
func (x *externals) behind(estimator string) *external.Program {
	if i := slices.IndexFunc(x.records(), func(r runner.External) bool { return r.Behind(estimator) }); i >= 0 {
		return x.programs[i]
	}
	return nil
}

// orNames returns the estimators that --estimator gave, or else the programs.
func (x *externals) orNames(estimators []string) []string {
	if len(estimators) > 0 {
		return estimators
	}
	for _, p := range x.programs {
		estimators = append(estimators, p.Name)
	}
	return estimators
}

func (x *externals) records() (all []runner.External) {
	for _, p := range x.programs {
		record := runner.External{Name: p.Name, What: p.What, Digest: p.Digest}
		if x.timeout != defaultTimeout {
			record.Timeout = x.timeout.String()
		}
		all = append(all, record)
	}
	return all
}

// arguments returns the flags that give them.
func (x *externals) arguments() (args []string) {
	for i, record := range x.records() {
		if i < len(x.programs)-1 { // once is enough
			record.Timeout = ""
		}
		args = append(args, record.Flags()...)
	}
	return args
}

// sharedWriter lets goroutines write in turn.
type sharedWriter struct {
	mu sync.Mutex
	w  io.Writer
}

func (s *sharedWriter) Write(text []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.w.Write(text)
}
