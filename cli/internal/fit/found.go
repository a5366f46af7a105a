package fit

import (
	"fmt"
	"math"

	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/render/texttable"
)

// foundRows describes the error and the noise, and each flaw that was found. original takes a limit to the file's units.
func foundRows(f likelihood.Findings, original func(float64) float64) (rows [][]string) {
	number := texttable.Number
	add := func(found bool, name, value string) {
		if found {
			rows = append(rows, []string{name, value})
		}
	}
	add(f.Kurtosis > 0, "error's kurtosis", fmt.Sprintf("%.1f (normal 3, Laplace 6)", f.Kurtosis))
	add(f.Skewness != 0, "error's skewness", fmt.Sprintf("%.2f", f.Skewness))
	add(f.HighSD > 0, "error by level", fmt.Sprintf("SD %s, %s and %s at the 10th, 50th and 90th percentiles", number(f.LowSD), number(f.MiddleSD), number(f.HighSD)))
	add(f.VisitSD > 0, "error shared in a visit", "SD "+number(f.VisitSD))
	add(f.Outliers > 0, "outliers", fmt.Sprintf("%.2g%% of readings, with SD about %.2g", 100*f.Outliers, f.OutlierSD))
	add(f.Individual > 0, "error by subject", fmt.Sprintf("a subject's own SD varies by a factor of about %.2g", math.Exp(f.Individual)))
	add(f.Serial > 0, "serial correlation", fmt.Sprintf("%.2f from each error to the next", f.Serial))
	add(f.Drift != 0 && !f.DriftRestarts, "drift", number(f.Drift)+" from each reading to the next; X is the level of the first")
	add(f.DriftRestarts, "drift", number(f.Drift)+" from each reading of a visit to the next; X is the level of a visit's first")
	add(f.Usual, "usual amount", fmt.Sprintf("X is the long-run mean of a subject's readings, %.2g%% of which are zero", 100*f.Zeros))
	add(f.Rounding > 0, "rounding", fmt.Sprintf("to multiples of %.4g", f.Rounding))
	add(f.Heaped > 0, "heaping", fmt.Sprintf("%.0f%% of readings, to multiples of %.4g", 100*f.Heaped, f.Heaping))
	if f.Floor != nil {
		add(true, "floor", "the many lowest readings are taken to be at most "+number(original(*f.Floor)))
	}
	if f.Ceiling != nil {
		add(true, "ceiling", "the many highest readings are taken to be at least "+number(original(*f.Ceiling)))
	}
	add(f.Count, "response", "a count, so its mean is never negative")
	add(f.HighNoise > 0, "response's noise", fmt.Sprintf("SD %s at the 10th percentile, and %s at the 90th", number(f.LowNoise), number(f.HighNoise)))
	add(f.NonNormalNoise, "its shape", "skewed or heavy-tailed")
	return rows
}
