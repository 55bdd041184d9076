package cfront_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/cfront"
	"github.com/peep/peep/internal/diag"
)

var faultyHeaders = files(map[string]string{"self.h": "\n#include \"self.h\"\n", "bad.h": "int a;\nint b = c;\n"})

func fault(t *testing.T, text string, options cfront.Options) *diag.Error {
	t.Helper()
	options.ReadFile = faultyHeaders
	_, err := cfront.Compile("a.c", text, options)
	fault, ok := errors.AsType[*diag.Error](err)
	if !ok {
		t.Errorf("%.200s\ngives %v, not a fault", text, err)
		return new(diag.Error)
	}
	return fault
}

// mistakes returns the programs of testdata/mistakes.txt, where each is followed
// by a line with "=> " and its message.
func mistakes(t testing.TB) (programs, messages []string) {
	for entry := range strings.SplitSeq(strings.TrimSpace(read(t, "testdata/mistakes.txt")), "\n\n") {
		program, message, _ := strings.Cut(entry, "\n=> ")
		programs, messages = append(programs, program), append(messages, message)
	}
	return programs, messages
}

func TestMistakes(t *testing.T) {
	programs, messages := mistakes(t)
	for i, text := range programs {
		if got, _, _ := strings.Cut(fault(t, text, cfront.Options{}).Error(), "\n"); got != messages[i] {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, messages[i])
		}
	}
}

func TestCaret(t *testing.T) {
	got := fault(t, "int f(void)\r\n{\r\n\t/* é */ return y;\r\n}", cfront.Options{}).Error()
	if want := "a.c:3:18: undeclared name \"y\"\n        /* é */ return y;\n                       ^"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestRefusalsThatDependOnOptions(t *testing.T) {
	for _, test := range []struct {
		text    string
		options cfront.Options
		want    string
	}{
		{"char a[70000];", cfront.Options{Model: cvm.I8086}, "limit of 65535 bytes on i8086"},
		{"struct { int a : 17; } s;", cfront.Options{Model: cvm.I8086}, "1 to 16 bits wide on i8086"},
		{"enum { A = 70000 };", cfront.Options{Model: cvm.I8086}, "does not fit in an int on i8086"},
		{"#include <stdio.h>\nvoid f(char *s) { printf(s, 1.0L); }", cfront.Options{Model: cvm.AMD64}, "not a string literal"},
		{"", cfront.Options{Defines: []string{"=1"}}, "-D needs NAME or NAME=VALUE"},
		{"", cfront.Options{Defines: []string{"A=1\nint b;"}}, "-D needs NAME or NAME=VALUE"},
	} {
		if got := fault(t, test.text, test.options); !strings.Contains(got.Cause, test.want) {
			t.Errorf("%s\ngives %v, want %q", test.text, got, test.want)
		}
	}
}

// doubling defines names 1 to n, each by a format that uses the one before.
func doubling(format string, n int) (text string) {
	for i := range n {
		text += fmt.Sprintf(format+"\n", i+1, i)
	}
	return text
}

func TestLimits(t *testing.T) {
	r := strings.Repeat
	for name, test := range map[string]struct{ text, want string }{
		"parentheses":  {"int a = " + r("(", 50_000), "a.c:1:1009: nested more than 1000 deep"},
		"blocks":       {"void f(void)\n" + r("{\n", 1001) + r("}", 1001), "a.c:1002:1: nested more than 1000 deep"},
		"by macro":     {"#define P " + r("(", 600) + "\nint a =\n P P 1;", "a.c:3:4: nested more than 1000 deep"},
		"conditionals": {r("#if 1\n", 1001), "a.c:1001:1: nested more than 1000 deep"},
		"in an #if":    {"#if " + r("(", 1001), "a.c:1:1005: nested more than 1000 deep"},
		"pointers":     {"int " + r("*", 10_001) + "p;", "a.c:1:10005: this type has more than 10000 parts"},
		"operators":    {"int a =\n" + r("!", 20_000) + "1;", "a.c:2:19999: one statement has more than 20000 operators"},
		"condition":    {"#if " + r("!", 70_000) + "1\n#endif", "a.c:1:1005: nested more than 1000 deep"},
		"recovery":     {"void f(void) {\n" + r("if;;;\n", 45_000) + "}", "a.c:32766:3: syntax error in or before"},
		"macros":       {"#define M0 ;\n" + doubling("#define M%d M%d M%[2]d", 40) + "M40", "a.c:42:1: the expansion of macros grows"},
		"arguments":    {"#define F(a) a\n" + r("F(", 1001) + r(")", 1001), "a.c:2:2001: nested more than 1000 deep"},
		"pasting":      {"#define P(a) a##a\n#define Q(a) P(a)\n" + r("Q(", 60) + "x" + r(")", 60), "a.c:3:81: the expansion of macros grows"},
		"long strings": {`#define M0 "` + r("x", 50_000) + "\"\n" + doubling("#define M%d M%d M%[2]d", 16) + "M16", "a.c:18:1: the expansion of macros grows"},
		"type names":   {"typedef int F0;\n" + doubling("typedef void (*F%d)(F%d, F%[2]d);", 60), "a.c:14:20: this type has more than"},
	} {
		if got := fault(t, test.text, cfront.Options{}).Error(); !strings.HasPrefix(got, test.want) {
			t.Errorf("%s: got %.200s, want %s", name, got, test.want)
		}
	}
}

func TestLargeButLegal(t *testing.T) {
	r := strings.Repeat
	for name, text := range map[string]string{
		"parentheses": "int main(void) { int a = 7; return " + r("(", 999) + "a" + r(")", 999) + "; }",
		"sum":         "int main(void) { int a = 0; return 7" + r(" + a", 5000) + "; }",
		"else if":     "int main(void) { int a = 0; " + r("if (a) return 1; else ", 3000) + "return 7; }",
		"unions": "typedef char U0;\n" + doubling("typedef union { U%[2]d a, b; } U%[1]d;", 60) +
			"int f(U60 u) { return *(char *)&u; } int main(void) { U60 u = {7}; return f(u); }",
	} {
		if _, status := run(t, compile(t, "a.c", text, cfront.Options{Model: cvm.AMD64})); status != 7 {
			t.Errorf("%s: status %d, want 7", name, status)
		}
	}
}

// FuzzCompile wants a placed fault or sound code from any text.
func FuzzCompile(f *testing.F) {
	programs, _ := mistakes(f)
	for i, text := range programs {
		f.Add(text, uint8(i))
	}
	for i, path := range sources(f, "testdata") {
		f.Add(read(f, path), uint8(i))
	}
	f.Add("#0\"\"\n0", uint8(0))
	f.Fuzz(func(t *testing.T, text string, model uint8) {
		models := cvm.Models()
		program, err := cfront.Compile("a.c", text, cfront.Options{Model: models[int(model)%len(models)], ReadFile: faultyHeaders})
		if err == nil {
			checkTextForm(t, program)
		} else if fault, ok := errors.AsType[*diag.Error](err); !ok || fault.Pos.File == "" || fault.Cause == "" {
			t.Errorf("%v is not a placed fault", err)
		}
	})
}
