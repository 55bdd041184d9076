package sessions

import (
	"strings"
	"testing"
)

func TestWhy(t *testing.T) {
	for _, c := range []struct {
		name, input, rules, script string
		wants                      []string
	}{
		{"text", "movl a,r1\nmovl (r1),b\n", forwardRule, "step 2; why forward",
			[]string{`pattern line 2, column 7: expected "r", found "(r1),b"`, "mov%0 r%2,%3  ✗ movl (r1),b", "      ^   ", "^"}},
		{"two ways", "movl a,r1\nmovl r2,b\n", forwardRule, "step 2; why forward",
			[]string{`pattern line 1, column 11: %2 is "1" here, but already "2"`}},
		{"condition", "movl a,r1\nmovl r1,b\njbr L\nL: pushl r1\nret\n", forwardRule, "step 2; why forward",
			[]string{"dead(r1) is false, because `pushl r1` reads r1 (input line 4)"}},
		{"earlier rule", "movl $0,r1\n", clearRule + `other: "movl %1" => "x";`, "next; why other",
			[]string{"matches here, but clear (a.rules:2) comes earlier and wins", "[goto 1]"}},
		{"fires", stolenInput, stolenRules, "step; why clear", []string{"does fire here, as rewrite 1"}},
		{"stolen at the cursor", stolenInput, stolenRules, "step 3; why forward",
			[]string{`found "clrl r3"`, "clear (a.rules:2) destroyed its match, in rewrite 1", "[goto 1]", "movl $0,r3", "movl r3,-4(fp)"}},
		{"stolen elsewhere", stolenInput, stolenRules, "goto end; why forward",
			[]string{"forward never fires", "clear (a.rules:2) destroyed its match"}},
		{"stolen by a deletion", "nop\nhalt\n", `drop: "nop" => ; pair: "nop" "halt" => "x";`, "goto end; why pair",
			[]string{"drop (a.rules:1) destroyed its match"}},
		{"stolen in another's cascade", "a\nz\n", `one: "a" => "b"; two: "b" => "c"; pair: "b" "z" => ;`, "goto end; why pair",
			[]string{"two (a.rules:1) destroyed its match, in rewrite 2"}},
		{"nearest misses", "ret\nmovb a,b\nmovl a,r1\nmovl r1,b\npushl r1\nret\n", forwardRule, "step; why forward",
			[]string{"Its nearest misses", "step 4, at `movl r1,b`  [goto step 4]", "dead(r1) is false", "step 3"}},
		{"ranking", stolenInput, `far: "jbr %1" => ;` + stolenRules, "step 3; why", []string{"closest at `movl r3,-4(fp)`", "clear", "forward", "far"}},
		{"disabled", stolenInput, stolenRules, "disable clear; why clear", []string{"clear (a.rules:2) is disabled"}},
	} {
		t.Run(c.name, func(t *testing.T) { expect(t, openOn(t, c.input, c.rules), c.script, c.wants...) })
	}
}

func TestARuleThatStillFiresWasNotRobbed(t *testing.T) {
	s := openOn(t, "a 1\nz\nret\n", `bump: "a 1" => "a 2"; pair: "a %1" "z" => "b";`)
	if out := batch(t, s, "goto end; why pair"); strings.Contains(out, "destroyed") || !strings.Contains(out, "fires 1 time") {
		t.Errorf("got\n%s", out)
	}
}

func TestOriginCrossesPasses(t *testing.T) {
	s := openOn(t, stolenInput, forwardRule, clearRule)
	want := `clrl -4(fp)  ← rewrite 2, clear (b.rules:2)  [goto 2]
movl $0,-4(fp)  ← rewrite 1, forward (a.rules:1)  [goto 1]
├ movl $0,r3  ← in.s:1  [goto input 1]
└ movl r3,-4(fp)  ← in.s:2  [goto input 2]
`
	if got := batch(t, s, "goto end; origin 1"); got != want {
		t.Errorf("got\n%s", got)
	}
	expect(t, s, "goto pass 2", "pass 2 of 2", "pass 2 starts")
	expect(t, s, "back; why clear", "belongs to pass 2")
}

func TestOriginReachesTheCLine(t *testing.T) {
	s := open(t, Options{})
	expect(t, s, `break match "incl"; continue; origin`, "incl i.(fp)  ← rewrite", "← naive line", "CVM: + int", "slen.c:6: i++;  [goto line 6]")
	expect(t, s, "goto end; fate 6", "slen.c:6: i++;", "incl i.(fp)")
}

func TestBreakpoints(t *testing.T) {
	s := openOn(t, "movl $0,r1\n# note\nmovl $0,r2\nmovb $0,r1\nret\n", clearRule)
	expect(t, s, `break rule clear if %1 == "r1"; continue`, `breakpoint 1: rule clear if %1 == "r1"`, "stopped at step 2", "rewrite 1 of")
	expect(t, s, "continue", "rewrite 3 of")
	expect(t, s, "continue", "That is the end")
	expect(t, s, "reverse-continue; reverse-continue", "stopped at step 7", "stopped at step 2")
	expect(t, s, "reverse-continue", "step 0 of")
	expect(t, s, "delete 1; break line 3; continue; list", "stopped at step 4", "● 3 +▸ movl $0,r2")
	expect(t, s, `break match "clrb  r1"; continue`, "stopped at step 7 by breakpoint 3")
	expect(t, s, "break input 4 if %0 == l; breakpoints", "2  line 3  (stops: 1)", "3  match", "4  input 4 if %0 == l  (never stops)")
	expect(t, s, "delete; goto start; break match r; disable clear; continue; continue", "stopped at step 1", "stopped at step 3")
}

func TestBreakOnACLineStopsOnce(t *testing.T) {
	s := open(t, Options{})
	expect(t, s, "break line 6; continue; show; breakpoints", "slen.c:6: i++;", "(stops: 1)")
}

func TestStats(t *testing.T) {
	s := openOn(t, stolenInput, forwardRule+clearRule+`idle: "x" => ;`)
	expect(t, s, "stats", "3 → 3 instructions", "never fired", "forward, idle")
	s = openOn(t, "movl a,r3\nmovl r3,r4\nmovl r4,b\nret\n", forwardRule+clearRule)
	expect(t, s, "stats", "4 → 2 instructions (50% removed) in 2 rewrites", "attempts per success: 1.00, per failure: 0.00",
		"forward         2       2 ████████████      2", "never fired", "clear", "1  forward → forward")
}

func TestWhyNamesAThiefOfAnEarlierPass(t *testing.T) {
	expect(t, openOn(t, stolenInput, clearRule, forwardRule), "why forward", "clear (a.rules:", "destroyed its match, in rewrite 1")
}

func TestStatsTellNamesakesApart(t *testing.T) {
	expect(t, openOn(t, stolenInput, clearRule, clearRule), "stats", "1/clear", "never fired", "2/clear")
}
