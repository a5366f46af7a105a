package store

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"example.com/simstudy/internal/atomicfile"
	"example.com/simstudy/internal/version"
)

// Format is the version of the folder's layout that this release writes.
const Format = 2

const manifestName = "manifest.json"

// Manifest says what made a run.
type Manifest struct {
	Study   string `json:"study"`
	Seed    uint64 `json:"seed"`
	Version string `json:"version"`
	CPU     string `json:"cpu"`
	// Program is the name of the command, which may be a user's own.
	Program string `json:"program"`
	// Complete is as last written. Progress says what is really there.
	Complete bool `json:"complete"`
}

type manifestFile struct {
	Format int `json:"format"`
	Manifest
	Commands []string       `json:"commands"`
	Cells    []manifestCell `json:"cells"`
}

type manifestCell struct {
	Cell
	Fits []manifestFit `json:"fits"`
}

type manifestFit struct {
	Estimator string          `json:"estimator"`
	Bandwidth string          `json:"bandwidth"`
	Datasets  int             `json:"datasets"`
	Command   int             `json:"command"` // index in Commands
	Scores    []manifestScore `json:"scores,omitempty"`
}

type manifestScore struct {
	Score    string  `json:"score"`
	Truth    float64 `json:"truth"`
	Datasets int     `json:"datasets"`
	Command  int     `json:"command"`
}

// counts returns the number of datasets wanted of the fit, and of each score.
func (f manifestFit) counts() []int {
	counts := []int{f.Datasets}
	for _, c := range f.Scores {
		counts = append(counts, c.Datasets)
	}
	return counts
}

func (m manifestFile) command(index int) string {
	if index < 0 || index >= len(m.Commands) {
		return ""
	}
	return m.Commands[index]
}

// newerError reports a file that a later release wrote.
type newerError struct {
	path   string
	format int
}

func (e newerError) Error() string {
	return fmt.Sprintf("%s has format %d and this release reads up to %d: upgrade simstudy", e.path, e.format, Format)
}

func (r *Results) readManifest() error {
	path := filepath.Join(r.dir, manifestName)
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var m manifestFile
	err = json.Unmarshal(content, &m)
	switch {
	case m.Format > Format:
		return newerError{path, m.Format}
	case err != nil:
		return fmt.Errorf("%s is not a run's manifest: %w", path, err)
	case m.Format < 1:
		return fmt.Errorf("%s is not a run's manifest: it has no format version", path)
	}
	total := 0
	for _, c := range m.Cells {
		for _, f := range c.Fits {
			for _, count := range f.counts() {
				if total += count; count < 0 || count > MaxFits || total > MaxFits {
					return fmt.Errorf("%s is not a run's manifest: it asks for %d datasets", path, count)
				}
			}
		}
	}
	r.Manifest = m.Manifest
	for _, c := range m.Cells {
		for _, f := range c.Fits {
			s := r.Series(c.Cell, f.Estimator, f.Bandwidth)
			s.Want(f.Datasets)
			s.Command = m.command(f.Command)
			for _, score := range f.Scores {
				kept := KeepScore(s, score.Score, score.Truth)
				WantScore(kept, min(score.Datasets, f.Datasets))
				kept.Command = m.command(score.Command)
			}
		}
	}
	return nil
}

// SaveManifest records what is wanted and whether it is all there. It creates
// the folder if need be.
func (r *Results) SaveManifest() error {
	r.Version, r.CPU = version.String(), version.CPU()
	done, wanted := r.Progress()
	r.Complete = done == wanted
	m := manifestFile{Format: Format, Manifest: r.Manifest, Commands: r.Commands()}
	for _, s := range r.All() {
		if len(m.Cells) == 0 || m.Cells[len(m.Cells)-1].ID != s.Cell {
			m.Cells = append(m.Cells, manifestCell{Cell: *s.Def})
		}
		c := &m.Cells[len(m.Cells)-1]
		f := manifestFit{s.Estimator, s.Bandwidth, s.Wanted, slices.Index(m.Commands, s.Command), nil}
		for _, score := range s.ScoreSeries {
			f.Scores = append(f.Scores, manifestScore{score.Name, score.Truth, score.Wanted, slices.Index(m.Commands, score.Command)})
		}
		c.Fits = append(c.Fits, f)
	}
	content, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Join(r.dir, piecesName), 0o777); err != nil {
		return fmt.Errorf("cannot make the output folder: %w", err)
	}
	return atomicfile.Durable(filepath.Join(r.dir, manifestName), append(content, '\n'))
}
