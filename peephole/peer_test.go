package peephole

import (
	"context"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/peep/peep/rules"
)

// TestAgainstZ88dk holds the cases of TestCopt, and random rules, to the real program.
func TestAgainstZ88dk(t *testing.T) {
	peer := os.Getenv("PEEP_Z88DK_COPT")
	if peer == "" {
		t.Skip("set PEEP_Z88DK_COPT to the path of z88dk-copt")
	}
	ruleFile := filepath.Join(t.TempDir(), "rules")
	compare := func(ruleText, input string) {
		got, err := coptRun(t, rules.Settings{}, ruleText, input)
		if err != nil {
			return // where peep reports a loop, copt runs into its limit on firings
		}
		if err := os.WriteFile(ruleFile, []byte(ruleText), 0o600); err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		command := exec.CommandContext(ctx, peer, ruleFile)
		command.Stdin = strings.NewReader(input)
		if want, err := command.Output(); err == nil && got != string(want) {
			t.Errorf("the rules\n%s\nturn\n%s\ninto\n%s\nbut z88dk-copt gives\n%s", ruleText, input, got, want)
		} else if err != nil && !strings.Contains(ruleText, "%once\n\n") && !strings.HasSuffix(ruleText, "%once\n") { // on which it crashes
			t.Errorf("z88dk-copt fails with %v on\n%s\nwith\n%s", err, input, ruleText)
		}
	}
	for _, c := range coptCases {
		compare(lines(c.rules), lines(c.in))
	}
	for seed := uint64(0); seed < 2000 && !t.Failed(); seed++ {
		d := dice{rand.New(rand.NewPCG(seed, 1))}
		compare(d.ruleFile(rules.Copt), d.input())
	}
}
