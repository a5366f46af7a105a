package store

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"example.com/simstudy/internal/atomicfile"
)

// Role is what something outside the program does for a run.
type Role string

// The roles. That of an estimator is empty, as in format 2, which knew no other.
const (
	AsEstimator Role = ""
	AsModel     Role = "model"
	AsPilot     Role = "pilot"
)

// External records an estimator or a model that is another program, or a pilot's file. It
// is only ever compared and shown: nothing that a folder holds is run, or read.
type External struct {
	Name string `json:"name"`
	// What and Timeout are as the flags gave them. Timeout is empty for the default.
	What    string `json:"what"`
	Timeout string `json:"timeout,omitempty"`
	// Digest changes with the program's code or the pilot's data, wherever that is kept.
	Digest string `json:"digest"`
	Role   Role   `json:"role,omitempty"`
	// Reading has the flags by which a pilot's file is read, with a line for each.
	Reading string `json:"reading,omitempty"`
	// Told reports an estimator whose function asks for the truth about the error.
	Told bool `json:"told,omitempty"`
}

// Flags returns the flags that define it.
func (e External) Flags() []string {
	flags := []string{"--external", e.Name + "=" + e.What}
	switch e.Role {
	case AsModel:
		flags[0] = "--model"
	case AsPilot:
		return append([]string{"--pilot", e.What}, strings.FieldsFunc(e.Reading, func(r rune) bool { return r == '\n' })...)
	}
	if e.Timeout != "" {
		flags = append(flags, "--timeout", e.Timeout)
	}
	return flags
}

// Behind reports whether an estimator's name, which may have options, is e's.
func (e External) Behind(estimator string) bool {
	return e.Role == AsEstimator && strings.HasPrefix(estimator+":", e.Name+":")
}

// Makes reports whether e is the model or the pilot behind a part of the cell.
func Makes(e External, labelled *Cell) bool {
	c := Unlabelled(labelled)
	switch e.Role {
	case AsModel:
		return c.Generated && c.Target == e.Name
	case AsPilot:
		return !c.Generated && slices.Contains([]string{c.Target, c.Curve, c.Error}, e.Name)
	}
	return false
}

// NoReply begins the error of a program that crashed or ran out of time. That may be the machine's doing, so it need not happen again.
const NoReply = "no reply"

// Printed begins the error of a command that printed in place of a reply. In format 2 a file of R or Python failed so too, as it no longer does.
const Printed = "it printed"

// Repeatable reports whether a fit with that status must give the same when it is made again.
func Repeatable(s Status) bool {
	return !strings.HasPrefix(string(s), "error: "+NoReply) && !strings.HasPrefix(string(s), "error: "+Printed)
}

// ExternalOf returns the program behind an estimator of the run, if it is one.
func ExternalOf(r *Results, estimator string) (External, bool) {
	return r.findExternal(func(e External) bool { return e.Behind(estimator) })
}

// SourceOf returns the model or the pilot behind a cell of the run, if there is one.
func SourceOf(r *Results, c *Cell) (External, bool) {
	return r.findExternal(func(e External) bool { return Makes(e, c) })
}

// Namesake returns what the run holds under e's name and role, if anything.
func Namesake(r *Results, e External) (External, bool) {
	return r.findExternal(func(held External) bool { return compareExternals(held, e) == 0 })
}

func (r *Results) findExternal(is func(External) bool) (External, bool) {
	if i := slices.IndexFunc(r.externals, is); i >= 0 {
		return r.externals[i], true
	}
	return External{}, false
}

func compareExternals(a, b External) int {
	return cmp.Or(cmp.Compare(a.Role, b.Role), cmp.Compare(a.Name, b.Name))
}

// SetExternal records e, in place of any namesake.
func SetExternal(r *Results, e External) {
	r.externals = append(slices.DeleteFunc(slices.Clone(r.externals), func(held External) bool { return compareExternals(held, e) == 0 }), e)
	slices.SortFunc(r.externals, compareExternals)
}

// admitExternals takes in a file's programs, unless the rest of the folder has other code under one of their names.
func (r *Results) admitExternals(path string, externals []External) error {
	for _, e := range externals {
		if held, ok := Namesake(r, e); !ok {
			SetExternal(r, e)
		} else if held.Digest != e.Digest {
			return conflictError{fmt.Errorf("%s and the rest of the folder were made with different versions of the %s %s", path, cmp.Or(e.Role, "estimator"), e.Name)}
		}
	}
	return nil
}

// ChangedSources returns the models and pilots that two folders have under one name, in different versions. It
// reads their manifests alone, and returns none for a path that is not a run's folder.
func ChangedSources(first, second string) (changed []External) {
	others := externalsIn(second)
	for _, e := range externalsIn(first) {
		differs := func(other External) bool { return compareExternals(e, other) == 0 && other.Digest != e.Digest }
		if e.Role != AsEstimator && slices.ContainsFunc(others, differs) {
			changed = append(changed, e)
		}
	}
	return changed
}

func externalsIn(dir string) []External {
	path := filepath.Join(dir, manifestName)
	content, err := atomicfile.Read(path)
	if err != nil {
		return nil
	}
	m, _ := decodeManifest(path, content) // one that is damaged lists none
	return m.Externals
}
