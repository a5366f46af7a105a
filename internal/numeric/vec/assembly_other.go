//go:build !amd64 || noasm

package vec

func assembly() []kernels { return nil }
