package pilot

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"slices"

	"example.com/simstudy/internal/formula"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
)

// A fit differs in its last digits from one CPU to another, and a folder refuses a cell that has changed.
// So the model of a stored run is rounded: its single numbers to so many digits, and its tables to so fine a share of their scale.
const (
	keptDigits = 3
	resolution = 1e-4
)

// roundTo rounds an entry of a table that has that scale.
func roundTo(v, scale float64) float64 { return formula.RoundTo(v, resolution*scale) }

// Simulation returns the model in the pilot's own units, with its response if it has one. The grid gives data like the
// pilot's, of its size, but for the Flaws. families are those that the user has asked the response to have, if any.
func (p *Pilot) Simulation(families []string) (scenarios.Catalog, scenarios.Grid, error) {
	f, target := p.found, p.Catalog.Targets[0]
	target.Density, target.NSR = p.inOwnUnits(), formula.Round(target.NSR, keptDigits)
	target.About = fmt.Sprintf("the density that likelihood estimates from %d pilot subjects%s, with mean %.4g and SD %.3g", len(p.in.W), p.scale(), p.mean, f.TrueSD)
	errorLaw := scenarios.Error{
		Name: Name, About: "a law like that of the pilot's errors, with mean 0" + p.errorShape(),
		Law: lawLike(formula.Round(f.Skewness, keptDigits), formula.Round(f.Kurtosis, keptDigits)),
	}
	catalog := scenarios.Catalog{Targets: []scenarios.Target{target}, Errors: []scenarios.Error{errorLaw}, Flaws: p.ownUnitFlaws()}
	grid := scenarios.Grid{Targets: []string{Name}, Errors: p.Errors(), N: []int{len(p.in.W)}, Repeats: []string{p.plan()}}
	if p.in.Y == nil {
		return catalog, grid, nil
	}
	err := p.addResponse(&catalog, &grid, families)
	return catalog, grid, err
}

// inOwnUnits returns the density of X, moved back to the pilot's mean, and rounded.
func (p *Pilot) inOwnUnits() sampler.Density {
	m, total := slices.Clone(p.density), 0.0
	for i, c := range m {
		m[i] = sampler.Component{Weight: roundTo(c.Weight, 1), Mean: roundTo(c.Mean+p.mean, p.found.TrueSD), SD: formula.Round(c.SD, keptDigits)}
		total += m[i].Weight
	}
	for i := range m {
		m[i].Weight /= total
	}
	m = slices.DeleteFunc(m, func(c sampler.Component) bool { return c.Weight == 0 })
	if p.found.Usual {
		return newAmounts(m, resolution*p.found.TrueSD)
	}
	return m
}

// Digest changes with the pilot's data as they were read, and not with where the file is or how it was saved.
func (p *Pilot) Digest() string {
	var values []float64
	for _, w := range p.in.W {
		values = append(append(values, float64(len(w))), w...)
	}
	for c, field := range p.in.Fields() {
		values = field.Append(append(values, float64(c)), 0, len(p.in.W))
	}
	var content []byte
	for _, v := range values {
		content = binary.LittleEndian.AppendUint64(content, math.Float64bits(formula.Round(v, digestDigits)))
	}
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:digestBytes])
}

const (
	// digestBytes are as many as a program's digest has.
	digestBytes = 12
	// digestDigits leave out how a CPU rounds a logarithm.
	digestDigits = 10
)
