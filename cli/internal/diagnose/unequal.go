package diagnose

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/shell"
)

// unequalColumns looks for a column whose error is larger than another's.
//
// With three or more columns, each pair a, b is set against a third, c. If the errors of a and b
// have one law, |W_b − W_c| − |W_a − W_c| is symmetric about zero. That gets a [zTest], with
// Bonferroni's rule over the pairs, and the pair with the largest |z| is reported.
func (v *view) unequalColumns() *finding {
	const minExcess = 0.2 // in error SDs; one SD of about 1.4 times the other gives it
	if len(v.columns) == 2 {
		return v.unequalPair()
	}
	zToBeat := criticalZ(v.pairCount())
	var noisy, steady int
	for a, b := range v.pairs {
		third := slices.IndexFunc([]int{0, 1, 2}, func(c int) bool { return c != a && c != b })
		excesses := v.distances(third, b)
		floats.Sub(excesses, v.distances(third, a))
		excess, z := zTest(excesses)
		if math.Abs(z) > zToBeat && math.Abs(excess) > minExcess*v.errorSD {
			zToBeat = math.Abs(z)
			noisy, steady = b, a
			if z < 0 {
				noisy, steady = a, b
			}
		}
	}
	if noisy == steady { // no pair passed
		return nil
	}
	f := &finding{
		cause:  fmt.Sprintf("the errors are unequal (%s agrees less with the other repeats than %s does)", v.names[noisy], v.names[steady]),
		remedy: "leave it out",
	}
	switch {
	case v.in.RaterColumn != "":
		f.remedy += ", with " + shell.Join("--where", v.in.RaterColumn+"!="+v.names[noisy])
	case v.byRater:
		f.remedy += " of --w"
	case !v.in.Long && v.in.Visits == nil && len(v.columns) == len(v.in.Names):
		visits := slices.Repeat([]string{"1"}, len(v.columns))
		visits[noisy] = "2"
		f.remedy += " of --w, or if it is from another visit give --visits " + strings.Join(visits, ",")
	}
	return f
}

// unequalPair is Pitman and Morgan's test for two columns. It rests on
//
//	cov(W₁ + W₂, W₂ − W₁) = var U₂ − var U₁,
//
// and makes a [zTest] of the products of the centred sums and differences.
func (v *view) unequalPair() *finding {
	const minExcess = 0.6 // in error variances; one SD of about 1.4 times the other gives it
	sums := floats.AddTo(make([]float64, len(v.rows)), v.columns[0], v.columns[1])
	differences := v.differences(0, 1)
	floats.AddConst(-stat.Mean(sums, nil), sums)
	floats.AddConst(-stat.Mean(differences, nil), differences)
	products := floats.MulTo(make([]float64, len(v.rows)), differences, sums)
	excess, z := zTest(products)
	if math.Abs(z) < criticalZ(1) || math.Abs(excess) < minExcess*v.errorSD*v.errorSD {
		return nil
	}
	noisy, steady := 1, 0
	if z < 0 {
		noisy, steady = 0, 1
	}
	f := &finding{
		cause:    fmt.Sprintf("the errors are unequal (%s varies more than %s), unless their scales differ", v.names[noisy], v.names[steady]),
		remedy:   "give --estimator adaptive, which works from the means of pairs and so needs no equal errors",
		harmless: func(fit Fitted) bool { return fit.Means && !fit.Given },
	}
	if v.byRater && !v.in.Log {
		f.remedy, f.harmless = "if one reads a multiple of the other, give --log, which makes that a shift", nil
	} else if v.in.Limits > 0 || v.byRater {
		f.remedy = "if you know the steadier one's error, fit it alone, with --error-sd"
	}
	return f
}

const knownSDsRemedy = "if each subject's SD is known, give --error-sd-column"

// unequalSubjects looks for a positive Spearman correlation between |W₂ − W₁| and |W₄ − W₃|.
// If all n subjects have one error law, it is about normal, with mean 0 and variance 1/n.
func (v *view) unequalSubjects() *finding {
	var first, second []float64
	for _, row := range v.rows {
		if len(row) >= 4 && v.isClear(stat.Mean(row, nil)) {
			first = append(first, math.Abs(row[1]-row[0]))
			second = append(second, math.Abs(row[3]-row[2]))
		}
	}
	if len(first) < minSubjects {
		return nil
	}
	correlation := stat.Correlation(ranks(first), ranks(second), nil) // NaN if either is constant
	threshold := max(minCorrelation, criticalZ(1)/math.Sqrt(float64(len(first))))
	if !(correlation > threshold) {
		return nil
	}
	return &finding{
		cause:    "the errors are unequal (some subjects' repeats are steadier than others', whatever their level), so subjects' own intervals are right only on average",
		remedy:   knownSDsRemedy,
		modelled: func(found *likelihood.Findings) bool { return found.Individual > 0 },
	}
}
