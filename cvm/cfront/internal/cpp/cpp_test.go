package cpp

import (
	"errors"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/peep/peep/internal/diag"
)

// preprocess returns the tokens of a text with one blank between each two.
func preprocess(text string) (string, error) {
	config := Config{
		IncludeDirs: []string{"lib"},
		Headers:     fstest.MapFS{"a.h": {Data: []byte("built_in")}},
		ReadFile: func(path string) (string, error) {
			if path == "lib/a.h" {
				return "wrapper\n#include_next <a.h>", nil
			}
			return "", fs.ErrNotExist
		},
	}
	tokens, err := Run(config, Source{"a.c", text})
	texts := make([]string, len(tokens))
	for i, t := range tokens {
		texts[i] = t.Text
	}
	return strings.Join(texts, " "), err
}

const quoting = "#define S(...) #__VA_ARGS__\n#define X(...) S(__VA_ARGS__)\n"

var expansions = []struct{ text, want string }{
	{"#define P(a, b) a##b\nx P(+, =) P(1, e1) P(-, >) P(L, 'a') P(, y) P(z,) P(,) P(., m)", "x += 1e1 -> L'a' y z . m"},
	{"#define P(a, b, c) [a ## b ## c]\nP(1,,3) P(,,3) P(u v, w x, y z)", "[ 13 ] [ 3 ] [ u vw xy z ]"},
	{"#define N 1\n#define P(a) a##N a N##a\nP(N)", "NN 1 NN"},
	{"#define A B A\n#define B A B\n#define I(x) x\nI(I(A))", "A B A"},
	{"#define F(x) x G\n#define G(x) F(x)\nF(1)(2)(3)", "1 2 G ( 3 )"},
	{"#define F() 1\nF + F\n( ) F", "F + 1 F"},
	{"#define F(x) <x>\n#define OPEN F(\nOPEN (1, 2))", "< ( 1 , 2 ) >"},
	{"#define F(x) x\nF(\n#if 0\n1\n#else\n2\n#endif\n)", "2"},
	{"#define L(f, ...) g(f, ##__VA_ARGS__)\n#define M(rest...) h(rest)\nL(1) L(1, 2, 3) M(4, 5)", "g ( 1 ) g ( 1 , 2 , 3 ) h ( 4 , 5 )"},
	{quoting + "S(a\nb/**/c , d) S() S( '\"' \"\\n\" )", `"a b c , d" "" "'\"' \"\\n\""`},
	{quoting + "#define E\n#define F(x, y) [ x##y] x+\nX(a E+ -E- F(,1))", `"a + -- [ 1] +"`},
	{"#define N 50\n#line N \"b.y\"\n__LINE__ __FILE__\n# 7\n__LINE__ __COUNTER__ __COUNTER__", `50 "b.y" 7 0 1`},
	{"#define A 1\n#pragma push_macro(\"A\")\n#undef A\nA _Pragma(\"pop_macro(\\\"A\\\")\") A", "A 1"},
	{"%:define A <: :> <% %>\nA a+++b 1e+3.x .5 ..", "[ ] { } a ++ + b 1e+3.x .5 . ."},
	{"lo\\\nng /\\\n* *\\\n/ +\\\n= // \\\nhidden", "long +="},
	{"#if 1\na\n#elif 1/0\n#else\n#if (\n#else\nb\n#endif\n#endif", "a"},
	{"#define H <a.h>\n#include H", "wrapper built_in"},
}

func TestExpansion(t *testing.T) {
	for _, test := range expansions {
		if got, err := preprocess(test.text); got != test.want || err != nil {
			t.Errorf("%s\ngives %s, %v\nwant  %s", test.text, got, err, test.want)
		}
	}
}

var trueConditions = []string{
	"BOTH == 1", "(0 || 5) == 1", "(0u || 0) - 1 < 0", "-1 >> 1u < 0", "-1 > 0u", "(1 ? -1 : 1 + 0u) > 0",
	"!(0 && (1 ? 1 / 0 : 0))", "1 || 1 % 0", "0 ? 1 / 0 : 1", "-7 / 2 == -3 && -7 % 2 == -1", "~0u / 2 == 0x7fffffffffffffff",
	"1 + 2 * 3 << 1 == 14", "(6 & 3 | 8 ^ 1) == 11", "8 - 4 - 2 == 2", "2 <= 2 && 2 >= 2 && !(2 < 2) && !(2 > 2) && 1 != 2",
	`'\377' < 0 && 'ab' == 0x6162 && 010 == +8`, "unknown == 0", "defined BOTH && !defined(unknown) && KNOWN",
	`__has_include(<a.h>) && !__has_include("b.h")`,
}

func TestConditions(t *testing.T) {
	const macros = "#define BOTH (2 && 3)\n#define KNOWN defined(BOTH)\n"
	for _, condition := range trueConditions {
		if got, err := preprocess(macros + "#if !(" + condition + ")\nno\n#elif " + condition + "\nyes\n#endif"); got != "yes" {
			t.Errorf("%s gives %q, %v", condition, got, err)
		}
	}
}

// FuzzRun wants tokens or a placed fault from any text.
func FuzzRun(f *testing.F) {
	for _, test := range expansions {
		f.Add(test.text)
	}
	for _, condition := range trueConditions {
		f.Add("#if " + condition + "\n#endif")
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := preprocess(text)
		if fault, ok := errors.AsType[*diag.Error](err); err != nil && (!ok || fault.Pos.File == "") || strings.Contains(got, "\n") {
			t.Errorf("%q, %v", got, err)
		}
	})
}
