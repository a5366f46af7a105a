package report

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"

	"example.com/simstudy/internal/atomicfile"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/internal/version"
)

const stampName = ".report.json"

// stamp says what a report was made from, and how its files were left.
type stamp struct {
	Source string      `json:"source"`
	Files  []fileState `json:"files"`
}

type fileState struct {
	Name     string `json:"name"`
	Size     int64  `json:"size"`
	Modified int64  `json:"modified"`
}

// state has no size or time if the file cannot be seen.
func (r *run) state(name string) fileState {
	info, err := os.Stat(r.path(name))
	if err != nil {
		return fileState{Name: name}
	}
	return fileState{name, info.Size(), info.ModTime().UnixNano()}
}

// source is a digest of the program and of all that the report's files show.
func (r *run) source() string {
	digest := sha256.New()
	w := bufio.NewWriter(digest)
	var line []byte
	put := func(count int, text string, numbers ...float64) {
		line = append(binary.AppendUvarint(line[:0], uint64(count)), text...)
		for _, v := range numbers {
			line = binary.LittleEndian.AppendUint64(line, math.Float64bits(v))
		}
		_, _ = w.Write(line) // a hash never fails
	}
	put(len(r.all), fmt.Sprint(version.Build(), r.results.Manifest, r.results.Commands(), store.Glossary(r.results)))
	for _, s := range r.inapplicable {
		put(0, fmt.Sprint(s.Key, *s.Def, s.whyNot))
	}
	for _, s := range r.all {
		external, _ := store.ExternalOf(r.results, s.Estimator)
		source, _ := store.SourceOf(r.results, s.Def)
		put(s.Wanted, fmt.Sprint(s.Key, *s.Def, store.StoredTime(s.Series), external, source, s.CurrentCurves() != nil, s.CurrentPointwise() != nil, s.Curves != nil && s.Curves.Band != nil))
		for dataset, row := range s.Rows() {
			put(dataset, string(row.Status), row.H, row.ISE)
		}
		for _, c := range s.ScoreSeries {
			put(c.Wanted, c.Name, c.Truth)
			for dataset, row := range c.Rows() {
				put(dataset, string(row.Status), row.Estimate, row.Low, row.High)
			}
		}
	}
	_ = w.Flush()
	return fmt.Sprintf("%x", digest.Sum(nil))
}

// stamp returns the folder's, which is empty if it has none that can be read.
func (r *run) stamp() (s stamp) {
	if content, err := os.ReadFile(r.path(stampName)); err != nil || json.Unmarshal(content, &s) != nil {
		return stamp{}
	}
	return s
}

// current reports that the folder has the report of that source, untouched.
func (r *run) current(source string) bool {
	s := r.stamp()
	return s.Source == source && !slices.ContainsFunc(s.Files, func(f fileState) bool { return r.state(f.Name) != f })
}

// stamped calls write, which returns the names of its files, and vouches for them.
func (r *run) stamped(source string, write func() ([]string, error)) error {
	if err := atomicfile.Remove(r.path(stampName)); err != nil {
		return err
	}
	names, err := write()
	if err != nil {
		return err
	}
	if other := r.stamp().Source; other != "" && other != source { // another process reported meanwhile, so the files may be of either
		return atomicfile.Remove(r.path(stampName))
	}
	s := stamp{Source: source}
	for _, name := range names {
		s.Files = append(s.Files, r.state(name))
	}
	content, err := json.Marshal(s)
	if err != nil {
		return err
	}
	return atomicfile.Bytes(r.path(stampName), content)
}
