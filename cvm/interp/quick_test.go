package interp

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/libc"
)

// author writes random CVM code that prints the values of integer expressions.
type author struct {
	*rand.Rand
	strings.Builder
	model  *cvm.Model
	labels int
}

func (a *author) emit(format string, args ...any) { fmt.Fprintf(a, format+";", args...) }

func (a *author) integerType(narrowest cvm.Type) cvm.Type {
	return narrowest + cvm.Type(a.IntN(int(cvm.ULong-narrowest)+1))
}

func (a *author) oneOf(choices string) string {
	words := strings.Fields(choices)
	return words[a.IntN(len(words))]
}

// value pushes a t, or a value of the other sign that may stand for one.
func (a *author) value(t cvm.Type, depth int) {
	t = cvm.Char + (t-cvm.Char)&^1 + cvm.Type(a.IntN(2))
	switch choice := a.IntN(6); {
	case depth == 0:
		v := a.model.Wrap(t, a.Int64()>>a.IntN(64)*int64(a.IntN(3)-1))
		a.emit("%s", &cvm.Instruction{Op: cvm.Con, Type: t, Int: v})
	case choice == 0:
		place := []string{"local", "global", "local;CON ptr 8;+ ptr"}[a.IntN(3)]
		a.value(t, depth-1)
		a.emit("ADDR ptr %s;= %s;ADDR ptr %[1]s;@ %[2]s", place, t)
	case choice == 1:
		compared := a.integerType(cvm.Char)
		a.value(compared, depth-1)
		a.value(compared, a.IntN(depth))
		a.labels += 2
		a.emit("%s %s L%d;CON %s 1;GOTO L%d;LABEL L%[3]d;CON %[4]s 2;LABEL L%[5]d", a.oneOf("JEQ JNE JLT JLE JGT JGE"), compared, a.labels-1, t, a.labels)
	case choice == 2 || t < cvm.Int:
		from := a.integerType(cvm.Char)
		a.value(from, depth-1)
		a.emit("VCONV %s %s", from, t)
	default:
		a.arithmetic(t, depth)
	}
}

func (a *author) arithmetic(t cvm.Type, depth int) {
	operator, second := a.oneOf("+ - * / % << >> & | ^"), t
	if operator == "<<" || operator == ">>" {
		second = cvm.Int
	}
	a.value(t, depth-1)
	a.value(second, a.IntN(depth))
	if operator == "/" || operator == "%" {
		a.emit("CON %s 1;| %[1]s", t)
	}
	a.emit("%s %s", operator, t)
}

func (a *author) program(lines int) string {
	a.emit(`DCL void printf extern;SEG data;DCL block(5,1) format static;DC char "%%ld\n\x00"`)
	a.emit("SEG bss;DCL block(32,2) global static;SEG text;FUNC int main global;DCL block(16,2) local auto;EPDEF")
	for range lines {
		a.value(cvm.Long, 4)
		a.emit("PUSHV long;ADDR ptr format;PUSHA ptr;ADDR ptr printf;CALL void 2 ...")
	}
	a.emit("RET void;EFUNC")
	return a.String()
}

func TestQuickFormsAgreeWithGeneralOnes(t *testing.T) {
	const lines = 400
	for seed, model := range cvm.Models() {
		a := author{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), model: model}
		program := parse(t, model, a.program(lines))
		var quick, general strings.Builder
		got, err := Run(t.Context(), program, libc.Process{Stdout: &quick})
		want, _ := runGeneral(t.Context(), program, libc.Process{Stdout: &general})
		if err != nil || got != want || strings.Count(quick.String(), "\n") != lines {
			t.Fatalf("%s: got %v, %v; want %v", model.Name, got, err, want)
		}
		wantLines := strings.Fields(general.String())
		for i, line := range strings.Fields(quick.String()) {
			if line != wantLines[i] {
				t.Fatalf("%s: expression %d is %s, want %s", model.Name, i, line, wantLines[i])
			}
		}
	}
}
