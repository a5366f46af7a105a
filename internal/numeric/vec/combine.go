package vec

func combineGo(acc *Complex, z *Block, q *[Depth]float64) {
	for k := 0; k < Depth-7; k += 8 {
		q0, q1, q2, q3, q4, q5, q6, q7 := q[k], q[k+1], q[k+2], q[k+3], q[k+4], q[k+5], q[k+6], q[k+7]
		if q0 == 0 && [8]float64(q[k:]) == [8]float64{} {
			continue
		}
		r := (*[8]Complex)(z[k:])
		for i := range Lanes {
			acc.Re[i] += (q0*r[0].Re[i] + q1*r[1].Re[i] + q2*r[2].Re[i] + q3*r[3].Re[i]) +
				(q4*r[4].Re[i] + q5*r[5].Re[i] + q6*r[6].Re[i] + q7*r[7].Re[i])
			acc.Im[i] += (q0*r[0].Im[i] + q1*r[1].Im[i] + q2*r[2].Im[i] + q3*r[3].Im[i]) +
				(q4*r[4].Im[i] + q5*r[5].Im[i] + q6*r[6].Im[i] + q7*r[7].Im[i])
		}
	}
}
