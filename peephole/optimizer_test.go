package peephole

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/peep/peep/rules"
)

func start(t *testing.T, ruleText, input string, config Config) *Optimizer {
	t.Helper()
	file, err := rules.Parse("t.rules", ruleText)
	if err != nil {
		t.Fatal(err)
	}
	if len(config.Passes) == 0 {
		config.Passes = []Pass{{}}
	}
	config.Passes[0].Rules = file.Rules
	o, err := New(Split(input, config.Machine), config)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func optimize(t *testing.T, ruleText, input string, config Config) string {
	t.Helper()
	lines, err := start(t, ruleText, input, config).Finish()
	if err != nil {
		t.Fatal(err)
	}
	return Join(slices.Values(lines))
}

// program turns "a|b" into a file of two lines.
func program(text string) string {
	var file strings.Builder
	for line := range strings.SplitSeq(text, "|") {
		if !strings.HasSuffix(line, ":") {
			file.WriteString("\t")
		}
		file.WriteString(line + "\n")
	}
	return file.String()
}

func TestMatching(t *testing.T) {
	for _, c := range []struct{ name, rules, in, want string }{
		{"same text twice", `"mov %1,%1" => "nop";`, "mov a,a|mov a,ab", "nop|mov a,ab"},
		{"no backtracking", `"x %1ab" => "y %1";`, "x aab|x cab", "x aab|y c"},
		{"brackets", `"lea %1,%2" => "to %2,%1";`, "lea 4(a,b),c", "to c,4(a,b)"},
		{"stops at an opening bracket", `"x %1(fp)" => "y %1";`, "x 4(fp)|x (fp)", "y 4|y "},
		{"quotes", `"cp %1,%2" => "to %2,%1";`, "cp ',',c", "to c,','"},
		{"lone apostrophe", `"ex %1,%2" => "to %2,%1";`, "ex af',af", "to af,af'"},
		{"class", `"mov%0[bw] %1" => "m %0";`, "movb a|movl a|movbw a", "m b|movl a|movbw a"},
		{"optional class and range", `"add%0[q\0]d $%1[0-7]" => "ok %0%1";`, "addqd $7|addd $0|addd $8", "ok q7|ok 0|addd $8"},
		{"variable before a class", `"%0%1[0-9]" => "%0";`, "ab7", "ab"},
		{"percent", `"mov %eax,%%1" => "ok %ebx";`, "mov %eax,%1", "ok %ebx"},
		{"blanks and comments", `"mov a,b" "ret" => "ok";`, "mov \t a,  b /* x */|; note|ret ; y", "; note|ok"},
		{"strings", `"%0 %1,%2" => "%0 %2";`, `.ascii "a,  b"|.ascii /a,b/|db 'a,bcd'`, `.ascii "a,  b"|.ascii /a,b/|db 'a,bcd'`},
		{"context keeps its layout", `"a" "%1" => "b" "%1";`, `a|.ascii  "x,  y" ; z`, `b|.ascii  "x,  y" ; z`},
		{"long comment", `"a" => "b";`, "/* one|a|two */|a", "/* one|a|two */|b"},
		{"cascade backwards", `"push" "pop" => ;`, "x|push|push|pop|pop|y", "x|y"},
		{"first rule wins", `"a" => "one"; "a" => "two";`, "a", "one"},
		{"set binds", `set s = a:b; "j%0" s(%0,%1) => "k%1%0";`, "ja|jb", "kba|jb"},
		{"set replaces", `set s = a:b; "j%0" s(%0) => "k%0";`, "ja", "kb"},
		{"failed choice leaves no trace", `set s = a:b; "j%0" s(%0) && %0 == z || %0 == a => "k%0";`, "ja", "ka"},
		{"arithmetic", `"add %1" "add %2" add(%1,%2,%3) => "add %3";`, "add 0x10|add -1|add 010|add n", "add 23|add n"},
		{"overflow", `"m %1" mul(%1,%1,%2) => "n %2";`, "m 4294967296|m 3", "m 4294967296|n 9"},
		{"offsets", `"x %1(r)" offsetexpr(%1,%2) => "y 4%2";`, "x (r)|x -2(r)|x i(r)|x *i(r)", "y 4|y 4-2|y 4+i|x *i(r)"},
		{"labels", `"br %1" "%1:" unused(%1) => ;`, "br A|A:|beq B|br B|B:", "beq B|br B|B:"},
		{"label freed by a rewrite", `"beq %1" => ; "%1:" unused(%1) => ;`, "beq A|x|A:|B:|lea $B+4", "x|B:|lea $B+4"},
		{"last instruction", `"a" notlastinst() => "b";`, "a|a|.end", "b|a|.end"},
	} {
		if got := optimize(t, c.rules, program(c.in), Config{}); got != program(c.want) {
			t.Errorf("%s:\n%swant\n%s", c.name, got, program(c.want))
		}
	}
}

func TestLayoutSurvives(t *testing.T) {
	const ruleText = `"a" => "b"; "gone" => ; "Old:" => ;`
	for in, want := range map[string]string{
		"L1: L2:\tx ; c\r\n\r\n  y\x00\xe9": "L1: L2:\tx ; c\r\n\r\n  y\x00\xe9",
		"L1:\ta\r\n    a\r\n":               "L1:\r\n\tb\r\n    b\r\n",
		"L1: gone\nL2: x\n":                 "L1:\nL2: x\n",
		"Old: x\n":                          " x\n",
		"":                                  "",
	} {
		if got := optimize(t, ruleText, in, Config{}); got != want {
			t.Errorf("%q became %q, want %q", in, got, want)
		}
	}
}

func TestCursorPolicies(t *testing.T) {
	const ruleText = `"a" => "b" "c"; "b" => "seen";`
	for cursor, want := range map[Cursor]string{Last: "b|c", First: "seen|c"} {
		if got := optimize(t, ruleText, program("a"), Config{Passes: []Pass{{Cursor: cursor}}}); got != program(want) {
			t.Errorf("cursor %d gives\n%s", cursor, got)
		}
	}
}

func TestLimitCountsOverPasses(t *testing.T) {
	second, _ := rules.Parse("second", `"b" => "c";`)
	for limit, want := range []string{"a|a", "b|a", "b|b", "c|b", "c|c", "c|c"} {
		config := Config{Passes: []Pass{{}, {Rules: second.Rules}}, Limit: &limit}
		if got := optimize(t, `"a" => "b";`, program("a|a"), config); got != program(want) {
			t.Errorf("limit %d gives\n%s", limit, got)
		}
	}
}

func TestDead(t *testing.T) {
	const ruleText = `"ask %1" dead(%1) => "yes"; "nop r2" => "use r2";`
	for in, want := range map[string]bool{
		"ask r1|ret":                                     true,
		"ask r0|ret":                                     false,
		"ask r1|use r1|ret":                              false,
		"ask r1|mov $1,r1|use r1|ret":                    true,
		"ask r1|nop":                                     false, // the file ends
		"ask r1|mystery|ret":                             false,
		"ask r1|br elsewhere":                            false,
		"ask (r1)|ret":                                   false,
		"ask r1|beq L|ret|L:|use r1":                     false,
		"ask r1|br L|use r1|L:|ret":                      true,
		"ask cc|nop|beq L|L:|ret":                        false,
		"ask cc|use r0|beq L|L:|ret":                     true,
		"L:|use r1|ask r1|beq L|ret":                     false,
		"L:|nop|ask r2|beq L|ret":                        true,
		"L:|nop r2|ask r2|beq L|ret":                     false, // an earlier rewrite made the loop read it
		"ask r1|case r0|.word A|ret|A:|use r1|ret":       false,
		"ask r1|case r0|.word A|ret|A:|ret|B:|use r1":    true,
		"ask r1|case r0|.word A,D|ret|A:|ret|D:|.word 1": true,
	} {
		if got := strings.Contains(optimize(t, ruleText, program(in), Config{Machine: toy{}}), "yes"); got != want {
			t.Errorf("%s: dead is %t", in, got)
		}
	}
}

func TestDeadFollowsTheMatchsOwnJump(t *testing.T) {
	const ruleText = `"ask %1" "%2" dead(%1) => "yes" "%2";`
	for in, want := range map[string]bool{
		"ask r1|beq L|ret|L:|use r1":   false,
		"ask r1|beq L|use r1|L:|ret":   false,
		"ask r1|beq L|ret|L:|ret":      true,
		"ask r1|br L|use r1|L:|ret":    true,
		"ask r0|ret|mov $1,r0|ret":     false,
		"ask r1|ret|use r1":            true,
		"ask r1|mystery|mov $1,r1|ret": false,
	} {
		if got := strings.Contains(optimize(t, ruleText, program(in), Config{Machine: toy{}}), "yes"); got != want {
			t.Errorf("%s: dead is %t", in, got)
		}
	}
}

func TestDeadLooksAtTheRestOfTheList(t *testing.T) {
	const ruleText = `"nop %1" => "ask r1" "%1"; "ask %1" dead(%1) => "yes";`
	config := Config{Machine: toy{}, Passes: []Pass{{Cursor: First}}}
	got := optimize(t, ruleText, program("nop use r1|nop mov $0,r1|use r1|ret"), config)
	if want := program("ask r1|use r1|yes|mov $0,r1|use r1|ret"); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestOperandConditions(t *testing.T) {
	for condition, want := range map[string]string{
		"isreg(%1)":       "ynnnn",
		"isconst(%1)":     "nynnn",
		"isvar(%1)":       "nnyyn",
		"pure(%1)":        "yyynn",
		"notindex(%1)":    "yyyyn",
		"uses(%1,r2)":     "nnyny",
		`legal("%1")`:     "nnnnn",
		`legal("use %1")`: "yyyyy",
	} {
		ruleText := fmt.Sprintf(`"x %%1" %s => "y"; "x %%1" => "n";`, condition)
		got := optimize(t, ruleText, program("x r1|x $1|x (r2)|x (r3)+|x ?"), Config{Machine: toy{}})
		if got = strings.Join(strings.Fields(got), ""); got != want {
			t.Errorf("%s gives %s, want %s", condition, got, want)
		}
	}
}

func TestMachineConditionsNeedATarget(t *testing.T) {
	file, _ := rules.Parse("t.rules", `"a %1" dead(%1) => ;`)
	_, err := New(nil, Config{Passes: []Pass{{Rules: file.Rules}}})
	if err == nil || !strings.Contains(err.Error(), "t.rules:1:1: the condition dead(%1) needs to know the machine") {
		t.Errorf("got %v", err)
	}
}

func TestLoops(t *testing.T) {
	for _, c := range []struct {
		rules       string
		start, turn int
		want        string
	}{
		{`in: "a" => "b"; up: "b" => "c"; down: "c" => "b";`, 2, 2, "up (t.rules:1) and down (t.rules:1) undo each other"},
		{`same: "%1" => "%1";`, 1, 1, "same (t.rules:1) goes round in a cycle"},
		{`in: "a" => "p 0"; grow: "p %1" => "p 0+%1";`, 2, 1, "grow (t.rules:1) kept rewriting until the limit of 32 MiB"},
		{`double: "a%1" => "a%1x%1";`, 1, 1, "1 MiB a line"},
		{`breed: "a" => "b" "c"; back: "c" => "a";`, 1, 2, "rewrites at one place"},
	} {
		_, err := start(t, c.rules, program("a"), Config{}).Finish()
		loop, ok := errors.AsType[*Loop](err)
		if !ok || loop.Turn[0].Number != c.start || len(loop.Turn) != c.turn || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v", c.rules, err)
		}
	}
}

func TestLongCascadesAreNoLoops(t *testing.T) {
	if got := optimize(t, `"n %1" gt(%1,0) && sub(%1,1,%2) => "n %2";`, program("n 100000"), Config{}); got != program("n 0") {
		t.Errorf("the countdown ended at %s", got)
	}
	const swap = `"v %1" "v %2" gt(%1,%2) => "v %2" "v %1";`
	got := optimize(t, swap, program("v 2|v 1|v 2|v 3|v 2|v 1|v 2|v 0"), Config{Passes: []Pass{{Cursor: First}}})
	if got != program("v 0|v 1|v 1|v 2|v 2|v 2|v 2|v 3") {
		t.Errorf("the sort ended at\n%s", got)
	}
}

func TestExplain(t *testing.T) {
	const ruleText = `"mov %1,r%2" "use r%2" dead(r%2) => "use %1";`
	for in, want := range map[string]string{
		"use r1":                          "the list has no line for pattern line 1",
		"mov $1,r1|use $1":                `pattern line 2, column 5: expected "r", found "$1"`,
		"mov $1,r1|use r2":                `pattern line 1, column 9: %2 is "1" here, but already "2"`,
		"mov $1|use r2":                   `pattern line 1, column 7: expected ",r", found the end of the line`,
		"mov $1,r0|use r0|nop|ret":        "the condition fails: dead(r0) is false, because `ret` hands r0 to the caller (input line 4)",
		"mov $1,r1|use r1|br L|L:|use r1": "the condition fails: dead(r1) is false, because `use r1` reads r1 (input line 5)",
	} {
		o := start(t, ruleText, program(in), Config{Machine: toy{}})
		o.Step()
		behind := slices.Clone(o.Input(0)[:min(2, len(o.Input(0)))])
		slices.Reverse(behind)
		probe := o.Probe(Scene{Emitted: len(behind), Behind: slices.Values(behind), Ahead: slices.Values([]*Line{})})
		attempt := probe.Explain(o.config.Passes[0].Rules[0])
		if got := attempt.Reason(); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", in, got, want)
		}
	}
}
