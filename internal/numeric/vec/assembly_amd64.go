//go:build !noasm

package vec

import "golang.org/x/sys/cpu"

func assembly() []kernels {
	all := []kernels{
		{
			phaseAVX2, powersAVX2, addPowersAVX2, dotAVX2, squaresAVX2, projectAVX2, combineAVX2,
			blendAVX2, innerAVX2, scaleAVX2, addQuadraticAVX2, expQuadraticAVX2, expAVX2, logAVX2, squashAVX2,
		},
		{
			phaseAVX512, powersAVX512, addPowersAVX512, dotAVX512, squaresAVX512, projectAVX512, combineAVX512,
			blendAVX512, innerAVX512, scaleAVX512, addQuadraticAVX512, expQuadraticAVX512, expAVX512, logAVX512, squashAVX512,
		},
	}
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return nil
	case !cpu.X86.HasAVX512F:
		return all[:1]
	}
	return all
}
