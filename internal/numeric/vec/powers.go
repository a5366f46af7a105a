package vec

// Both kernels use the recurrence z[k+1] = 2·cos(θ)·z[k] − z[k−1], which takes
// half the arithmetic of a rotation. Its rounding error grows with k², so each
// block restarts it with a true rotation. Two lanes go together, which gives four
// independent chains and still fits the sixteen registers of amd64.

func powersGo(dst *Block, state, step *Complex) {
	for i := 0; i < Lanes-1; i += 2 {
		a, aNext, aTwice := start(state, step, i)
		b, bNext, bTwice := start(state, step, i+1)
		for k := 0; k < Depth-1; k += 2 {
			even, odd := &dst[k], &dst[k+1]
			even.Re[i], even.Im[i], even.Re[i+1], even.Im[i+1] = real(a), imag(a), real(b), imag(b)
			odd.Re[i], odd.Im[i], odd.Re[i+1], odd.Im[i+1] = real(aNext), imag(aNext), real(bNext), imag(bNext)
			a, b = following(a, aNext, aTwice), following(b, bNext, bTwice)
			aNext, bNext = following(aNext, a, aTwice), following(bNext, b, bTwice)
		}
		state.Re[i], state.Im[i], state.Re[i+1], state.Im[i+1] = real(a), imag(a), real(b), imag(b)
	}
}

func addPowersGo(dst *Block, state, step *Complex) {
	for i := 0; i < Lanes-1; i += 2 {
		a, aNext, aTwice := start(state, step, i)
		b, bNext, bTwice := start(state, step, i+1)
		for k := 0; k < Depth-1; k += 2 {
			dst[k].add(i, a)
			dst[k].add(i+1, b)
			dst[k+1].add(i, aNext)
			dst[k+1].add(i+1, bNext)
			a, b = following(a, aNext, aTwice), following(b, bNext, bTwice)
			aNext, bNext = following(aNext, a, aTwice), following(bNext, b, bTwice)
		}
		state.Re[i], state.Im[i], state.Re[i+1], state.Im[i+1] = real(a), imag(a), real(b), imag(b)
	}
}

// start returns the first two terms of lane i and the recurrence's multiplier.
func start(state, step *Complex, i int) (first, second complex128, twice float64) {
	first = complex(state.Re[i], state.Im[i])
	return first, first * complex(step.Re[i], step.Im[i]), 2 * step.Re[i]
}

func following(before, last complex128, twice float64) complex128 {
	return complex(twice*real(last)-real(before), twice*imag(last)-imag(before))
}

func (c *Complex) add(i int, z complex128) {
	c.Re[i] += real(z)
	c.Im[i] += imag(z)
}
