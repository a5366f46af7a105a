package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.com/simstudy/cli/internal/gate"
)

// errRegression ends check with its own exit status. The report has said why.
var errRegression = errors.New("the gate found a regression")

func (a *app) checkCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "check BASE NEW",
		Short: "Test whether a new run is worse than a baseline",
		Long: "Test whether a new run is worse than a baseline. Each is a run's folder or an ise.csv.\n" +
			"The exit status is 0 if no regression is found, 1 if one is, and 2 for an error.",
		Example: "  " + a.name + " check baseline.csv results/smoke --markdown comment.md --junit junit.xml",
		Args:    needs("a baseline and a new run", 2),
	}
	var s gate.Settings
	f := c.Flags()
	f.Float64Var(&s.Tolerance, "tolerance", 0.01, "rise in ISE to let through, as a share")
	f.Float64Var(&s.Alpha, "alpha", 0.01, "chance of any false alarm, over all comparisons")
	f.BoolVar(&s.Strict, "strict", false, "also fail where there are too few datasets to tell")
	markdown := f.String("markdown", "", "also write Markdown to this file, or - to print only that")
	junit := f.String("junit", "", "also write JUnit XML to this file, or - to print only that")
	c.RunE = func(_ *cobra.Command, args []string) error {
		if !(s.Tolerance >= 0 && s.Tolerance < 1 && s.Alpha > 0 && s.Alpha < 0.5) {
			return fmt.Errorf("--tolerance and --alpha are shares, such as 0.01 for 1%%, and not %g and %g", s.Tolerance, s.Alpha)
		}
		base, errBase := gate.Load(args[0])
		next, errNext := gate.Load(args[1])
		if err := errors.Join(errBase, errNext); err != nil {
			return err
		}
		report := gate.Compare(base, next, s)
		if err := a.writeCheck(report, *markdown, *junit); err != nil || report.Count(gate.Fail) == 0 {
			return err
		}
		return errRegression
	}
	return c
}

func (a *app) writeCheck(report gate.Report, markdown, junit string) error {
	xml, err := report.JUnit()
	if err == nil && junit != "" {
		err = a.writeTo(junit, xml)
	}
	if err == nil && markdown != "" {
		err = a.writeTo(markdown, report.Markdown())
	}
	if err == nil && junit != "-" && markdown != "-" {
		err = report.Table().Terminal(a.stdout)
	}
	return err
}
