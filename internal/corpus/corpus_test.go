package corpus

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/peep/peep/internal/testenv"
)

func TestNamesAreUnique(t *testing.T) {
	sets := map[string]string{}
	for _, p := range All(t) {
		if other, ok := sets[p.Name]; ok {
			t.Errorf("%s is in both %s and %s", p.Name, other, p.Set)
		}
		sets[p.Name] = p.Set
	}
}

func TestAProgramHasItsInputAndStatus(t *testing.T) {
	if p := Named(t, "grep"); p.Set != Training || p.Input == "" || p.Status != 0 {
		t.Errorf("grep is in %s, with input %q and status %d", p.Set, p.Input, p.Status)
	}
	if p := Named(t, "library"); p.Input != "" || p.Status != 3 {
		t.Errorf("library has input %q and status %d", p.Input, p.Status)
	}
}

func TestLoadNeedsTheExpectedOutput(t *testing.T) {
	root := t.TempDir()
	dir := filepath.Join(root, "testdata", "programs", Wide)
	if err := os.MkdirAll(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "new.c"), nil, 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(root, Wide); err == nil || !strings.Contains(err.Error(), "new.out") {
		t.Errorf("got %v", err)
	}
}

func TestCheckSeesEveryDifference(t *testing.T) {
	p := Program{Output: "a\nb\n", Status: 1}
	if err := p.Check("a\nb\n", 1); err != nil {
		t.Error(err)
	}
	for _, output := range []string{"", "a\n", "a\nb", "a\nc\n", "a\nb\n\n", "a\nb\nc"} {
		if p.Check(output, 1) == nil {
			t.Errorf("%q passed", output)
		}
	}
	if p.Check("a\nb\n", 0) == nil {
		t.Error("the wrong status passed")
	}
}

// The expected outputs are gcc's, and its sanitizer finds nothing undefined.
func TestGCCAgrees(t *testing.T) {
	gcc := testenv.Tool(t, "gcc")
	for _, p := range All(t) {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			binary := filepath.Join(t.TempDir(), p.Name)
			if err := p.BuildSanitized(t.Context(), gcc, binary); err != nil {
				t.Fatal(err)
			}
			if err := p.CheckCommand(t.Context(), binary); err != nil {
				t.Error(err)
			}
		})
	}
}
