package backends

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/peep/peep/internal/corpus"
	"github.com/peep/peep/internal/testenv"
	"github.com/peep/peep/peephole/standalone"
	"github.com/peep/peep/rules"
)

// One target will do, since all share the code that reads a description.
func TestAStandAloneMatcherCarriesItsMachine(t *testing.T) {
	tool, dir, target := testenv.Tool(t, "go"), t.TempDir(), lookup(t, "vax")
	file, err := rules.Shipped(target.Name())
	if err != nil {
		t.Fatal(err)
	}
	source, err := standalone.Generate(file, standalone.Options{Machine: target.Standalone()})
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "matcher.go"), source, 0o600); err != nil {
		t.Fatal(err)
	}
	build := exec.CommandContext(t.Context(), tool, "build", "-o", "matcher.exe", "matcher.go")
	build.Dir = dir
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	programs, err := corpus.Load(testenv.Root(t), corpus.Training)
	if err != nil {
		t.Fatal(err)
	}
	for _, program := range programs {
		naive := compiled(t, target, program.Source)
		want, made := applyRules(t, target.Machine(), file.Rules, naive)
		matcher := exec.CommandContext(t.Context(), filepath.Join(dir, "matcher.exe"))
		matcher.Stdin = strings.NewReader(naive)
		if got, err := matcher.Output(); string(got) != want || len(made) == 0 {
			t.Errorf("%s: the outputs differ after %d rewrites: %v", program.Name, len(made), err)
		}
	}
}
