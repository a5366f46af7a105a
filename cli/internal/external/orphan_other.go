//go:build unix && !linux

package external

import "syscall"

// dieWithParent can do nothing here. A process ends when its input does.
func dieWithParent(*syscall.SysProcAttr) {}
