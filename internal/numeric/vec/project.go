package vec

// Projection holds Project's coefficients for one frequency.
type Projection struct {
	A, B complex128
	Own  float64
}

func projectGo(z *Block, p *[Depth]Projection, own *Complex) {
	for k := range z {
		row := &z[k]
		ar, ai, br, bi, e := real(p[k].A), imag(p[k].A), real(p[k].B), imag(p[k].B), p[k].Own
		for i := range Lanes {
			re, im := row.Re[i], row.Im[i]
			self := e * (re*re + im*im)
			row.Re[i] = re*ar + im*ai - self*own.Re[i]
			row.Im[i] = re*br + im*bi - self*own.Im[i]
		}
	}
}
