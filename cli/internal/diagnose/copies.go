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

func (v *view) identical() finding {
	if v.sd > 0 {
		return finding{}
	}
	return finding{cause: "every subject's repeats are identical, so the error seems to be zero", remedy: "check that they are not copies"}
}

// ties counts pairs of repeats that are equal.
type ties struct {
	pairs, equal, expected float64
	// subject is the place in the view of the first that has one.
	subject int
}

// excessive reports over half as many again as are expected, and a twentieth of the pairs more.
func (t ties) excessive(tests int) bool {
	expected := 1.5 * t.expected
	return t.equal > expected+t.pairs/20 && distuv.Poisson{Lambda: expected + 0.1}.Survival(t.equal-1) < significance/float64(tests)
}

// copies looks for more equal repeats than rounding and heaping explain. A reading's chance of being repeated
// exactly is at most about its value's share of the other subjects' readings nearby.
func (v *view) copies() finding {
	chances, all := v.chancesOfTies(), ties{subject: len(v.rows)}
	for a, b := range v.pairs {
		t := ties{subject: len(v.rows)}
		for i, d := range v.differences(a, b) {
			if present(d) {
				t.pairs, t.expected = t.pairs+1, t.expected+chances[a][i]
			}
			if d == 0 {
				t.equal, t.subject = t.equal+1, min(t.subject, i)
			}
		}
		if t.excessive(v.pairCount()) {
			return v.describeTies(t, fmt.Sprintf("%s equals %s for", v.names[b], v.names[a]), "subject")
		}
		all = ties{all.pairs + t.pairs, all.equal + t.equal, all.expected + t.expected, min(all.subject, t.subject)}
	}
	if all.excessive(1) {
		return v.describeTies(all, "they are equal in", "pair")
	}
	return finding{}
}

func (v *view) describeTies(t ties, what, unit string) finding {
	return finding{
		cause: fmt.Sprintf("some repeats look like copies (%s %s of %s, the first on line %d, where chance gives about %.0f), which makes the error too small",
			what, texttable.Count(int(t.equal)), texttable.Counted(int(t.pairs), unit), v.in.Line(v.subjects[t.subject], 0), t.expected),
		remedy: "remove duplicated rows, and leave a reading empty if it was not taken again",
	}
}

// chancesOfTies returns that of each reading in the columns but the last. Its subject's own readings are left out.
func (v *view) chancesOfTies() [][]float64 {
	var sizes []float64
	for _, row := range v.rows {
		if i := slices.IndexFunc(row, func(w float64) bool { return w != row[0] }); i > 0 {
			sizes = append(sizes, math.Abs(row[i]-row[0]))
		}
	}
	// A difference has about the density at zero that it would have if it were uniform within its median size.
	sorted, reach := stats.Sort(slices.Concat(v.rows...)), 0.999*stats.Sort(sizes).Median()
	within := func(w, reach float64, own []float64) float64 {
		count := sort.Search(len(sorted), func(i int) bool { return sorted[i] > w+reach }) - sort.SearchFloat64s(sorted, w-reach)
		for _, other := range own {
			if other >= w-reach && other <= w+reach {
				count--
			}
		}
		return float64(count)
	}
	chances := make([][]float64, len(v.columns)-1)
	for c := range chances {
		chances[c] = make([]float64, len(v.rows))
		for i, w := range v.columns[c] {
			if present(w) {
				chances[c][i] = within(w, 0, v.rows[i]) / max(within(w, reach, v.rows[i]), 1)
			}
		}
	}
	return chances
}

// duplicatedRows looks for too many subjects that have one exact twin. If f₁, f₂ and f₃ count the sets of readings
// that occur once, twice and three times, chance leaves f₂² under about 1.5·f₁·f₃, by Cauchy and Schwarz.
func duplicatedRows(in *readings.Input) finding {
	keys := make([]float64, len(in.W))
	for j, w := range in.W {
		for k, v := range w {
			keys[j] += v * math.Sqrt(math.Pi+float64(k)) // so that unlike readings hardly ever give one sum
		}
	}
	var sets [4]float64
	for _, t := range recording.Tallied(keys) {
		if int(t.Count) < len(sets) {
			sets[int(t.Count)]++
		}
	}
	if sets[2] < 5 || sets[2]*sets[2] < 4*(sets[1]+3)*(sets[3]+3) {
		return finding{}
	}
	return finding{
		cause:  fmt.Sprintf("%s have the very same readings, as if rows were copied, which makes every interval too narrow", texttable.Counted(int(sets[2]), "pair")+" of subjects"),
		remedy: "remove duplicated rows",
	}
}
