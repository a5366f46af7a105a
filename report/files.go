package report

import (
	"path/filepath"
	"slices"
)

const (
	// ISEFile is the file that has a row for every fit.
	ISEFile = "ise.csv"
	// ScoresFile has a row for every fit and score, if any score was asked for.
	ScoresFile = "scores.csv"
)

var filePatterns = []string{
	ISEFile, ScoresFile, "performance.*", "pointwise.csv", "pointwise-*.*", "robustness.*",
	"summary.*", "table1.*", "comparison.*", "theory*.*", "figure*.*", "overview.*", "report.html",
}

// IsFile reports whether a file in a run's folder is named as one that [Write] makes.
func IsFile(name string) bool {
	return slices.ContainsFunc(filePatterns, func(pattern string) bool {
		matches, _ := filepath.Match(pattern, name) // the patterns are well formed
		return matches
	})
}
