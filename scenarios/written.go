package scenarios

import (
	"fmt"
	"regexp"
	"strings"

	"example.com/simstudy/internal/law"
)

var (
	// labelled matches LABEL=TEXT, but not a comparison such as x==1.
	labelled = regexp.MustCompile(`(?s)^\s*(\pL[\pL\pN_.-]*)\s*=\s*([^=].*)$`)
	// plainName matches what can only be meant for the name of an entry.
	plainName = regexp.MustCompile(`^\pL[\pL\d_]*$`)
)

// cutLabel splits any label from a value. The name of an entry is never split, and may not be a label for something else.
func cutLabel[E entry](kind string, entries []E, value string) (label, text string, err error) {
	if index(entries, value) >= 0 {
		return "", value, nil
	}
	parts := labelled.FindStringSubmatch(value)
	if parts == nil {
		return "", strings.TrimSpace(value), nil
	}
	label, text = parts[1], strings.TrimSpace(parts[2])
	if label != text && index(entries, label) >= 0 {
		err = fmt.Errorf("there is a %s named %s already, so choose another label for %s", kind, label, text)
	}
	return label, text, err
}

// findOrParseLaw returns the entry of that name, or else the law that the text spells.
func findOrParseLaw[E entry](kind string, entries []E, text string) (named E, written *law.Law, err error) {
	named, err = find(kind, entries, text)
	switch {
	case err == nil:
		return named, nil, nil
	case text == "" || plainName.MatchString(text):
		return named, nil, fmt.Errorf("%w; or write a law: %s", err, strings.Join(law.Usages(), ", "))
	}
	written, err = law.Parse(text)
	return named, written, within(kind, err)
}

// within says which kind of text an error is about, if there is one.
func within(kind string, err error) error {
	if err != nil {
		return fmt.Errorf("in the %s, %w", kind, err)
	}
	return nil
}
