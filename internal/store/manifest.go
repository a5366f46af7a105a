package store

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"

	"example.com/simstudy/internal/atomicfile"
	"example.com/simstudy/internal/version"
)

// Format is the version of the folder's layout that this release writes.
const Format = 3

const manifestName = "manifest.json"

// Manifest says what made a run.
type Manifest struct {
	Study   string `json:"study"`
	Seed    uint64 `json:"seed"`
	Version string `json:"version"`
	CPU     string `json:"cpu"`
	// Program is the name of the command, which may be a user's own.
	Program string `json:"program"`
	// Complete is as last written, unless more has been asked for since. Progress says what is really there.
	Complete bool `json:"complete"`
}

type manifestFile struct {
	Format int `json:"format"`
	Manifest
	Commands  []string       `json:"commands"`
	Externals []External     `json:"externals,omitempty"`
	Cells     []manifestCell `json:"cells"`

	Inapplicable []Inapplicable `json:"not_applicable,omitempty"`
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

// decodeManifest reads a manifest, or a request.
func decodeManifest(path string, content []byte) (manifestFile, error) {
	var m manifestFile
	err := json.Unmarshal(content, &m)
	switch {
	case m.Format > Format:
		return m, newerError{path, m.Format}
	case err != nil:
		return m, fmt.Errorf("%s is not a run's manifest: %w", path, err)
	case m.Format < 1:
		return m, fmt.Errorf("%s is not a run's manifest: it has no format version", path)
	}
	total := 0
	for _, c := range m.Cells {
		for _, f := range c.Fits {
			for _, count := range f.counts() {
				total += count
				if count < 0 || count > MaxFits || total > MaxFits {
					return m, fmt.Errorf("%s is not a run's manifest: it asks for %d datasets", path, count)
				}
			}
		}
	}
	return m, nil
}

// merge adds what m asks for to what r wants. A series keeps the command that asks for most.
func (m manifestFile) merge(r *Results, isRequest bool) {
	note := func(l *ledger, wanted int, command *string, datasets, index int) {
		if datasets > wanted || *command == "" {
			*command = m.command(index)
		}
		if isRequest {
			l.requested = max(l.requested, datasets)
		}
	}
	r.admitInapplicable(m.Inapplicable)
	for _, c := range m.Cells {
		for _, f := range c.Fits {
			s := r.Series(c.Cell, f.Estimator, f.Bandwidth)
			note(&s.ledger, s.Wanted, &s.Command, f.Datasets, f.Command)
			s.Want(f.Datasets)
			for _, score := range f.Scores {
				kept := KeepScore(s, score.Score, score.Truth)
				note(&kept.ledger, kept.Wanted, &kept.Command, score.Datasets, score.Command)
				WantScore(kept, min(score.Datasets, f.Datasets))
			}
		}
	}
}

// encode lists all that r wants, under that heading.
func (r *Results) encode(heading Manifest) ([]byte, error) {
	m := manifestFile{Format: Format, Manifest: heading, Commands: r.Commands(), Externals: r.externals, Inapplicable: AllInapplicable(r)}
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
	return append(content, '\n'), err
}

// SaveManifest records what is wanted and whether it is all there, with whatever
// other processes have added to either. It creates the folder if need be.
func (r *Results) SaveManifest() error {
	if err := atomicfile.MakeDir(filepath.Join(r.dir, piecesName)); err != nil {
		return fmt.Errorf("cannot make the output folder: %w", err)
	}
	if err := r.saveRequest(); err != nil {
		return err
	}
	r.Version, r.CPU = version.String(), version.CPU()
	// The manifest may land on top of a newer one, so it is written until the folder bears it out.
	for written := -1; ; {
		done, wanted := r.Progress()
		if written == Size(r) && r.Complete == (done == wanted) {
			return nil
		}
		written, r.Complete = Size(r), done == wanted
		content, err := r.encode(r.Manifest)
		if err == nil {
			err = atomicfile.Durable(filepath.Join(r.dir, manifestName), content)
		}
		if err == nil {
			err = r.Refresh()
		}
		if err != nil {
			return err
		}
	}
}
