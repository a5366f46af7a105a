package formula

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// evaluator gives the value of a part of a curve at x.
type evaluator func(x float64) float64

// function is one that a formula may call. Each has R's name and meaning.
type function struct {
	name string
	// alias is another name for it, if it has one.
	alias string
	// It takes from fewest to most arguments.
	fewest, most int
	build        func(arguments []evaluator) evaluator
}

var functions = []function{
	ofOne("exp", math.Exp), ofOne("expm1", math.Expm1),
	{name: "log", fewest: 1, most: 2, build: logarithm},
	ofOne("log2", math.Log2), ofOne("log10", math.Log10), ofOne("log1p", math.Log1p),
	ofOne("sqrt", math.Sqrt), ofOne("abs", math.Abs), ofOne("sign", sign),
	ofOne("floor", math.Floor), ofOne("ceiling", math.Ceil), ofOne("round", math.RoundToEven), ofOne("trunc", math.Trunc),
	ofOne("sin", math.Sin), ofOne("cos", math.Cos), ofOne("tan", math.Tan),
	ofOne("asin", math.Asin), ofOne("acos", math.Acos), ofOne("atan", math.Atan),
	ofOne("sinh", math.Sinh), ofOne("cosh", math.Cosh), ofOne("tanh", math.Tanh),
	ofOne("gamma", math.Gamma), ofOne("lgamma", logGamma),
	ofLocationAndScale("dnorm", func(v, mean, sd float64) float64 { return distuv.UnitNormal.Prob((v-mean)/sd) / sd }),
	ofLocationAndScale("pnorm", func(v, mean, sd float64) float64 { return distuv.UnitNormal.CDF((v - mean) / sd) }),
	ofLocationAndScale("qnorm", func(p, mean, sd float64) float64 { return mean + sd*math.Sqrt2*math.Erfinv(2*p-1) }),
	ofLocationAndScale("plogis", func(v, location, scale float64) float64 { return 1 / (1 + math.Exp((location-v)/scale)) }),
	ofLocationAndScale("qlogis", func(p, location, scale float64) float64 { return location + scale*math.Log(p/(1-p)) }),
	ofMany("pmin", "min", math.Min), ofMany("pmax", "max", math.Max),
	{name: "ifelse", fewest: 3, most: 3, build: ifElse},
}

func findFunction(name string) (function, bool) {
	if i := slices.IndexFunc(functions, func(f function) bool { return f.name == name || f.alias == name }); i >= 0 {
		return functions[i], true
	}
	return function{}, false
}

// Functions returns the names of those that a formula may call.
func Functions() []string {
	names := make([]string, len(functions))
	for i, f := range functions {
		names[i] = f.name
	}
	return names
}

func ofOne(name string, f func(float64) float64) function {
	return function{name: name, fewest: 1, most: 1, build: func(arguments []evaluator) evaluator {
		argument := arguments[0]
		return func(x float64) float64 { return f(argument(x)) }
	}}
}

// ofLocationAndScale returns a function of a distribution. Its location is 0 and its scale 1, unless they follow its first argument.
func ofLocationAndScale(name string, f func(v, location, scale float64) float64) function {
	return function{name: name, fewest: 1, most: 3, build: func(arguments []evaluator) evaluator {
		all := []evaluator{nil, constant(0), constant(1)}
		copy(all, arguments)
		return func(x float64) float64 {
			scale := all[2](x)
			if !(scale > 0) {
				return math.NaN()
			}
			return f(all[0](x), all[1](x), scale)
		}
	}}
}

func ofMany(name, alias string, combine func(a, b float64) float64) function {
	return function{name: name, alias: alias, fewest: 2, most: MaxLength, build: func(arguments []evaluator) evaluator {
		return func(x float64) float64 {
			v := arguments[0](x)
			for _, next := range arguments[1:] {
				v = combine(v, next(x))
			}
			return v
		}
	}}
}

func constant(v float64) evaluator { return func(float64) float64 { return v } }

// logarithm is the natural one, or that to the base which follows.
func logarithm(arguments []evaluator) evaluator {
	if len(arguments) == 1 {
		return func(x float64) float64 { return math.Log(arguments[0](x)) }
	}
	return func(x float64) float64 { return math.Log(arguments[0](x)) / math.Log(arguments[1](x)) }
}

// ifElse evaluates only the branch that is taken, so the other need not be finite there.
func ifElse(arguments []evaluator) evaluator {
	return func(x float64) float64 {
		switch condition := arguments[0](x); {
		case math.IsNaN(condition):
			return condition
		case condition != 0:
			return arguments[1](x)
		}
		return arguments[2](x)
	}
}

func sign(v float64) float64 {
	if v == 0 || math.IsNaN(v) {
		return v
	}
	return math.Copysign(1, v)
}

func logGamma(v float64) float64 {
	size, _ := math.Lgamma(v)
	return size
}
