// Package version names this build of simstudy.
package version

import (
	"crypto/rand"
	"fmt"
	"hash/crc32"
	"io"
	"os"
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

// Build tells this executable from any other, as a version does not in a working copy or in a
// program of one's own. If it cannot be read, no two calls agree.
func Build() string {
	sum := crc32.NewIEEE()
	path, err := os.Executable()
	if err != nil {
		return rand.Text()
	}
	f, err := os.Open(path)
	if err != nil {
		return rand.Text()
	}
	defer f.Close() //nolint:errcheck // It is only read.
	size, err := io.Copy(sum, f)
	if err != nil {
		return rand.Text()
	}
	return fmt.Sprint(size, "-", sum.Sum32())
}
