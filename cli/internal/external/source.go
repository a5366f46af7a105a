package external

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/mattn/go-shellwords"

	"example.com/simstudy/internal/store"
)

// Source is what the flag --external or --model gives.
type Source struct {
	Role       store.Role
	Name, What string
	// Digest is of the program's code and arguments, and not of where the code is kept.
	Digest string

	// language is nil for a command. Otherwise words is just the script.
	language *language
	words    []string
	// code lists the words that name files of code.
	code []string
}

var (
	validName = regexp.MustCompile(`^\pL[\pL\pN_.-]*$`)
	// codeFile tells a command's code from its other files, such as a log, which change as it runs.
	codeFile = regexp.MustCompile(`(?i)\.(r|py|jl|m|js|mjs|ts|go|java|jar|pl|rb|lua|sh|awk|do|sas|stan)$`)
)

// Parse reads the NAME=WHAT of an estimator, and the files of code that it names. It runs nothing.
func Parse(text string) (Source, error) { return parse("--external", store.AsEstimator, text) }

// ParseModel is Parse for a model, which must be a file of R or Python.
func ParseModel(text string) (Source, error) { return parse("--model", store.AsModel, text) }

func parse(flag string, role store.Role, text string) (s Source, err error) {
	name, what, _ := strings.Cut(text, "=")
	s = Source{Role: role, Name: strings.TrimSpace(name), What: strings.TrimSpace(what)}
	switch {
	case role == store.AsModel && languageOf(strings.Trim(s.What, `'"`)) == nil:
		return s, fmt.Errorf("--model takes NAME=FILE, for a .R or .py file, as in mine=model.R, and not %q", text)
	case s.What == "":
		return s, fmt.Errorf("--external takes NAME=FILE or NAME=COMMAND, as in mine=mine.R, and not %q", text)
	case !validName.MatchString(s.Name):
		return s, fmt.Errorf("%s: the name %q must start with a letter, and have only letters, digits, _, . and -", flag, s.Name)
	}
	err = s.split()
	if err == nil && role == store.AsModel && s.language == nil {
		err = errors.New("there is no such file, and a model cannot be a command")
	}
	if err == nil {
		s.Digest, err = s.digest()
	}
	if err != nil {
		return s, fmt.Errorf("%s %s: %w", flag, text, err)
	}
	return s, nil
}

func (s *Source) split() (err error) {
	s.words = []string{s.What} // a path may have spaces
	if !isFile(s.What) {
		parser := shellwords.NewParser()
		switch s.words, err = parser.Parse(filepath.ToSlash(s.What)); {
		case err != nil:
			return errors.New("there is no such file, and as a command it has a quote or a bracket out of place")
		case parser.Position >= 0 || len(s.words) == 0:
			return errors.New("a command is not run by a shell: for a pipe or a redirection, give sh -c 'COMMAND'")
		}
	}
	if rest, ok := strings.CutPrefix(s.words[0], "~/"); ok { // shells leave it alone after NAME=
		home, _ := os.UserHomeDir() // without one the file is not found
		s.words[0] = filepath.Join(home, rest)
	}
	s.language = languageOf(s.words[0])
	if s.language != nil && len(s.words) == 1 {
		s.code = s.words
		return checkEncoding(s.words[0])
	}
	if _, err := exec.LookPath(s.words[0]); err != nil && isFile(s.words[0]) {
		return fmt.Errorf("%s cannot be run. Give a .R or .py file alone, or a command that starts with a program, as in 'julia mine.jl' or ./mine", s.words[0])
	}
	s.language, s.code = nil, slices.DeleteFunc(slices.Clone(s.words), func(w string) bool { return !codeFile.MatchString(w) || !isFile(w) })
	if program := s.words[0]; len(s.code) == 0 && filepath.Base(program) != program && isFile(program) {
		s.code = s.words[:1]
	}
	return nil
}

// checkEncoding names what R and Python would each report obscurely. PowerShell saves files so.
func checkEncoding(path string) error {
	content, err := os.ReadFile(path)
	if bytes.HasPrefix(content, []byte{0xff, 0xfe}) || bytes.HasPrefix(content, []byte{0xfe, 0xff}) {
		return errors.New("the file is in UTF-16: save it as UTF-8")
	}
	return err
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func (s *Source) digest() (string, error) {
	var sums []byte
	for _, word := range s.words {
		content := []byte(word)
		if slices.Contains(s.code, word) {
			var err error
			content, err = os.ReadFile(word)
			if err != nil {
				return "", err
			}
		}
		sum := sha256.Sum256(content)
		sums = append(sums, sum[:]...)
	}
	sum := sha256.Sum256(sums)
	return hex.EncodeToString(sum[:12]), nil
}
