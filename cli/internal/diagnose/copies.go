package diagnose

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
)

// identicalRepeats reports repeats that never differ.
func (v *view) identicalRepeats() *finding {
	if v.errorSD > 0 {
		return nil
	}
	return &finding{cause: "every subject's repeats are identical, so the error seems to be zero", remedy: "check that they are not copies"}
}

// ties counts pairs of repeats, those that are equal, and those that chance would make equal.
type ties struct {
	pairs, equal, expected float64
	// firstRow is the first row of the view that has an equal pair.
	firstRow int
}

// excessive tests the number of equal pairs against a Poisson law, as one of so many tests.
func (t ties) excessive(tests int) bool {
	const (
		allowance = 1.5  // multiplies the expected number, which is only rough
		extraMean = 0.1  // keeps the Poisson mean above zero
		minExcess = 0.05 // as a share of the pairs
	)
	allowed := allowance * t.expected
	if t.equal <= allowed+minExcess*t.pairs {
		return false
	}
	pValue := distuv.Poisson{Lambda: allowed + extraMean}.Survival(t.equal - 1)
	return pValue < significance/float64(tests)
}

// copiedRepeats looks for more equal repeats than rounding and heaping explain,
// first in each pair of columns and then in all the pairs together.
func (v *view) copiedRepeats() *finding {
	chances := v.chancesOfTies()
	all := ties{firstRow: len(v.rows)}
	for a, b := range v.pairs {
		t := ties{firstRow: len(v.rows)}
		for i, d := range v.differences(a, b) {
			if present(d) {
				t.pairs++
				t.expected += chances[a][i]
			}
			if d == 0 {
				t.equal++
				t.firstRow = min(t.firstRow, i)
			}
		}
		if v.hasColumns() && t.excessive(v.pairCount()) {
			return v.describeTies(t, fmt.Sprintf("%s equals %s for", v.names[b], v.names[a]), "subject")
		}
		all.pairs += t.pairs
		all.equal += t.equal
		all.expected += t.expected
		all.firstRow = min(all.firstRow, t.firstRow)
	}
	if all.excessive(1) {
		return v.describeTies(all, "they are equal in", "pair")
	}
	return nil
}

func (v *view) describeTies(t ties, what, unit string) *finding {
	line := v.in.FirstLine(v.subjects[t.firstRow])
	return &finding{
		cause: fmt.Sprintf("some repeats look like copies (%s %s of %s, as on line %d, where chance gives about %.0f), which makes the error too small",
			what, texttable.Count(int(t.equal)), texttable.Counted(int(t.pairs), unit), line, t.expected),
		remedy: "remove duplicated rows, and leave a reading empty if it was not taken again",
	}
}

// chancesOfTies returns, for the reading in each row i of each column c but the last, about the
// most chance that a repeat has of equalling it. That is its value's share of the other subjects'
// readings nearby. Nearby means just within the median of the differences that are not zero,
// since a uniform law of that reach has about the density at zero that a difference has.
func (v *view) chancesOfTies() [][]float64 {
	var distances []float64
	for _, row := range v.rows {
		if k := slices.IndexFunc(row, func(w float64) bool { return w != row[0] }); k > 0 {
			distances = append(distances, math.Abs(row[k]-row[0]))
		}
	}
	reach := 0.999 * stats.Sort(distances).Median()
	all := stats.Sort(slices.Concat(v.rows...))

	chances := make([][]float64, len(v.columns)-1)
	for c := range chances {
		chances[c] = make([]float64, len(v.rows))
		for i, w := range v.columns[c] {
			if present(w) {
				equal := countOthers(all, v.rows[i], w, w)
				nearby := countOthers(all, v.rows[i], w-reach, w+reach)
				chances[c][i] = equal / max(nearby, 1)
			}
		}
	}
	return chances
}

// countOthers returns how many of all the readings lie in [low, high], apart from a subject's own.
func countOthers(all stats.Sorted, own []float64, low, high float64) float64 {
	end := sort.Search(len(all), func(i int) bool { return all[i] > high })
	count := end - sort.SearchFloat64s(all, low)
	for _, w := range own {
		if low <= w && w <= high {
			count--
		}
	}
	return float64(count)
}

// duplicatedRows looks for too many subjects that have exactly one twin, with the same readings.
//
// Let f₁, f₂ and f₃ count the sets of readings that occur once, twice and three times. By chance
// each set occurs a Poisson number of times, so the Cauchy–Schwarz inequality gives
// f₂² ≤ 1.5·f₁·f₃ for their expected values. The limit here is wider, since the counts are noisy.
func duplicatedRows(in *readings.Input) *finding {
	const (
		minTwins = 5
		factor   = 4 // in place of 1.5
		padding  = 3 // is added to f₁ and f₃, which may be zero
	)
	// The weights are irrational, so that different readings hardly ever give the same key.
	keys := make([]float64, len(in.W))
	for j, own := range in.W {
		if in.Unordered || in.Long {
			own = stats.Sort(own)
		}
		for k, w := range own {
			keys[j] += w * math.Sqrt(math.Pi+float64(k))
		}
	}
	var f [4]float64
	for _, t := range recording.Tallied(keys) {
		if int(t.Count) < len(f) {
			f[int(t.Count)]++
		}
	}
	if f[2] < minTwins || f[2]*f[2] < factor*(f[1]+padding)*(f[3]+padding) {
		return nil
	}
	return &finding{
		cause:  texttable.Counted(int(f[2]), "pair") + " of subjects have the very same readings, as if rows were copied, which makes every interval too narrow",
		remedy: "remove duplicated rows",
	}
}
