package sessions

import (
	"os"
	"strings"
	"testing"

	"github.com/peep/peep/rules"
)

const (
	twoPushes = "\tmovl $1,r2\n\tpushl r2\n\tclrl r2\n\tmovl x,r3\n\tpushl r3\n\tclrl r3\n\tmovl y,r0\n\tpushl r0\n\tret\n"
	idleRule  = "/* Mine. */\nidle: \"halt\" => ;"
)

func refuses(t *testing.T, s *Session, command, cause string) {
	t.Helper()
	if _, err := s.Do(t.Context(), command); err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("%s: got %v, want %q", command, err, cause)
	}
}

func TestASuggestionIsTriedUndoneAndWritten(t *testing.T) {
	s := openOn(t, twoPushes, idleRule)
	expect(t, s, "step 2; suggest", "movl $1,r2; pushl r2  =>  pushl $1", "source-movl-pushl:", "dead(%2)", "2 rewrites in this run: 9 → 7")
	expect(t, s, "suggest add; compare; verify all", "added source-movl-pushl to a.rules: 7 instructions, was 9", "0 → 2", "0 wrong")
	expect(t, s, "goto end; list", "pushl $1", "pushl x", "movl y,r0") // ret reads r0
	refuses(t, s, "edit source-movl-pushl", "`write` the rules first")
	expect(t, s, "undo", "9 instructions, was 7")
	if s.Unsaved() {
		t.Error("undo has left a change")
	}
	expect(t, s, "goto step 1; suggest add; write; save it.peep", "7 instructions", "wrote 2 rules to a.rules")
	if text, err := os.ReadFile("a.rules"); err != nil || !strings.HasPrefix(string(text), idleRule+"\n\n/* ") {
		t.Errorf("got %q, %v", text, err)
	}
	for _, options := range []Options{{File: "in.s", Target: "vax", Rules: [][]string{{"a.rules"}}}, {File: "it.peep"}} {
		expect(t, open(t, options), "stats", "9 → 7 instructions")
	}
}

func TestSuggestLeadsToWhatTheRulesMiss(t *testing.T) {
	s := openOn(t, twoPushes, idleRule)
	expect(t, s, "suggest", "the list has no instruction yet", "at step 2", "pushl $1")
	refuses(t, s, "suggest more", "usage")
	expect(t, s, "suggest next; suggest next; suggest next", "pushl $1", "clrl r2  =>  (nothing)", "pushl x")
	expect(t, s, "suggest add; goto end; suggest next; suggest add", "added source-movl-pushl", "clrl r2", "added needless-clrl")
	expect(t, s, "suggest next; goto end; suggest", "finds no rule", "no rule for the lines at the cursor", "finds no rule")
	refuses(t, openOn(t, "ret\n", idleRule), "suggest add", "no rule to add")
}

func TestSuggestSaysWhenARuleIsNoUse(t *testing.T) {
	expect(t, openOn(t, twoPushes, `"movl %1,%2" "pushl %2" => "pushl %1";`), "step 2; suggest", "would never fire")
	expect(t, openOn(t, "cmpl x,$0\n", `"tstl %1" => "cmpl %1,$0";`), "step; suggest", `"tstl %1"`, "With it, ")
}

func TestSuggestionsFollowAPassInAnotherNotation(t *testing.T) {
	s := openOn(t, twoPushes+"\tmovl r0,x\n\ttstl r0\n\tjeql L1\nL1:\tret\n", "\thalt\n=\n\tnop\n", idleRule)
	expect(t, s, "step 2; suggest add", "to suggested.rules, which is pass 2: 11 instructions, was 13")
	expect(t, s, "goto input 11; suggest add; goto pass 2; rules", "which is pass 2: 10 instructions", "source-movl-pushl", "repeat-movl-tstl")
	expect(t, s, "goto pass 3; rules; save it.peep; undo; undo", "idle", "13 instructions")
	expect(t, open(t, Options{File: "it.peep"}), "stats", "13 → 10 instructions")
}

func TestASavedSuggestionIsNotReadInTheNotationOfAFlag(t *testing.T) {
	openOn(t, twoPushes, "\thalt\n=\n\tnop\n")
	writeFile(t, "b.rules", "\thalt\n")
	options := Options{File: "in.s", Target: "vax", Rules: [][]string{{"a.rules"}}, Settings: rules.Settings{Notation: rules.Copt}}
	batch(t, open(t, options), "step 2; suggest add; save it.peep")
	expect(t, open(t, Options{File: "it.peep"}), "stats", "9 → 7 instructions")
	options.Rules = [][]string{{"b.rules"}}
	refuses(t, open(t, options), "suggest next", "--notation")
}

func TestSuggestNeedsAMachineAndRules(t *testing.T) {
	openOn(t, twoPushes, idleRule)
	refuses(t, open(t, Options{File: "in.s", Rules: [][]string{{"a.rules"}}}), "suggest", "name a target with -t")
	refuses(t, open(t, Options{Combine: true}), "suggest", "--combine")
}
