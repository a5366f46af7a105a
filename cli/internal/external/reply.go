package external

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/simstudy/internal/store"
)

// reply is what a program answers.
type reply struct {
	fitReply
	hostReply
	// starting is the time that went to starting a process for it.
	starting time.Duration
}

// fitReply has the fields that docs/external.md describes.
type fitReply struct {
	Estimate  numbers `json:"estimate"`
	Bandwidth numbers `json:"bandwidth"`
	Low       numbers `json:"low"`
	High      numbers `json:"high"`
	Used      texts   `json:"used"`
	Error     texts   `json:"error"`
	Warning   remarks `json:"warning"`
}

// hostReply has the fields that only a host gives. A dataset's readings are in one list, which Sizes divides among the subjects.
type hostReply struct {
	Signature *signature `json:"signature"`
	Limits    numbers    `json:"limits"`
	W         numbers    `json:"w"`
	Sizes     numbers    `json:"sizes"`
	Y         numbers    `json:"y"`
	X         numbers    `json:"x"`
}

func (r *reply) uses(name string) bool { return slices.Contains(r.Used, name) }

// strayError is output that is not a reply.
type strayError string

func (e strayError) Error() string {
	return fmt.Sprintf("%s %.120q on standard output; use standard error", store.Printed, strings.TrimSpace(string(e)))
}

// nonNumber matches the words that Python and R write in a number's place, though JSON has none.
var nonNumber = regexp.MustCompile(`(?i)([\[,:]\s*)(-?(?:nan?|inf(?:inity)?))\b`)

// unmarshal reads JSON that may have such words.
func unmarshal[R fitReply | hostReply](line []byte, into *R) error {
	if json.Unmarshal(line, into) == nil {
		return nil
	}
	*into = *new(R)
	return json.Unmarshal(nonNumber.ReplaceAll(line, []byte(`$1"$2"`)), into)
}

// decodeHost reads a host's reply to a task.
func decodeHost(line []byte, t task) (r reply, err error) {
	err = unmarshal(line, &r.fitReply)
	if err == nil && t != callFit {
		err = unmarshal(line, &r.hostReply)
	}
	if err != nil {
		return reply{}, strayError(line)
	}
	return r, nil
}

// decode reads a command's reply.
func decode(line []byte) (r reply, err error) {
	err = unmarshal(line, &r.fitReply)
	if _, bad := errors.AsType[numberError](err); bad {
		return reply{fitReply: fitReply{Error: texts{err.Error()}}}, nil
	}
	if err != nil || r.Estimate == nil && r.Error == nil {
		if start := bytes.Index(line, []byte(`{"`)); start > 0 { // a print without a line break, and then the reply
			line = line[:start]
		}
		return reply{}, strayError(line)
	}
	return r, nil
}

// failure returns the error that the program has reported, if any. A command that writes out a struct may give an empty one.
func (r *reply) failure() error {
	if why := strings.Join(r.Error, " "); why != "" || r.Error != nil && r.Estimate == nil {
		return errors.New(cmp.Or(why, "it gave an error without a message"))
	}
	return nil
}

// checkEstimate says what is wrong with an estimate at the points, if anything.
func (r *reply) checkEstimate(points []float64) error {
	if len(r.Bandwidth) > 1 || len(r.Bandwidth) == 1 && (r.Bandwidth[0] <= 0 || math.IsInf(r.Bandwidth[0], 0)) {
		return fmt.Errorf("the bandwidth is %.3g, and not one positive number", r.Bandwidth[:min(len(r.Bandwidth), 5)])
	}
	if err := r.Estimate.check("the estimate", points); err != nil || len(r.Low)+len(r.High) == 0 {
		return err
	}
	if err := errors.Join(r.Low.check("low", points), r.High.check("high", points)); err != nil {
		return err
	}
	for i, x := range points {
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
	if i := slices.IndexFunc(n, notFinite); i >= 0 {
		return fmt.Errorf("%s is %g at x = %.4g", what, n[i], x[i])
	}
	return nil
}

func notFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }

// decodeBinary reads a JSON string that is "bytes:" and little-endian doubles in hexadecimal, if
// that is what the text is. host.R writes numbers so, since R is slow to write decimals.
func decodeBinary(text []byte) (numbers, bool) {
	digits, marked := bytes.CutPrefix(text, []byte(`"bytes:`))
	if !marked {
		return nil, false
	}
	doubles, err := hex.AppendDecode(nil, digits[:len(digits)-1])
	values := make(numbers, len(doubles)/8)
	for i := range values {
		values[i] = math.Float64frombits(binary.LittleEndian.Uint64(doubles[8*i:]))
	}
	return values, err == nil
}

// remarks are texts that a reply may do without. A field of that name which holds anything else is the command's own.
type remarks texts

func (r *remarks) UnmarshalJSON(text []byte) error {
	if (*texts)(r).UnmarshalJSON(text) != nil {
		*r = nil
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
