package libc_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/cfront"
	"github.com/peep/peep/cvm/interp"
	"github.com/peep/peep/cvm/libc"
	"github.com/peep/peep/internal/testenv"
)

func compile(t *testing.T, model *cvm.Model, source string) *cvm.Program {
	t.Helper()
	program, err := cfront.Compile("t.c", source, cfront.Options{Model: model})
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// output runs a program, in a folder of its own, which must succeed.
func output(t *testing.T, model *cvm.Model, source string) string {
	t.Helper()
	t.Chdir(t.TempDir())
	var out strings.Builder
	result, err := interp.Run(t.Context(), compile(t, model, source), libc.Process{Stdout: &out})
	if err != nil || result.Status != 0 {
		t.Fatalf("%s: status %d, %v, after\n%s", model.Name, result.Status, err, &out)
	}
	return out.String()
}

// glibcOutput is output with gcc and the system's library.
func glibcOutput(t *testing.T, source string) string {
	t.Helper()
	testenv.Tool(t, "x86_64-linux-gnu-gcc")
	dir := t.TempDir()
	build := exec.CommandContext(t.Context(), "gcc", "-w", "-fno-builtin", "-xc", "-", "-o", filepath.Join(dir, "program"), "-lm")
	build.Stdin = strings.NewReader(source)
	if messages, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, messages)
	}
	run := exec.CommandContext(t.Context(), filepath.Join(dir, "program"))
	run.Dir, run.Env = dir, []string{"TZ=UTC"}
	out, err := run.Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(out)
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// forEachFile runs a subtest for each of the files that match a pattern.
func forEachFile(t *testing.T, pattern string, test func(t *testing.T, path string)) {
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) { test(t, path) })
	}
}

// differences returns the lines that differ, and how many lines there are.
func differences(got, want string) (lines []string, total int) {
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	if len(gotLines) != len(wantLines) {
		gotLines, wantLines = []string{got}, []string{want}
	}
	for i := range gotLines {
		if gotLines[i] != wantLines[i] {
			lines = append(lines, " got "+gotLines[i]+"\nwant "+wantLines[i])
		}
	}
	return lines, len(wantLines)
}

func expectSame(t *testing.T, what, got, want string) {
	t.Helper()
	if lines, total := differences(got, want); len(lines) > 0 {
		t.Errorf("%s: %d of %d lines differ\n%s", what, len(lines), total, strings.Join(lines[:min(len(lines), 40)], "\n"))
	}
}

func TestEveryModelPrintsWhatIsRecorded(t *testing.T) {
	forEachFile(t, "testdata/portable/*.c", func(t *testing.T, path string) {
		source, want := read(t, path), read(t, strings.TrimSuffix(path, ".c")+".out")
		for _, model := range cvm.Models() {
			expectSame(t, model.Name, output(t, model, source), want)
		}
	})
}

func TestGlibcPrintsWhatIsRecorded(t *testing.T) {
	forEachFile(t, "testdata/portable/*.c", func(t *testing.T, path string) {
		expectSame(t, "glibc", glibcOutput(t, read(t, path)), read(t, strings.TrimSuffix(path, ".c")+".out"))
	})
}

func TestEdgeCasesAgreeWithGlibc(t *testing.T) {
	forEachFile(t, "testdata/wide/*.c", func(t *testing.T, path string) {
		source := read(t, path)
		expectSame(t, "amd64", output(t, cvm.AMD64, source), glibcOutput(t, source))
	})
}

// Neither library promises the nearest double, so a few results may differ.
func TestElementaryFunctionsRoundAsGlibcDoes(t *testing.T) {
	source := read(t, "testdata/rounding.c")
	lines, total := differences(output(t, cvm.AMD64, source), glibcOutput(t, source))
	t.Logf("%d of %d results differ", len(lines), total-1)
	if len(lines) > total/500 {
		t.Error(strings.Join(lines, "\n"))
	}
}

func TestTheLibraryHasWhatTheHeadersDeclare(t *testing.T) {
	declared := regexp.MustCompile(`(\w+)\([^()]*[\w*.(]`)
	preprocessorOrInline := regexp.MustCompile(`(?m)^(#|static ).*`)
	found := 0
	forEachFile(t, "../cfront/internal/syntax/include/*.h", func(t *testing.T, path string) {
		for _, match := range declared.FindAllStringSubmatch(preprocessorOrInline.ReplaceAllString(read(t, path), ""), -1) {
			found++
			if _, ok := libc.Lookup(match[1]); !ok {
				t.Errorf("the library lacks %s", match[1])
			}
		}
	})
	if found < 100 {
		t.Errorf("found only %d declarations", found)
	}
}
