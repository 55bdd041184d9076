package backends

import (
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/cfront"
	"github.com/peep/peep/cvm/libc"
	"github.com/peep/peep/peephole"
	"github.com/peep/peep/rules"
)

func lookup(t testing.TB, name string) *Target {
	t.Helper()
	target, err := Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return target
}

// forEachTarget runs a test on each target that compiles C.
func forEachTarget(t *testing.T, test func(*testing.T, *Target)) {
	for _, name := range Names() {
		if lookup(t, name).Model() == nil {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, lookup(t, name))
		})
	}
}

func expanded(t testing.TB, target *Target, program *cvm.Program) string {
	t.Helper()
	assembly, err := target.Expand(program)
	if err != nil {
		t.Fatal(err)
	}
	if lines := strings.Count(assembly.Text, "\n"); lines != len(assembly.Operators) || !slices.IsSorted(assembly.Operators) {
		t.Fatalf("%d lines come from the operators %v", lines, assembly.Operators)
	}
	return assembly.Text
}

func compiled(t testing.TB, target *Target, source string) string {
	t.Helper()
	program, err := cfront.Compile("t.c", source, cfront.Options{Model: target.Model()})
	if err != nil {
		t.Fatal(err)
	}
	return expanded(t, target, program)
}

var parsedRules sync.Map // by the name of the target

func shipped(t testing.TB, target *Target) []*rules.Rule {
	t.Helper()
	parse, _ := parsedRules.LoadOrStore(target.Name(), sync.OnceValues(func() (*rules.File, error) { return rules.Shipped(target.Name()) }))
	file, err := parse.(func() (*rules.File, error))()
	if err != nil {
		t.Fatal(err)
	}
	return file.Rules
}

// applyRules returns the optimized text and the rewrites that led to it.
func applyRules(t testing.TB, machine peephole.Machine, set []*rules.Rule, text string) (optimized string, made []*peephole.Rewrite) {
	t.Helper()
	optimizer, err := peephole.New(peephole.Split(text, machine), peephole.Config{
		Machine: machine, Passes: []peephole.Pass{{Rules: set}},
	})
	if err != nil {
		t.Fatal(err)
	}
	for step, more := optimizer.Step(); more; step, more = optimizer.Step() {
		if step.Rewrite != nil {
			made = append(made, step.Rewrite)
		}
	}
	if err := optimizer.Err(); err != nil {
		t.Fatal(err)
	}
	return peephole.Join(slices.Values(optimizer.Output())), made
}

func rewrites(t testing.TB, machine peephole.Machine, set []*rules.Rule, text string) []*peephole.Rewrite {
	t.Helper()
	_, made := applyRules(t, machine, set, text)
	return made
}

// optimize applies the target's shipped rules.
func optimize(t testing.TB, target *Target, text string) string {
	t.Helper()
	optimized, _ := applyRules(t, target.Machine(), shipped(t, target), text)
	return optimized
}

func instructions(target *Target, text string) int {
	return peephole.Instructions(peephole.Split(text, target.Machine()))
}

func output(t *testing.T, target *Target, text string) string {
	t.Helper()
	var out strings.Builder
	if _, err := target.Run(t.Context(), "t.s", text, libc.Process{Stdout: &out}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestLookupSuggestsATarget(t *testing.T) {
	if _, err := Lookup("vex"); err == nil || !strings.Contains(err.Error(), `did you mean "vax"`) {
		t.Errorf("got %v", err)
	}
}

func TestExpandRefusesAnotherModel(t *testing.T) {
	_, err := lookup(t, "vax").Expand(&cvm.Program{Model: cvm.I8086})
	if err == nil || !strings.Contains(err.Error(), "for the i8086 data model") {
		t.Errorf("got %v", err)
	}
}

func TestEachTargetHasAtMostFortyExplainedRules(t *testing.T) {
	forEachTarget(t, func(t *testing.T, target *Target) {
		if count := len(shipped(t, target)); count > 40 {
			t.Errorf("there are %d rules", count)
		}
		for _, rule := range shipped(t, target) {
			if rule.Explanation == "" || !rule.Named {
				t.Errorf("%s lacks a name or an explanation", rule.Name)
			}
		}
	})
}
