package libc_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/interp"
	"github.com/peep/peep/cvm/libc"
)

// mainOf compiles a function main whose body is on line 7.
func mainOf(t *testing.T, model *cvm.Model, body string) *cvm.Program {
	t.Helper()
	return compile(t, model, `#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(int argc, char **argv) {
`+body+"\n}")
}

func TestFaultsNameTheFunctionAndKeepTheOutput(t *testing.T) {
	for body, want := range map[string]string{
		`strlen(0);`:                                   "strlen: null pointer",
		`printf("%s", (char *)-1);`:                    "printf: wild pointer",
		`printf("%d %d", 1);`:                          "printf: too few arguments",
		`memset(argv, 0, -1);`:                         "memset: wild pointer",
		`sscanf("1", "%d", (int *)0);`:                 "sscanf: null pointer",
		`char *p = malloc(9); free(p); free(p);`:       "was already freed",
		`char *p = malloc(9); free(p); realloc(p, 1);`: "was already freed",
		`free((char *)malloc(99) + 16);`:               "did not come from malloc",
		`free(&argc);`:                                 "did not come from malloc",
		`fclose(stdin); getchar();`:                    "getchar: the stream has been closed",
		`getc(0);`:                                     "getc: the stream is a null pointer",
		`getc((FILE *)argv);`:                          "does not point to a stream",
		`qsort(&argc, 2, 1, 0);`:                       "null pointer: call",
		`assert(argc == 5);`:                           "assertion failed: argc == 5",
		`atexit((void (*)(void))getchar); abort();`:    "the program called abort",
	} {
		for _, model := range []*cvm.Model{cvm.I8086, cvm.AMD64} {
			var out strings.Builder
			_, err := interp.Run(t.Context(), mainOf(t, model, `printf("so far"); `+body), libc.Process{Stdout: &out})
			fault, ok := errors.AsType[*libc.Fault](err)
			if !ok || !strings.Contains(fault.Cause, want) || fault.Pos.String() != "t.c:7" || out.String() != "so far" {
				t.Errorf("%s on %s printed %q and gave %v, want %s", body, model.Name, &out, err, want)
			}
		}
	}
}

// echo shows each byte of input as it is read, as a terminal does when it is typed.
func echo(input string, screen io.Writer) io.Reader {
	return io.TeeReader(iotest.OneByteReader(strings.NewReader(input)), screen)
}

func TestStreamsInterleaveAsOnATerminal(t *testing.T) {
	var screen strings.Builder
	program := mainOf(t, cvm.VAX, `int n; printf("%s %s? ", argv[1], getenv("B")); scanf("%d", &n);
		printf("thanks, "); errno = EDOM; perror("but"); printf("%d", getenv("") == 0); return n + argc;`)
	result, err := interp.Run(t.Context(), program, libc.Process{
		Args: []string{"t", "how"}, Env: []string{"BB=few", "B=many"},
		Stdin: echo("260\n", &screen), Stdout: &screen, Stderr: &screen,
	})
	const want = "how many? 260\nthanks, but: Numerical argument out of domain\n1"
	if err != nil || result.Status != 6 || screen.String() != want {
		t.Errorf("status %d, %v, screen %q", result.Status, err, &screen)
	}
}

func TestNoFilesDeniesTheFileSystem(t *testing.T) {
	t.Chdir(t.TempDir())
	program := mainOf(t, cvm.M68k, `return !!fopen("a", "w") + !!tmpfile() + !rename("a", "b") + !remove("b") + (errno != EACCES);`)
	for noFiles, want := range map[bool]int{false: 5, true: 0} {
		if result, err := interp.Run(t.Context(), program, libc.Process{NoFiles: noFiles}); err != nil || result.Status != want {
			t.Errorf("with NoFiles %v: status %d, %v", noFiles, result.Status, err)
		}
	}
}

func TestASmallHeapRunsOutAndRecovers(t *testing.T) {
	program := mainOf(t, cvm.I8086, `void **list = 0, **p; int kib = 0;
		for (; (p = malloc(1024)) != 0; kib++) *p = list, list = p;
		assert(errno == ENOMEM);
		for (; list; list = p) p = *list, free(list);
		return malloc(kib * 1024U) ? kib : 0;`)
	if result, err := interp.Run(t.Context(), program, libc.Process{}); err != nil || result.Status != 39 {
		t.Errorf("the heap has %d KiB, %v", result.Status, err)
	}
}

func TestARunSeesNothingOfTheOneBefore(t *testing.T) {
	program := mainOf(t, cvm.VAX, `char far[100000], *p = malloc(100000); int seen = far[0] + p[99999];
		far[0] = p[99999] = 1; return seen;`)
	for range 3 {
		if result, err := interp.Run(t.Context(), program, libc.Process{}); err != nil || result.Status != 0 {
			t.Fatalf("status %d, %v", result.Status, err)
		}
	}
}

// stuck is input that never comes. It cancels the run that waits for it.
type stuck struct {
	cancel context.CancelFunc
	until  <-chan struct{}
}

func (s stuck) Read([]byte) (int, error) {
	s.cancel()
	<-s.until
	return 0, io.EOF
}

func TestCancellingEndsAWaitForInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := interp.Run(ctx, mainOf(t, cvm.VAX, `getchar();`), libc.Process{Stdin: stuck{cancel, t.Context().Done()}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestLostOutputIsAnError(t *testing.T) {
	reader, writer := io.Pipe()
	_ = reader.Close()
	_, err := interp.Run(t.Context(), mainOf(t, cvm.VAX, `puts("unheard");`), libc.Process{Stdout: writer})
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
