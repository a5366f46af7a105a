package runner

import (
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/store"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
	"example.com/simstudy/score"
)

// worker draws, fits and scores datasets on one goroutine, reusing its memory.
// Everything that runs a catalog's code goes through guard, so that a panic
// there becomes the status of one fit.
type worker struct {
	seed       uint64
	cell       *scenarios.Cell
	id         string
	estimators []estimator.Estimator // nil until first used
	references []estimator.Estimator // of those that have one
	truth      score.Truth
	truthSet   bool
	poleStatus store.Status // of a regression whose denominator crosses zero

	stream  sampler.Stream
	data    sampler.Dataset
	sample  estimator.Sample
	dataset int       // the number of the dataset in sample, or 0
	drawn   []float64 // its values as drawn
	current []float64
	fitSeed uint64 // for the estimators' own random numbers

	// overhead adds up the time that goes to drawing data and starting programs.
	overhead time.Duration

	panicked bool   // since the last fit began
	stack    []byte // of the last panic, if wanted
}

// use points the worker at a cell.
func (w *worker) use(cell *scenarios.Cell) {
	if w.cell != cell {
		w.cell, w.id, w.dataset, w.truthSet = cell, cell.ID(), 0, false
		w.estimators, w.references = make([]estimator.Estimator, len(cell.Fits)), make([]estimator.Estimator, len(cell.Fits))
	}
}

// row makes one fit of the cell on one dataset.
func (w *worker) row(dataset, fit int) store.Row {
	row, _ := w.estimate(dataset, fit)
	return row
}

// estimate is row, and also returns the estimate, which lasts until the next call.
func (w *worker) estimate(dataset, fit int) (row store.Row, e estimator.Estimate) {
	row = store.Row{H: math.NaN(), ISE: math.NaN(), Status: store.OK}
	w.panicked = false
	defer w.guard(&row.Status)
	e, err := w.fit(dataset, fit)
	if err != nil {
		row.Status = status("error", err.Error())
		return row, nil
	}
	if program, ok := estimator.Unwrapped(e).(interface{ StartingTime() time.Duration }); ok {
		w.overhead += program.StartingTime()
	}
	row.H = e.Bandwidth()
	switch ise, pole, err := w.measure(fit, e); {
	case err != nil:
		row.Status = status("error", err.Error())
	case math.IsNaN(ise-ise) || math.IsInf(row.H, 0): // NaN is no bandwidth
		row.Status = status("nonfinite", fmt.Sprintf("the ISE is %g at bandwidth %g", ise, row.H))
	case pole:
		row.ISE, row.Status = ise, w.poleStatus
	case estimator.FlagOf(e) != "":
		row.ISE, row.Status = ise, status("flagged", estimator.FlagOf(e))
	default:
		row.ISE = ise
	}
	return row, e
}

// measure returns the estimate's ISE, or its distance from the fit's reference.
func (w *worker) measure(fit int, e estimator.Estimate) (ise float64, pole bool, err error) {
	if w.references[fit] == nil {
		return w.truth.ISE(e)
	}
	reference, err := w.references[fit].Fit(&w.sample, estimator.SameBandwidth(e))
	if err != nil {
		return math.NaN(), false, err
	}
	return w.truth.Distance(e, reference)
}

func (w *worker) guard(outcome *store.Status) {
	if p := recover(); p != nil {
		*outcome = status("panic", fmt.Sprint(p))
		w.dataset, w.panicked = 0, true // the sample may be half updated
		if w.stack != nil {
			w.stack = debug.Stack()
		}
	}
}

// status keeps the detail to one line of valid, bounded text.
func status(kind, detail string) store.Status {
	text := []rune(strings.Join(strings.Fields(detail), " "))
	return store.Status(kind + ": " + string(text[:min(len(text), 300)]))
}

func (w *worker) fit(dataset, fit int) (estimator.Estimate, error) {
	if err := w.prepare(dataset); err != nil {
		return nil, err
	}
	f := &w.cell.Fits[fit]
	if w.estimators[fit] == nil {
		if f.Estimator.Reference != nil {
			w.references[fit] = f.Estimator.Reference(w.cell.Model.TrueError())
		}
		w.estimators[fit] = f.Estimator.New(w.cell.Model.TrueError())
	}
	b := f.Bandwidth
	if f.Oracle {
		var err error
		b, err = w.truth.Oracle(&w.sample, seeded{w.estimators[fit], w.fitSeed})
		if err != nil {
			return nil, err
		}
	}
	return seeded{w.estimators[fit], w.fitSeed}.Fit(&w.sample, b)
}

// seeded gives every fit of an estimator the same random numbers.
type seeded struct {
	estimator.Estimator
	seed uint64
}

func (e seeded) Fit(s *estimator.Sample, b estimator.Bandwidth) (estimator.Estimate, error) {
	s.Seed(e.seed)
	return e.Estimator.Fit(s, b)
}

// prepare puts a dataset in the sample. If it is there already it stays, with
// its Fourier sums, unless an estimator has changed the data.
func (w *worker) prepare(dataset int) error {
	if !w.truthSet {
		w.truth.Set(w.cell.Model)
		low, high := w.truth.Range()
		w.poleStatus = status("flagged", fmt.Sprintf("the denominator crosses zero in [%g, %g]", low, high))
		w.truthSet = true
	}
	if w.dataset == dataset {
		w.current = flatten(w.current, &w.data)
		if slices.Equal(w.current, w.drawn) {
			return nil
		}
	}
	w.dataset = 0
	start := time.Now()
	random := w.stream.Start(w.seed, w.id, dataset)
	w.cell.Model.Draw(&w.data, random)
	w.fitSeed = random.Uint64()
	w.overhead += time.Since(start)
	if err := w.sample.Reset(w.data.Data); err != nil {
		return err
	}
	if len(w.cell.Fits) > 1 {
		w.dataset, w.drawn = dataset, flatten(w.drawn, &w.data)
	}
	return nil
}

// flatten returns all that an estimator is shown of d, in the memory of dst.
func flatten(dst []float64, d *sampler.Dataset) []float64 {
	dst = dst[:0]
	for _, repeats := range d.W {
		for _, w := range repeats { //nolint:staticcheck // Slices this short are slower to append whole.
			dst = append(dst, w)
		}
	}
	for _, field := range d.Fields() {
		dst = field.Append(dst, 0, len(d.W))
	}
	return dst
}
