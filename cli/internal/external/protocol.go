package external

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/estimand"
)

// request must hold nothing that depends on the truth but through the data.
type request struct {
	W    [][]float64 `json:"w"`
	Y    []float64   `json:"y"`
	X    []float64   `json:"x"`
	Seed int32       `json:"seed"`

	// columns are the fields that only some requests have. A reply lists those that it has used.
	columns  []column
	estimand *estimand.Estimand
}

type column struct {
	name  estimator.Column
	field estimator.Field
}

func (r request) encodeJSON() ([]byte, error) {
	line, err := json.Marshal(r)
	line = bytes.TrimSuffix(line, []byte("}"))
	for _, c := range r.columns {
		values, errColumn := json.Marshal(c.field)
		line = fmt.Appendf(line, `,"%s":%s`, c.name, values)
		err = errors.Join(err, errColumn)
	}
	return append(line, "}\n"...), err
}

// longestReply is ample for any reply, and stops a program that prints without end.
func (r request) longestReply() int64 { return 16<<20 + 256*int64(len(r.X)) }

type reply struct {
	Estimate  numbers `json:"estimate"`
	Bandwidth numbers `json:"bandwidth"`
	Low       numbers `json:"low"`
	High      numbers `json:"high"`
	Used      texts   `json:"used"`
	Error     texts   `json:"error"`
	// Printed is how a host reports a stray print, which it has caught so that the process can go on.
	Printed string `json:"printed"`
}

func (r reply) uses(c estimator.Column) bool { return slices.Contains(r.Used, c.String()) }

// strayError is output that is not a reply.
type strayError string

func (e strayError) Error() string {
	return fmt.Sprintf("it printed %.120q on standard output; use standard error", strings.TrimSpace(string(e)))
}

// notFinite matches the words that Python and R write in a number's place, though JSON has none.
var notFinite = regexp.MustCompile(`(?i)([\[,:]\s*)(-?(?:nan?|inf(?:inity)?))\b`)

func decode(line []byte) (r reply, err error) {
	if json.Unmarshal(line, &r) != nil {
		r = reply{}
		err = json.Unmarshal(notFinite.ReplaceAll(line, []byte(`$1"$2"`)), &r)
	}
	if _, bad := errors.AsType[numberError](err); bad {
		return reply{Error: texts{err.Error()}}, nil
	}
	if err != nil || r.Estimate == nil && r.Error == nil && r.Printed == "" {
		if start := bytes.Index(line, []byte(`{"`)); start > 0 { // a print without a line break, and then the reply
			line = line[:start]
		}
		return reply{}, strayError(line)
	}
	return r, nil
}

// check says what is wrong with the reply to a request, if anything.
func (r reply) check(asked request) error {
	weighted := slices.ContainsFunc(asked.columns, func(c column) bool { return c.name == estimator.Weights })
	switch why := strings.Join(r.Error, " "); {
	case why != "" || r.Error != nil && r.Estimate == nil: // a struct may be written with an empty one
		return errors.New(cmp.Or(why, "it gave an error without a message"))
	case r.Printed != "":
		return strayError(r.Printed)
	case weighted && !r.uses(estimator.Weights):
		return errors.New(`it does not use the weights: give its function an argument weights, or have a command reply with "used": ["weights"]`)
	case len(r.Bandwidth) > 1 || len(r.Bandwidth) == 1 && (r.Bandwidth[0] <= 0 || math.IsInf(r.Bandwidth[0], 0)):
		return fmt.Errorf("the bandwidth is %.3g, and not one positive number", r.Bandwidth[:min(len(r.Bandwidth), 5)])
	}
	if err := r.Estimate.check("the estimate", asked.X); err != nil || len(r.Low)+len(r.High) == 0 {
		return err
	}
	if err := errors.Join(r.Low.check("low", asked.X), r.High.check("high", asked.X)); err != nil {
		return err
	}
	for i, x := range asked.X {
		if r.Low[i] > r.High[i] {
			return fmt.Errorf("low is above high at x = %.4g", x)
		}
	}
	return nil
}

// numbers is a list of them or just one, since R does not tell those apart. A null in a list is NaN.
type numbers []float64

type numberError string

func (e numberError) Error() string {
	return fmt.Sprintf("the reply has %.40s in place of a number", string(e))
}

func (n *numbers) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		return nil
	}
	if values, ok := decodeBinary(text); ok {
		*n = values
		return nil
	}
	list := strings.TrimSpace(strings.TrimSuffix(strings.TrimPrefix(string(text), "["), "]"))
	*n = numbers{}
	if list == "" {
		return nil
	}
	for field := range strings.SplitSeq(list, ",") {
		word := strings.Trim(field, " \t\r\"")
		v, err := strconv.ParseFloat(word, 64)
		if word == "null" || word == "NA" || word == "-nan" {
			v = math.NaN()
		} else if errors.Is(err, strconv.ErrSyntax) {
			return numberError(field)
		}
		*n = append(*n, v)
	}
	return nil
}

func (n numbers) check(what string, x []float64) error {
	if len(n) != len(x) {
		return fmt.Errorf("%s has length %d, and x has length %d", what, len(n), len(x))
	}
	if i := slices.IndexFunc(n, func(v float64) bool { return math.IsNaN(v - v) }); i >= 0 {
		return fmt.Errorf("%s is %g at x = %.4g", what, n[i], x[i])
	}
	return nil
}

// texts is a list of strings, or just one.
type texts []string

func (t *texts) UnmarshalJSON(text []byte) error {
	if text[0] == '"' {
		*t = texts{""}
		return json.Unmarshal(text, &(*t)[0])
	}
	return json.Unmarshal(text, (*[]string)(t))
}
