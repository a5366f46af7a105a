package vec

func dotGo(acc *Sums, z *Block, w *Vector) {
	for k := range z {
		row := &z[k]
		var re0, re1, im0, im1 float64
		for i := 0; i < Lanes-3; i += 4 {
			re0 += w[i]*row.Re[i] + w[i+1]*row.Re[i+1]
			im0 += w[i]*row.Im[i] + w[i+1]*row.Im[i+1]
			re1 += w[i+2]*row.Re[i+2] + w[i+3]*row.Re[i+3]
			im1 += w[i+2]*row.Im[i+2] + w[i+3]*row.Im[i+3]
		}
		acc[k].re[0] += re0 + re1
		acc[k].im[0] += im0 + im1
	}
}
