package store

import (
	"fmt"
	"slices"
	"strings"
)

// External records an estimator that is another program. It is only ever compared and shown:
// nothing that a folder holds is run.
type External struct {
	Name string `json:"name"`
	// What and Timeout are as the flags gave them. Timeout is empty for the default.
	What    string `json:"what"`
	Timeout string `json:"timeout,omitempty"`
	// Digest changes with the program's code, wherever that is kept.
	Digest string `json:"digest"`
}

// Flags returns the flags that define the estimator.
func (e External) Flags() []string {
	if e.Timeout == "" {
		return []string{"--external", e.Name + "=" + e.What}
	}
	return []string{"--external", e.Name + "=" + e.What, "--timeout", e.Timeout}
}

// Behind reports whether an estimator's name, which may have options, is e's.
func (e External) Behind(estimator string) bool { return strings.HasPrefix(estimator+":", e.Name+":") }

// NoReply begins the error of a program that crashed or ran out of time. That may be the machine's doing, so it need not happen again.
const NoReply = "no reply"

// Repeatable reports whether a fit with that status must give the same when it is made again.
func Repeatable(s Status) bool { return !strings.HasPrefix(string(s), "error: "+NoReply) }

// ExternalOf returns the program behind an estimator of the run, if it is one.
func ExternalOf(r *Results, estimator string) (External, bool) {
	if i := slices.IndexFunc(r.externals, func(e External) bool { return e.Behind(estimator) }); i >= 0 {
		return r.externals[i], true
	}
	return External{}, false
}

// SetExternal records e, in place of any of that name.
func SetExternal(r *Results, e External) {
	r.externals = append(slices.DeleteFunc(slices.Clone(r.externals), func(held External) bool { return held.Name == e.Name }), e)
	slices.SortFunc(r.externals, func(a, b External) int { return strings.Compare(a.Name, b.Name) })
}

// admitExternals takes in a file's programs, unless the rest of the folder has other code under one of their names.
func (r *Results) admitExternals(path string, externals []External) error {
	for _, e := range externals {
		if held, ok := ExternalOf(r, e.Name); !ok {
			SetExternal(r, e)
		} else if held.Digest != e.Digest {
			return conflictError{fmt.Errorf("%s and the rest of the folder were made with different versions of the estimator %s", path, e.Name)}
		}
	}
	return nil
}
