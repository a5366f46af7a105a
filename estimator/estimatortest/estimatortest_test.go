package estimatortest_test

import (
	"fmt"
	"strings"
	"testing"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/estimatortest"
	"example.com/simstudy/scenarios"
)

func TestEveryEstimatorDoesWhatItDeclares(t *testing.T) {
	catalog := scenarios.Builtin()
	names := []string{"unknown:kernel=sinc", "unknown:ridge=0.05+clip=yes", "likelihood:error=known", "likelihood:lower=-5+clip=yes"}
	for _, e := range catalog.Estimators {
		names = append(names, e.Name)
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			e, err := catalog.Estimator(name)
			if err != nil {
				t.Fatal(err)
			}
			made := e.New(estimator.Laplace{SD: 0.4})
			if _, declares := made.(estimator.Supporter); !declares {
				t.Error("it has no method Supports")
			}
			if err := estimatortest.Check(made); err != nil {
				t.Error(err)
			}
		})
	}
}

// boaster fits the readings and responses alone, whatever it claims.
type boaster struct{ claims estimator.Support }

func (b boaster) Supports() estimator.Support { return b.claims }

func (boaster) Fit(s *estimator.Sample, b estimator.Bandwidth) (estimator.Estimate, error) {
	bare, err := estimator.NewSample(estimator.Data{W: s.Data().W, Y: s.Data().Y})
	if err != nil {
		return nil, err
	}
	return estimator.Unknown{}.Fit(bare, b)
}

func TestAFalseClaimFails(t *testing.T) {
	if err := estimatortest.Check(boaster{}); err != nil {
		t.Errorf("one that claims nothing fails: %v", err)
	}
	claims := map[string]estimator.Support{"claims a band": {Bands: true}, "claims intervals": {Quantities: true}}
	for _, c := range []estimator.Column{estimator.Weights, estimator.Visits, estimator.Censored, estimator.ErrorSD} {
		claims["claims the column "+c.String()] = estimator.Support{Columns: []estimator.Column{c}}
	}
	for want, support := range claims {
		got := fmt.Sprint(estimatortest.Check(boaster{support}))
		for _, form := range []string{"bare", "clipped"} {
			if !strings.Contains(got, form+", for a density: it "+want) {
				t.Errorf("%s, one that %s gets: %s", form, want, got)
			}
		}
	}
}

// modest hides the declaration of an estimator.
type modest struct{ estimator.Estimator }

func TestAMissingClaimFails(t *testing.T) {
	got := fmt.Sprint(estimatortest.Check(modest{estimator.Resampled{Estimator: estimator.Unknown{}, Resamples: 20}}))
	for _, what := range []string{"the column weights", "the column visits", "a band", "intervals"} {
		if !strings.Contains(got, "bare, for a density: it does not declare "+what) {
			t.Errorf("%s is missed in: %s", what, got)
		}
	}
	if estimatortest.Check(boaster{estimator.Support{Estimands: []estimator.Estimand{}}}) == nil {
		t.Error("one that was never fitted passes")
	}
}

func TestAnEstimandOrFamilyThatIsNotDeclaredIsRefused(t *testing.T) {
	catalog := scenarios.Builtin().With(scenarios.Catalog{Estimators: []scenarios.Estimator{
		{Name: "densities", New: scenarios.Always(boaster{estimator.Support{Estimands: []estimator.Estimand{estimator.Density}}})},
		{Name: "continuous", New: scenarios.Always(boaster{estimator.Support{Families: []estimator.Family{estimator.Continuous}}})},
	}})
	for _, c := range []struct{ estimator, curve, want string }{
		{"densities", "", "<nil>"},
		{"densities:bands=20", "bump", "estimator densities:bands=20: it cannot estimate a regression"},
		{"continuous", "", "<nil>"},
		{"continuous", "bump", "<nil>"},
		{"continuous", "sine", "estimator continuous: it cannot fit a binary response"},
	} {
		_, err := catalog.Cells(scenarios.Grid{Estimators: []string{c.estimator}, Curves: []string{c.curve}})
		if fmt.Sprint(err) != c.want {
			t.Errorf("%s on %q: got %v, want %s", c.estimator, c.curve, err, c.want)
		}
	}
}
