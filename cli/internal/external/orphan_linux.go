package external

import "syscall"

// dieWithParent ends a stuck process even if this one is killed outright.
func dieWithParent(a *syscall.SysProcAttr) { a.Pdeathsig = syscall.SIGKILL }
