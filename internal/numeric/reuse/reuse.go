// Package reuse resizes the slices of workspaces without giving up their memory.
package reuse

import "slices"

// Resize returns s with length n. Elements keep whatever they last held, also
// beyond the old length, so buffers inside them can be reused in turn.
func Resize[E any](s []E, n int) []E {
	if n > cap(s) {
		s = slices.Grow(s[:cap(s)], n-cap(s))
	}
	return s[:n]
}

// Zeroed returns s with length n and every element zero.
func Zeroed[E any](s []E, n int) []E {
	s = Resize(s, n)
	clear(s)
	return s
}
