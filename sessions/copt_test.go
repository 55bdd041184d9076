package sessions

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/peep/peep/internal/testenv"
	"github.com/peep/peep/rules"
)

const (
	aliasInput = "\tjp\ti_1\n.i_1\n\tret\n\tld a,0\n\tld\ta,0\t;zero\n\tld\ta,0\n\tld\ta,0\n"
	aliasRules = `;; A jump to a return is a return.
%title Jump to ret
.%1
	ret
=
%activate
	jp	%1
=
	ret

%cpu 8080
	ret
=
	rst	0

	ld	a,0
=
%once
	xor	a
`
)

func openCopt(t *testing.T) *Session {
	t.Chdir(t.TempDir())
	writeFile(t, "in.asm", aliasInput)
	writeFile(t, "z.opt", aliasRules)
	return open(t, Options{File: "in.asm", Rules: [][]string{{"z.opt"}}})
}

func TestActivationAndOnceAreSteps(t *testing.T) {
	s := openCopt(t)
	expect(t, s, "next; show; rules", "z.opt:2 (Jump to ret) fired, and activated 1 rule", "A jump to a return is a return.",
		"%activate", "z.opt:7@1  ×0    activated by z.opt:2", "z.opt:11   ×0      excluded")
	expect(t, s, "try", "z.opt:7@1 failed, attempt 1 of 3")
	if out := batch(t, s, "prev 2; rules"); strings.Contains(out, "@1") {
		t.Errorf("the activated rule outlasts its activation:\n%s", out)
	}
	expect(t, s, "goto 2; rules; step; why z.opt:16; back 2; rules", "×1      spent", "it has %once, and fired in rewrite 2", "z.opt:16   ×0\n")
	expect(t, s, `break rule "Jump to ret"; continue; show; origin 1`, "sweep 2", "Activated by z.opt:2 (Jump to ret) in rewrite 1.", "ret  ← rewrite 3, z.opt:7@1")
	expect(t, s, "rules z.opt:7@1", "Activated by", "jp  i_1")
	if _, err := s.Do(t.Context(), "disable z.opt:7@1"); err == nil || !strings.Contains(err.Error(), "change z.opt:2") {
		t.Errorf("got %v", err)
	}
}

func TestWhyShowsWhatTheEyeMisses(t *testing.T) {
	s := openCopt(t)
	expect(t, s, "goto line 4; why z.opt:17", "the rule has a tab where the line has a space", "→ld→a,0    ✗ →ld·a,0")
	expect(t, s, "goto line 5; why z.opt:16", "the line has a trailing comment")
	expect(t, s, "why z.opt:12", "it has `%cpu 8080`, and --cpu is z80")
	expect(t, s, "goto line 6; skipped", "skips 3 of 4 rules", "Candidates", "z.opt:16", "Skipped", "z.opt:11: the settings exclude it")
}

func TestWritingCoptRulesKeepsThemCopt(t *testing.T) {
	s := openCopt(t)
	batch(t, s, "disable z.opt:2; move z.opt:16 before z.opt:11; write out.opt")
	file, err := LoadRules("out.opt", rules.Settings{})
	if err != nil || len(file.Rules) != 2 || !file.Rules[0].Once || !strings.Contains(file.Text, ";; %title Jump to ret\n") {
		t.Errorf("got %+v, %v", file, err)
	}
}

func z88dkChain(t testing.TB, input string) Options {
	options := Options{File: testenv.Shared(t, "copt/inputs/"+input+".asm")}
	for _, level := range "9210" {
		options.Rules = append(options.Rules, []string{testenv.Shared(t, "copt/rules/z80rules."+string(level))})
	}
	return options
}

func TestOutputEqualsZ88dks(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "copt/expected"), "*.asm"))
	if len(files) == 0 {
		t.Fatal("there are no expected files")
	}
	for _, file := range files {
		name := strings.Split(filepath.Base(file), ".")
		options := z88dkChain(t, name[0])
		if name[1] != "chain" {
			options.Rules = [][]string{{testenv.Shared(t, "copt/rules/z80rules."+name[1])}}
		}
		if name[2] != "asm" {
			options.Settings.CPU = name[2]
		}
		want, _ := os.ReadFile(file)
		for _, options.Engine = range Engines() {
			if got, err := Compile(options); got != string(want) {
				t.Errorf("%s differs with the engine %s: %v", file, options.Engine, err)
			}
		}
	}
}

func TestOriginCrossesZ88dksFiles(t *testing.T) {
	s := open(t, z88dkChain(t, "game"))
	batch(t, s, "goto end")
	for line := range s.State().Length() {
		result, err := s.Do(t.Context(), fmt.Sprint("origin ", line+1))
		if err != nil {
			t.Fatal(err)
		}
		files := map[string]bool{}
		for _, name := range regexp.MustCompile(`z80rules\.\d`).FindAllString(result.text(), -1) {
			files[name] = true
		}
		if len(files) > 1 {
			return
		}
	}
	t.Error("no line owes anything to two rule files")
}
