package store

import (
	"encoding/json"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"example.com/simstudy/internal/atomicfile"
	"example.com/simstudy/internal/glossary"
)

const glossaryName = "glossary.json"

// Glossary returns what the run's names mean, so far as its folder says.
func Glossary(r *Results) glossary.Glossary { return r.terms }

// readGlossary ignores what is missing or broken, as readCurves does.
func (r *Results) readGlossary() error {
	content, err := atomicfile.Read(filepath.Join(r.dir, glossaryName))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if json.Unmarshal(content, &r.terms) != nil {
		r.terms = nil
	}
	return nil
}

// Define adds terms to the folder's glossary.
func Define(r *Results, terms glossary.Glossary) error {
	all := r.terms.With(terms)
	if slices.Equal(all, r.terms) {
		return nil
	}
	content, err := json.MarshalIndent(all, "", "  ")
	if err != nil {
		return err
	}
	r.terms = all
	return atomicfile.Bytes(filepath.Join(r.dir, glossaryName), append(content, '\n'))
}
