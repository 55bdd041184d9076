package cfront_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/cfront"
	"github.com/peep/peep/cvm/interp"
	"github.com/peep/peep/cvm/libc"
	"github.com/peep/peep/internal/corpus"
	"github.com/peep/peep/internal/testenv"
)

// files returns a ReadFile that has only these files.
func files(texts map[string]string) func(string) (string, error) {
	return func(path string) (string, error) {
		if text, ok := texts[path]; ok {
			return text, nil
		}
		return "", fs.ErrNotExist
	}
}

// compile also holds the code to the CVM's promises, and to its text form.
func compile(t testing.TB, name, text string, options cfront.Options) *cvm.Program {
	t.Helper()
	program, err := cfront.Compile(name, text, options)
	if err != nil {
		t.Fatal(err)
	}
	checkTextForm(t, program)
	return program
}

func checkTextForm(t testing.TB, program *cvm.Program) {
	t.Helper()
	parsed, err := cvm.Parse("printed.cvm", program.String(), nil)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range program.Code {
		got := parsed.Code[i]
		got.Line, got.TextLine = want.Line, 0
		if !reflect.DeepEqual(got, want) && want.Float == want.Float {
			t.Fatalf("%#v\nparses back as\n%#v", want, got)
		}
	}
}

// run returns all that a program prints, and its status.
func run(t *testing.T, program *cvm.Program) (string, int) {
	t.Helper()
	var output strings.Builder
	result, err := interp.Run(t.Context(), program, libc.Process{Args: []string{"test"}, Stdout: &output, Stderr: &output})
	if err != nil {
		t.Fatalf("%s%v", &output, err)
	}
	return output.String(), result.Status
}

func read(t testing.TB, path string) string {
	t.Helper()
	text, err := cfront.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func sources(t testing.TB, folder string) []string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(folder, "*.c"))
	if len(paths) == 0 {
		t.Fatalf("no programs in %s", folder)
	}
	return paths
}

// The programs in testdata make their own assertions.
func TestProgramsOnEveryModel(t *testing.T) {
	for _, path := range sources(t, "testdata") {
		for _, model := range cvm.Models() {
			t.Run(filepath.Base(path)+"/"+model.Name, func(t *testing.T) {
				if output, status := run(t, compile(t, path, read(t, path), cfront.Options{Model: model})); status != 0 {
					t.Errorf("status %d\n%s", status, output)
				}
			})
		}
	}
}

func TestProgramsAreRightByGCC(t *testing.T) {
	gcc := testenv.Tool(t, "gcc")
	for _, path := range sources(t, "testdata") {
		binary := filepath.Join(t.TempDir(), "program")
		if err := corpus.Build(t.Context(), read(t, path), gcc, "-w", "-fpermissive", "-std=gnu99", "-trigraphs", "-xc", "-", "-o", binary, "-lm"); err != nil {
			t.Fatal(err)
		}
		if err := (corpus.Program{Name: path}).CheckCommand(t.Context(), binary); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestCorpusKeepsThePromises(t *testing.T) {
	for i, program := range corpus.All(t) {
		model := cvm.Models()[i%len(cvm.Models())]
		if program.NeedsLongLong() {
			model = cvm.AMD64
		}
		compile(t, program.File(), program.Source, cfront.Options{Model: model})
	}
}

// TestSuite runs a folder of programs, each beside NAME.c.expected, such as
// tests/single-exec of the public c-testsuite.
func TestSuite(t *testing.T) {
	folder := os.Getenv("PEEP_C_TESTSUITE")
	if folder == "" {
		t.Skip("PEEP_C_TESTSUITE names no folder")
	}
	paths, refused := sources(t, folder), 0
	t.Chdir(t.TempDir()) // some of them write files
	for _, path := range paths {
		program, err := cfront.Compile(path, read(t, path), cfront.Options{Model: cvm.AMD64})
		if err != nil {
			t.Log(err)
			refused++
			continue
		}
		checkTextForm(t, program)
		if output, status := run(t, program); status != 0 || output != read(t, path+".expected") {
			t.Errorf("%s: status %d, output\n%s", path, status, output)
		}
	}
	if t.Logf("%d of %d refused", refused, len(paths)); refused*20 > len(paths) {
		t.Error("that is more than 5%")
	}
}

func TestEveryHeaderCompilesWithTheOthers(t *testing.T) {
	paths, _ := filepath.Glob("internal/syntax/include/*.h")
	var text string
	for _, path := range paths {
		text += "#include <" + filepath.Base(path) + ">\n"
	}
	for _, model := range cvm.Models() {
		if program := compile(t, "a.c", text+text, cfront.Options{Model: model}); len(program.Code) != 2 || len(paths) < 15 {
			t.Errorf("%d headers make the code\n%s", len(paths), program)
		}
	}
}

func TestIncludesAndDefines(t *testing.T) {
	asked := map[string]int{}
	supply := files(map[string]string{
		"src/near.h":     "#pragma once\n#include \"sub/deep.h\"\nint once = 1;",
		"src/sub/deep.h": "#include \"side.h\"\n#include \"/abs/root.h\"",
		"src/sub/side.h": "#define SIDE 2",
		"/abs/root.h":    "#include \"leaf.h\"",
		"/abs/leaf.h":    "#define LEAF 4",
		"lib/far.h":      "static int far(void) { return 8; }",
		"lib/stdbool.h":  "#define OVERRIDDEN 16",
	})
	program := compile(t, "src/a.c", `#include "near.h"
#include "near.h"
#include <far.h>
#include <stdbool.h>
int main(void) { return once + SIDE + LEAF + far() + OVERRIDDEN + FLAG * VALUE + TWICE(32); }`, cfront.Options{
		IncludeDirs: []string{"lib"}, Defines: []string{"FLAG", "VALUE=32", "TWICE(x)=2*x"},
		ReadFile: func(path string) (string, error) {
			asked[path]++
			return supply(path)
		},
	})
	if _, status := run(t, program); status != 127 {
		t.Errorf("status %d, want 127", status)
	}
	for path, times := range asked {
		if times != 1 {
			t.Errorf("%s was asked for %d times", path, times)
		}
	}
}

func TestStringsKeepTheirBytes(t *testing.T) {
	program := compile(t, "a.c", "char s[] = \"caf\xe9 caf\xc3\xa9\";", cfront.Options{})
	if got := program.Code[len(program.Code)-1].Text; got != "caf\xe9 caf\xc3\xa9\x00" {
		t.Errorf("the string is %q", got)
	}
}

func TestEncodingsGiveOneProgram(t *testing.T) {
	const clean = "#define N \\\n 3 /* cafe */\nchar *s = \"a\\\nb\"; // x\nint f(void)\n{\n\treturn N;\n}\n"
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	both := func(text string) []*cvm.Program {
		path := filepath.Join(t.TempDir(), "a.h")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return []*cvm.Program{compile(t, "a.c", text, cfront.Options{}),
			compile(t, "a.c", "#include <a.h>", cfront.Options{IncludeDirs: []string{filepath.Dir(path)}})}
	}
	want := both(clean)
	for name, text := range map[string]string{
		"CRLF": strings.ReplaceAll(clean, "\n", "\r\n"),
		"BOM":  "\ufeff" + clean, "UTF-16": string(wide), "Latin-1": strings.Replace(clean, "cafe", "caf\xe9", 1),
		"no final newline": strings.TrimSpace(clean), "MS-DOS end": clean + "\x1a",
		"blanks after a splice": strings.Replace(clean, "\\\n", "\\ \n", 1),
	} {
		if got := both(text); !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives\n%s", name, got)
		}
	}
}
