// Package quietterm keeps Bubble Tea from querying the terminal before main
// runs. A terminal that never answers would stall every command for five seconds.
//
// The query is skipped on a dumb terminal. This package imports only os, so it is
// initialized before Bubble Tea, which needs far more; a test on a pty checks that.
package quietterm

import "os"

var term, wasSet = os.LookupEnv("TERM")

func init() { _ = os.Setenv("TERM", "dumb") }

// Restore gives TERM its own value back.
func Restore() {
	if wasSet {
		_ = os.Setenv("TERM", term)
	} else {
		_ = os.Unsetenv("TERM")
	}
}
