//go:build !unix

package sessions

import "os/exec"

// stopWithChildren does nothing where there are no process groups.
func stopWithChildren(*exec.Cmd) {}
