package fit

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"

	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/atomicfile"
	"example.com/simstudy/internal/datafile"
	"example.com/simstudy/internal/glossary"
	"example.com/simstudy/internal/render/chart"
	"example.com/simstudy/internal/render/page"
	"example.com/simstudy/internal/version"
)

// summary is fit.json. A number that does not exist is null.
type summary struct {
	Estimator    string               `json:"estimator"`
	Bandwidth    *float64             `json:"bandwidth"`
	Rule         string               `json:"bandwidth_rule"`
	Subjects     int                  `json:"subjects"`
	Measurements int                  `json:"measurements"`
	Missing      int                  `json:"missing_measurements"`
	ErrorSD      *float64             `json:"error_sd"`
	NSR          *float64             `json:"nsr"`
	Found        *likelihood.Findings `json:"found,omitempty"`
	Skipped      datafile.Tally       `json:"skipped"`
	Warnings     []string             `json:"warnings"`
	Notes        []string             `json:"notes"`
	Command      []string             `json:"command"`
	Version      string               `json:"version"`
}

func orNull(v float64) *float64 {
	if math.IsNaN(v - v) {
		return nil
	}
	return &v
}

func (r *Result) rule() string {
	if math.IsNaN(r.h()) {
		return glossary.NoRule
	}
	return r.Bandwidth.String()
}

// Write writes the numbers, the summary, the figures and the page into dir.
func (r *Result) Write(dir string, command []string) error {
	p, path := r.page(command), filepath.Join(dir, "fit.json")
	if err := p.Write(dir); err != nil {
		return err
	}
	if err := r.writeFiles(dir); err != nil {
		return err
	}
	content, err := json.MarshalIndent(summary{
		Estimator:    r.Name,
		Bandwidth:    orNull(r.bandwidth),
		Rule:         r.rule(),
		Subjects:     len(r.W),
		Measurements: r.Measurements,
		Missing:      r.Missing,
		ErrorSD:      orNull(r.noise.sd),
		NSR:          orNull(r.noise.nsr),
		Found:        r.found,
		Skipped:      append(datafile.Tally{}, r.Skipped...), // an empty list is written as [], and nil as null
		Warnings:     append([]string{}, r.Warnings...),
		Notes:        append([]string{}, r.Notes...),
		Command:      command,
		Version:      version.String(),
	}, "", "  ")
	if err != nil {
		return err
	}
	if _, err := os.Stat(path); err == nil { // figures that this fit lacks would be that one's
		stale := slices.DeleteFunc([]string{distributionName, diagnosticsName}, func(name string) bool {
			return slices.ContainsFunc(p.Figures, func(f page.Figure) bool { return f.Name == name })
		})
		if err := chart.Remove(dir, stale); err != nil {
			return err
		}
	}
	return atomicfile.Bytes(path, append(content, '\n'))
}
