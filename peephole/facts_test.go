package peephole

import (
	"strings"
	"testing"
)

func TestDeadBefore(t *testing.T) {
	const ruleText = `"ask %1" deadbefore(r1,"%1") => "yes";`
	for in, want := range map[string]bool{
		"ask nop|ret":              true,
		"ask nop|use r1|ret":       false,
		"ask mov $0,r1|use r1|ret": true,
		"ask mov r1,r1|ret":        false,
		"ask mystery|ret":          false,
		"ask br L|L:|ret":          false,
	} {
		if got := strings.Contains(optimize(t, ruleText, program(in), Config{Machine: toy{}}), "yes"); got != want {
			t.Errorf("%s: deadbefore is %t", in, got)
		}
	}
}
