package interp

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/cfront"
	"github.com/peep/peep/cvm/libc"
)

// parse reads CVM code in which a semicolon ends a line.
func parse(t testing.TB, model *cvm.Model, code string) *cvm.Program {
	t.Helper()
	program, err := cvm.Parse("t.cvm", strings.ReplaceAll(code, ";", "\n"), model)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func compile(t testing.TB, model *cvm.Model, source string) *cvm.Program {
	t.Helper()
	program, err := cfront.Compile("t.c", source, cfront.Options{Model: model})
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// runGeneral is Run without the quick forms.
func runGeneral(ctx context.Context, program *cvm.Program, process libc.Process) (libc.Result, error) {
	m, err := newMachine(ctx, program, process)
	if err != nil {
		return libc.Result{}, err
	}
	clear(m.steps)
	return m.runMain()
}

func TestArgumentsAndResultsOfEveryKind(t *testing.T) {
	const source = `#include <stdarg.h>
int printf(const char *, ...);
struct odd { char c[3]; };
struct big { long n; double d; };
struct big mix(char c, struct odd o, float f, ...) {
	va_list rest;
	struct big b;
	va_start(rest, f);
	b = va_arg(rest, struct big);
	b.n += c + o.c[2] + va_arg(rest, int);
	b.d *= f + va_arg(rest, double);
	return b;
}
int main(int argc, char **argv) {
	struct odd o = {{1, 2, 3}};
	struct big b = {100000L, 1.5};
	b = mix(-1, o, 0.5f, mix(0, o, 1, b, 0, 1.0), argc ? 20 : 30, 2.0);
	printf("%s %ld %g", argv[argc - 1], b.n, b.d);
	return -1;
}`
	for _, model := range cvm.Models() {
		var out strings.Builder
		result, err := Run(t.Context(), compile(t, model, source), libc.Process{Args: []string{"t", "last"}, Stdout: &out})
		if err != nil || result.Status != 255 || out.String() != "last 100025 7.5" {
			t.Errorf("%s: status %d, %v, after %q", model.Name, result.Status, err, &out)
		}
	}
}

func TestOperatorsThatCSeldomNeeds(t *testing.T) {
	for code, want := range map[string]int{
		"CON int 1;CON int 20;CON int 4;ROTATE int;- int;/ int":            6,
		"CON int 2;CON int 9;SWAP int;- int":                               7,
		"CON int 0x1e0;FLD int 5 4":                                        255,
		"CON int 0x1e0;FLD uint 5 4":                                       15,
		"CON int -2;CON int 1;IFLD int 2 3":                                25,
		"CON int -1;CON uint 2;/ uint;CON int 0;JGT int L1;GOTO L2":        1,
		"CON char -1;CON uchar 255;JEQ char L1;GOTO L2":                    1,
		"CON double nan;DUP double;JNE double L1;GOTO L2":                  1,
		"CON double nan;DUP double;JGE double L1;GOTO L2":                  2,
		"CON int -3;SWITCH int -4 L2 L2 L1":                                1,
		"CON int -5;SWITCH int -4 L2 L1 L1":                                2,
		"CON int -7;PUSHV int;GOTO L3;LABEL L3;ADDR ptr abs;CALL int 1":    7,
		"CON int 9;CON int -7;PUSHV int;ADDR ptr abs;CALL int 1;- int":     2,
		"CON int 9;CON int -7;PUSHV int;ADDR ptr abs;CALL void 1;NEG int;": 247,
	} {
		if !strings.Contains(code, "L2") {
			code += ";RET int"
		}
		for _, model := range cvm.Models() {
			program := parse(t, model, "DCL void abs extern;FUNC int main global;EPDEF;"+code+";LABEL L1;CON int 1;RET int;LABEL L2;CON int 2;RET int;EFUNC")
			if result, err := Run(t.Context(), program, libc.Process{}); err != nil || result.Status != want {
				t.Errorf("%s on %s gives %d, %v; want %d", code, model.Name, result.Status, err, want)
			}
		}
	}
}

func TestFaultsNameTheOperatorAndLine(t *testing.T) {
	for source, want := range map[string]string{
		"int *p; main() {\n return *p; }":                    "t.c:2: null pointer: access to address 0x0\n    at @ int",
		"char *p; main() {\n p[-1] = 0; }":                   "t.c:2: wild pointer",
		"struct s { int a[9]; } *p, v; main() {\n v = *p; }": "t.c:2: null pointer: access to address 0x0\n    at STASG",
		"int z; main() {\n return 1 % z; }":                  "t.c:2: division by zero\n    at % int",
		"int (*f)(); main() {\n f(); }":                      "t.c:2: null pointer: call of address 0x0\n    at CALL int 0",
		"int v; main() {\n ((int (*)())&v)(); }":             "t.c:2: wild call: there is no function at address",
		"main() {\n nowhere(); }":                            "t.c:2: undefined symbol nowhere",
		"extern int v; int *p = &v; main() { }":              "undefined symbol v",
		"int mane() { }":                                     "t.c: nothing to run: there is no function main",
		"int main;":                                          "t.c: nothing to run: there is no function main",
		"main() {\n main(); }":                               "t.c:2: stack overflow: the stack has",
		"f(n) {\n return 1 + f(n, n, n); } main() { f(1); }": "t.c:2: stack overflow",
		"void qsort(); f() {\n qsort(\"ab\", (char *)2, (char *)1, f); } main() { f(); }": "stack overflow",
	} {
		for _, model := range cvm.Models() {
			_, err := Run(t.Context(), compile(t, model, source), libc.Process{})
			if _, ok := errors.AsType[*libc.Fault](err); !ok || !strings.Contains(err.Error(), want) {
				t.Errorf("%s\non %s gives %v\nwant %s", source, model.Name, err, want)
			}
		}
	}
}

func TestDataMustFitTheAddressSpace(t *testing.T) {
	for size, want := range map[int]string{30000: "", 32700: "does not fit in 64 KiB"} {
		program := compile(t, cvm.I8086, fmt.Sprintf("char a[%d], b[%[1]d]; main() { return b[%[1]d - 1]; }", size))
		if _, err := Run(t.Context(), program, libc.Process{}); (err == nil) != (want == "") || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("two arrays of %d bytes give %v", size, err)
		}
	}
}

const endless = `FILE "t.c";FUNC int main global;EPDEF;LABEL L1;BGNSTMT 3;CON int 1;CON int 2;JLT int L1;CON int 0;RET int;EFUNC`

func TestTheBudgetIsExact(t *testing.T) {
	for _, budget := range []int64{1, 2, 3, 4, 200_001} {
		result, err := Run(t.Context(), parse(t, cvm.VAX, endless), libc.Process{MaxInstructions: budget})
		if fault, ok := errors.AsType[*libc.Fault](err); !ok || !fault.OverBudget || fault.Pos.String() != "t.c:3" || result.Executed != budget {
			t.Errorf("a budget of %d ends after %d with %v", budget, result.Executed, err)
		}
	}
}

type cancelOnWrite context.CancelFunc

func (cancel cancelOnWrite) Write(text []byte) (int, error) {
	cancel()
	return len(text), nil
}

func TestCancellingStopsALoop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	program := compile(t, cvm.VAX, `void perror(); main() { perror("go"); for (;;); }`)
	if _, err := Run(ctx, program, libc.Process{Stderr: cancelOnWrite(cancel)}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkRun times a sieve and a recursion, with the quick forms and without.
func BenchmarkRun(b *testing.B) {
	program := compile(b, cvm.AMD64, `char composite[200000];
int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
int main(void) {
	for (int i = 2; i < sizeof composite; i++)
		for (int j = 2 * i; j < sizeof composite && !composite[i]; j += i)
			composite[j] = 1;
	return fibonacci(25);
}`)
	for name, run := range map[string]func(context.Context, *cvm.Program, libc.Process) (libc.Result, error){"quick": Run, "general": runGeneral} {
		b.Run(name, func(b *testing.B) {
			var executed int64
			for b.Loop() {
				result, err := run(b.Context(), program, libc.Process{})
				if err != nil {
					b.Fatal(err)
				}
				executed += result.Executed
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(executed), "ns/operator")
		})
	}
}
