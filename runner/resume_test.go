package runner

import (
	"errors"
	"testing"
)

func TestOneStrayFitDoesNotStopAResumeButAChangeDoes(t *testing.T) {
	for _, c := range []struct {
		off     []float64 // by dataset
		refused bool
	}{
		{[]float64{0, 1e-4}, false}, {[]float64{1e-4, 0}, false},
		{[]float64{1e-4, 1e-4}, true}, {[]float64{0, 1e-2}, true}, {[]float64{1e-4}, true},
	} {
		err := recheckSome(len(c.off), func(int) bool { return true }, func(dataset int, tolerance float64) error {
			if c.off[dataset-1] > tolerance {
				return errors.New("it differs")
			}
			return nil
		})
		if (err != nil) != c.refused {
			t.Errorf("%v gives %v", c.off, err)
		}
	}
}
