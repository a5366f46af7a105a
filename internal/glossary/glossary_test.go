package glossary

import (
	"strings"
	"testing"
)

func TestExplainFindsEachPartOfAName(t *testing.T) {
	g := Glossary{
		{Target, "normal", "a"}, {Error, "normal", "b"}, {Flaw, "spread:G", "c"}, {Flaw, "yspread:G", "d"}, {Flaw, "plain", "e"}, {Score, "tail:P", "f"},
		{Estimator, "unknown", "g"}, {Estimator, "odd:name", "h"}, {Option, "clip=yes|no", "i"}, {Option, "ridge=R", "j"}, {Target, "bare", ""},
	}.With(Glossary{{Error, "normal", "B"}})
	for _, c := range []struct {
		kind        Kind
		names, want string
	}{
		{Error, "normal normal", "B"}, {Target, "normal bare absent", "a"}, {Flaw, "yspread:1+plain spread:1e+06", "d e c"}, {Score, "tail:0.9 tail:0.5", "f"},
		{Estimator, "unknown:ridge=1e+06+clip=yes", "g j i"}, {Estimator, "odd:name odd:name:clip=yes", "h i"},
		{Plan, "2 2x3", plans[1].About}, {Plan, "top:0.25", plans[0].About}, {Plan, "1:0.5+2:0.5", plans[2].About},
	} {
		var got []string
		for _, term := range g.Explain(c.kind, strings.Fields(c.names)...) {
			got = append(got, term.About)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s gives %q, want %q", c.names, got, c.want)
		}
	}
}
