package cli_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// notToFollow are remedies that change nothing in the fit.
var notToFollow = []string{
	"if they are real, no estimator here allows for that",
	"if they are real, keep them, and distrust the peak there",
	"no estimator here corrects it in these data, so distrust the tails and any fine detail",
}

func TestAdviceHasACaseForEachRemedyOfTheDiagnosis(t *testing.T) {
	t.Parallel()
	covered := slices.Clone(notToFollow)
	for _, r := range remedies {
		covered = append(covered, strings.NewReplacer("(", "", ")", "").Replace(r.offer))
	}
	all := strings.Join(covered, "\n")
	paths, err := filepath.Glob(filepath.Join("internal", "diagnose", "*.go"))
	if err != nil {
		t.Fatal(err)
	}
	count := 0
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, phrase := range remedyPhrases(file) {
			count++
			if !strings.Contains(all, phrase) {
				t.Errorf("%s offers %q, and no case's offer has those words", path, phrase)
			}
		}
	}
	if count == 0 {
		t.Error("no remedy was found, so their names must have changed")
	}
}

var (
	// remedyName matches the fields, variables and functions that hold a remedy, such as remedyInside and asMissing.
	remedyName = regexp.MustCompile(`[rR]emed(y|ies)|^as[A-Z]`)
	formatVerb = regexp.MustCompile(`%[\d.]*[a-z]`)
)

// remedyPhrases returns the fixed words of the strings that go into remedies.
func remedyPhrases(file *ast.File) (phrases []string) {
	for node := range ast.Preorder(file) {
		if !holdsRemedy(node) {
			continue
		}
		for part := range ast.Preorder(node) {
			if literal, ok := part.(*ast.BasicLit); ok && literal.Kind == token.STRING {
				text, _ := strconv.Unquote(literal.Value) // The parser has accepted it.
				for _, phrase := range formatVerb.Split(text, -1) {
					phrases = append(phrases, strings.Trim(phrase, " ,;!="))
				}
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(phrases)))
}

func holdsRemedy(node ast.Node) bool {
	var target ast.Expr
	switch n := node.(type) {
	case *ast.KeyValueExpr:
		target = n.Key
	case *ast.AssignStmt:
		target = n.Lhs[0]
	case *ast.FuncDecl:
		target = n.Name
	}
	if field, ok := target.(*ast.SelectorExpr); ok {
		target = field.Sel
	}
	name, ok := target.(*ast.Ident)
	return ok && remedyName.MatchString(name.Name)
}
