package check

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/peep/peep/internal/testenv"
	"github.com/peep/peep/peephole"
	"github.com/peep/peep/rules"
)

// dice makes rules and inputs from so few words that they often meet.
type dice struct{ *rand.Rand }

func (d dice) of(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d dice) several(least, most int, one func() string) (items []string) {
	for range least + d.IntN(most-least+1) {
		items = append(items, one())
	}
	return items
}

func (d dice) line() string {
	return d.of("ld ", "ld ", "ldb ", "st ") + d.of("a", "1", "2", "3", "(a)", "(a,1)", "a,1", "1(a)") + d.of("", "", ",a", ",1", ",2")
}

// rule makes one that cannot loop: it shortens the list, or ends in a line that none matches.
func (d dice) rule(notation rules.Notation) string {
	list := map[rules.Notation]string{rules.Paper: `ld%0[b\0] `, rules.Copt: `%"ld¦st"0 `, rules.Lamb: "LD "}[notation]
	pattern := d.several(1, 2, func() string {
		return d.of("ld ", "ld ", "st ", "%0 ", list) + d.of("%1", "%1", "%2", "a", "1", "%1,%2", "%1,a", "%1,%1", "(%1)", "%1(a),%2")
	})
	replacement := d.several(0, len(pattern)-1, d.line)
	if d.IntN(4) == 0 {
		replacement = []string{"done"}
	}
	tests := func(choices ...string) []string {
		if !strings.Contains(strings.Join(pattern, ""), "%1") {
			return nil
		}
		return d.several(0, 2, func() string { return d.of(choices...) })
	}
	switch notation {
	case rules.Copt:
		pattern = append(tests("%check 1 <= %1 <= 2", "%check 2 <= %1 <= 3", "%not %1 a 1", "%is %1 1 2", "%notSame %1 2"), pattern...)
		return strings.Join(slices.Concat(pattern, []string{"="}, replacement), "|") + "||"
	case rules.Lamb:
		return strings.ReplaceAll(strings.Join(slices.Concat([]string{"BEGIN"}, pattern, []string{"-->"}, replacement, []string{"END|"}), "|"), "%", "&")
	}
	condition := tests("number(%1)", "!number(%1)", "%1 != a", "%1 == 1", "gt(%1,1)", "le(%1,2)", "s(%1)", "s(%1,%3)", "(%1 == a || eq(%1,2))", "add(%1,1,%3)")
	quoted := func(lines []string) string { return strings.TrimSuffix(`"`+strings.Join(lines, `" "`)+`"`, `""`) }
	return fmt.Sprintf("%s %s => %s;|", quoted(pattern), strings.Join(condition, " && "), quoted(replacement))
}

// firings runs a pass, and returns the rules that fired.
func firings(t *testing.T, pass peephole.Pass, input string) (fired map[*rules.Rule]bool, output string, err error) {
	lines := peephole.Split(input, nil)
	if pass.Rules[0].Notation.Exact() {
		lines = peephole.SplitExact(input)
	}
	o, err := peephole.New(lines, peephole.Config{Passes: []peephole.Pass{pass}})
	if err != nil {
		t.Fatal(err)
	}
	fired = map[*rules.Rule]bool{}
	for step, more := o.Step(); more; step, more = o.Step() {
		if step.Rewrite != nil {
			fired[step.Rewrite.Rule] = true
		}
	}
	return fired, peephole.Join(slices.Values(o.Output())), o.Err()
}

// confirm holds findings to fresh runs on their witnesses, and on other input.
func confirm(t *testing.T, pass peephole.Pass, found []Finding, input string) {
	elsewhere, _, _ := firings(t, pass, input)
	for _, f := range found {
		fired, output, err := firings(t, pass, f.Witness)
		holds := f.Got == "" || f.Got == output
		switch f.Kind {
		case Steal:
			holds = holds && fired[f.Rule] && !fired[f.Others[0]]
		case Cycle, Growth:
			holds = err != nil
		case BreaksDown:
			holds = (err == nil) == strings.Contains(f.Summary, "another rule gets there first")
		default:
			holds = holds && !fired[f.Rule] && (!elsewhere[f.Rule] || strings.Contains(f.Summary, ", unless "))
		}
		if !holds {
			var text []string
			for _, r := range pass.Rules[:min(len(pass.Rules), 10)] {
				text = append(text, r.Source)
			}
			t.Fatalf("a false alarm: %+v\n%s", f, strings.Join(text, "\n\n"))
		}
	}
}

func TestNoFalseAlarmOnRandomRules(t *testing.T) {
	kinds := map[Kind]int{}
	for seed := range uint64(300) {
		d := dice{rand.New(rand.NewPCG(seed, 7))}
		notation := rules.Notation(rules.Notations()[seed%3])
		text := strings.Join(d.several(3, 6, func() string { return d.rule(notation) }), "")
		if notation == rules.Paper {
			text += "set s = 1:2, a:1;"
		}
		pass := parse(t, text)
		pass.Cursor = peephole.Cursor(d.IntN(2))
		found := findings(t, pass)
		confirm(t, pass, found, strings.Join(d.several(600, 600, d.line), "\n")+"\n")
		for _, f := range found {
			kinds[f.Kind]++
		}
	}
	for _, kind := range []Kind{Duplicate, Hidden, NeverMatches, Steal} {
		if kinds[kind] == 0 {
			t.Errorf("no rule was found to be %s: %v", kind, kinds)
		}
	}
}

func TestZ80Rules(t *testing.T) {
	pass := z80Rules(t)
	input, err := os.ReadFile(testenv.Shared(t, "copt/inputs/numbers.asm"))
	if err != nil {
		t.Fatal(err)
	}
	found := findings(t, pass)
	confirm(t, pass, found, string(input))
	for line, kind := range map[int]Kind{226: Hidden, 254: Duplicate, 1004: Cycle, 2193: BreaksDown, 4481: Steal} {
		if !slices.ContainsFunc(found, func(f Finding) bool { return f.Kind == kind && f.Rule.Pos.Line == line }) {
			t.Errorf("the rule on line %d is not reported as %s", line, kind)
		}
	}
}
