// Package version names this build of simstudy.
package version

import (
	"runtime"
	"runtime/debug"

	"example.com/simstudy/internal/numeric/vec"
)

// release is set by the linker in make's builds.
var release string

// String returns the release, or else the module's version, or else "devel".
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == "example.com/simstudy" && m.Version != "" && m.Version != "(devel)" {
				return m.Version
			}
		}
	}
	return "devel"
}

// CPU names the architecture and the kernels in use, as in amd64/avx2.
func CPU() string { return runtime.GOARCH + "/" + vec.Active().String() }
