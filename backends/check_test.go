package backends

import (
	"testing"

	"github.com/peep/peep/peephole"
	"github.com/peep/peep/peephole/check"
	"github.com/peep/peep/rules"
)

func TestTheShippedRulesPassTheCheck(t *testing.T) {
	forEachTarget(t, func(t *testing.T, target *Target) {
		for _, machine := range []peephole.Machine{target.Machine(), nil} {
			findings, err := check.Rules(t.Context(), peephole.Pass{Rules: shipped(t, target)}, machine)
			if err != nil {
				t.Fatal(err)
			}
			for _, f := range findings {
				t.Errorf("%s\n%s%s", f.Summary, f.Witness, f.Advice)
			}
		}
	})
}

// A witness must be a program, or the debugger would not show the same on it.
func TestWitnessesAreLegal(t *testing.T) {
	for name, text := range map[string]string{
		"vax":   `"mov%0 $0,%1" => "clr%0 %1"; "mov%0 %1,r%2" "mov%0 r%2,%3" dead(r%2) => "mov%0 %1,%3";`,
		"m68k":  `"move.%0 #0,%1" => "clr.%0 %1"; "move.%0 %1,%2" "%4.%0 %2,%3" dead(%2) => "%4.%0 %1,%3";`,
		"amd64": `"%4 $0,%1" isreg(%1) => "xor %1"; "mov%0 %1,%2" "%4 %2,%3" dead(%2) => "%4 %1,%3";`,
	} {
		file, err := rules.Parse(name, text)
		if err != nil {
			t.Fatal(err)
		}
		machine := lookup(t, name).Machine()
		findings, err := check.Rules(t.Context(), peephole.Pass{Rules: file.Rules}, machine)
		if err != nil || len(findings) != 1 || findings[0].Kind != check.Steal || !findings[0].Certain || findings[0].Assumes != nil {
			t.Fatalf("%s: got %+v, %v", name, findings, err)
		}
		for _, line := range peephole.Split(findings[0].Witness, machine) {
			if machine.Effects(line.Text).Flow == peephole.Undescribed {
				t.Errorf("%s has no instruction %q", name, line.Text)
			}
		}
	}
}
