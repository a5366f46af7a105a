package vec

func squaresGo(acc *Sums, z *Block) {
	for k := range z {
		acc[k].re[0] += sumOfSquares(&z[k].Re)
		acc[k].im[0] += sumOfSquares(&z[k].Im)
	}
}

func sumOfSquares(v *Vector) float64 {
	var a, b float64
	for i := 0; i < Lanes-3; i += 4 {
		a += v[i]*v[i] + v[i+1]*v[i+1]
		b += v[i+2]*v[i+2] + v[i+3]*v[i+3]
	}
	return a + b
}
