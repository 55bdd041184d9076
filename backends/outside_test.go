package backends

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/peep/peep/internal/corpus"
)

// These checks need tools that no distribution has ready built, so they run only
// where a variable names each. docs/targets.md says how to get them.

func toolFrom(t *testing.T, variable string) string {
	t.Helper()
	path := os.Getenv(variable)
	if path == "" {
		t.Skipf("this test needs %s", variable)
	}
	return path
}

type respelling struct {
	from *regexp.Regexp
	to   string
}

// gnuSyntax turns the syntax of Davidson and Whalley into that of GNU as.
var gnuSyntax = map[string][]respelling{
	"vax": {{regexp.MustCompile(`([ ,(\[])(r\d+|[afs]p)\b([^.]|$)`), "$1%$2$3"}},
	"ns32k": {
		{regexp.MustCompile(`\[([bwdq])'(r\d)\]`), "[$2:$1]"},
		{regexp.MustCompile(`([ ,(])\(`), "${1}0("},
		// A bare symbol would be an immediate, except in a branch.
		{regexp.MustCompile(`(^\t[^b]\w+ |,)((?:[-+]?\d+[-+])*(?:_[\w.]+|L\d+))([,\[]|$)`), "$1@$2$3"},
		{regexp.MustCompile(`\$`), ""},
	},
}

func respelled(target, text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if !strings.HasPrefix(line, "\t") || strings.HasPrefix(line, "\t.") {
			continue
		}
		for _, r := range gnuSyntax[target] {
			for before := ""; before != line; { // neighbours share a comma
				before, line = line, r.from.ReplaceAllString(line, r.to)
			}
		}
		lines[i] = line
	}
	return strings.Join(lines, "\n")
}

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// assembled returns the path of the object file. A warning counts as a failure.
func assembled(t *testing.T, as, target, text string) string {
	t.Helper()
	source := writeFile(t, "t.s", respelled(target, text))
	if out, err := exec.CommandContext(t.Context(), as, "-o", source+".o", source).CombinedOutput(); err != nil || len(out) > 0 {
		t.Fatalf("%v\n%.2000s", err, out)
	}
	return source + ".o"
}

// forEachOutput tests the naive and the optimized code of each program.
func forEachOutput(t *testing.T, target *Target, test func(t *testing.T, p corpus.Program, text string)) {
	for _, p := range corpus.All(t) {
		if p.NeedsLongLong() {
			continue
		}
		t.Run(p.Name, func(t *testing.T) {
			naive := compiled(t, target, p.Source)
			test(t, p, naive)
			test(t, p, optimize(t, target, naive))
		})
	}
}

func TestGNUAssemblerTakesAllOutput(t *testing.T) {
	for name, variable := range map[string]string{"vax": "PEEP_VAX_AS", "ns32k": "PEEP_NS32K_AS"} {
		t.Run(name, func(t *testing.T) {
			as := toolFrom(t, variable)
			forEachOutput(t, lookup(t, name), func(t *testing.T, _ corpus.Program, text string) { assembled(t, as, name, text) })
		})
	}
}

// The memory of the bare VAX. The program starts at 0.
const (
	bareStatus = 0x300000 // a byte, just before the output
	bareInput  = 0x400000
	bareHeap   = 0x500000
	bareStack  = 0x7f0000
)

var bareStart = fmt.Sprintf(`	.globl _exit
	movl $%d,sp
	calls $0,_main
	pushl r0
	calls $1,_exit
_exit:	.word 0
	movb 4(ap),*$%d
	halt
`, bareStack, bareStatus)

// beyondBare finds the conversions that the printf of testdata/bare.c lacks.
var beyondBare = regexp.MustCompile(`%[-+0-9.*]*[egEG]`)

func TestProgramsRunOnSIMH(t *testing.T) {
	as, ld, simh := toolFrom(t, "PEEP_VAX_AS"), toolFrom(t, "PEEP_VAX_LD"), toolFrom(t, "PEEP_VAX780")
	vax := lookup(t, "vax")
	library, err := os.ReadFile("testdata/bare.c")
	if err != nil {
		t.Fatal(err)
	}
	places := fmt.Sprintf("#define OUTPUT %d\n#define INPUT %d\n#define HEAP %d\n", bareStatus+1, bareInput, bareHeap)
	start, runtime := assembled(t, as, "vax", bareStart), assembled(t, as, "vax", compiled(t, vax, places+string(library)))
	forEachOutput(t, vax, func(t *testing.T, p corpus.Program, text string) {
		object := assembled(t, as, "vax", text)
		out, err := exec.CommandContext(t.Context(), ld, "-N", "-Ttext=0", "-e0", "--oformat=binary", "--allow-multiple-definition",
			"-o", object+".bin", start, object, runtime).CombinedOutput()
		switch {
		case strings.Contains(string(out), "undefined reference") || beyondBare.MatchString(p.Source):
			t.Skip("it needs more of the C library than testdata/bare.c has")
		case err != nil:
			t.Fatalf("%v\n%s", err, out)
		}
		want := string([]byte{byte(p.Status)}) + p.Output + "\x00"
		if got := onSIMH(t, simh, object+".bin", p.Input, len(want)); got != want {
			t.Errorf("got status %d and\n%s\nwant status %d and\n%s", got[0], got[1:], p.Status, p.Output)
		}
	})
}

var examined = regexp.MustCompile(`(?m)^[0-9A-F]+:\t([0-9A-F]{2})\r?$`)

// onSIMH runs an image, and returns some bytes from bareStatus on.
func onSIMH(t *testing.T, simh, image, input string, count int) string {
	t.Helper()
	script := fmt.Sprintf("load -o %s 0\nload -o %s %x\ndeposit pc 0\nstep 500000000\nexamine -b %x-%x\nquit\n",
		image, writeFile(t, "input", input), bareInput, bareStatus, bareStatus+count-1)
	out, err := exec.CommandContext(t.Context(), simh, writeFile(t, "script", script)).CombinedOutput()
	var memory []byte
	for _, line := range examined.FindAllSubmatch(out, -1) {
		b, _ := strconv.ParseUint(string(line[1]), 16, 8)
		memory = append(memory, byte(b))
	}
	if err != nil || len(memory) != count || !strings.Contains(string(out), "HALT instruction") {
		t.Fatalf("%v\n%.500s", err, out)
	}
	return string(memory)
}
