package cvm_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/internal/diag"
)

// everything has each operator, as the printer writes it.
const everything = `MODEL amd64
FILE  "a \"b\".c"
DCL   void puts extern
SEG   bss
DCL   ulong count global
SEG   data
DCL   block(32,8) table.1 static
DC    char "a;#\x00"
DC    float 0.5
DC    ptr  count-8
DC    ullong 18446744073709551615
DC    block(8,1)
SEG   text
FUNC  block(16,8,int@0,double@8) f static ...
DCL   char c param
DCL   block(24,8) list auto
EPDEF
BGNSTMT 7
ADDR  ptr  list
VASTART ptr
CON   int  -1
DUP   int
+     int
DUP   int
-     int
DUP   int
*     int
DUP   int
/     uint
DUP   int
%     int
DUP   int
<<    int
DUP   int
>>    int
DUP   int
&     int
DUP   int
|     int
DUP   int
^     int
NEG   int
~     int
FLD   int  3 5
DUP   int
IFLD  uint 0 32
VCONV int  char
ADDR  ptr  c
=     char
CON   double -Inf
PUSHV double
ADDR  ptr  table.1
STARG block(32,8)
ADDR  ptr  count
PCONV ptr  ptr
PUSHA ptr
ADDR  ptr  puts
CALL  int  3 ...
SWITCH int  -2 L1 L2 L1
LABEL L1
CON   int  1
CON   long 2
CON   long 3
ROTATE long
POP   int
SWAP  long
JEQ   long L2
ADDR  ptr  list
ADDR  ptr  table.1
STASG block(24,8)
ADDR  ptr  c
@     char
DUP   char
DUP   char
JNE   char L3
LABEL L3
DUP   char
JLT   char L2
CON   float 1
DUP   float
JLE   float L2
CON   ptr  0
DUP   ptr
JGT   ptr  L2
CON   uint 4294967295
DUP   uint
JGE   uint L2
GOTO  L1
LABEL L2
ADDR  ptr  list
RET   block(16,8,int@0,double@8)
EFUNC
`

func TestTextFormPrintsAndParsesBack(t *testing.T) {
	program, err := cvm.Parse("a.cvm", everything, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := program.String(); got != everything {
		t.Errorf("prints as\n%s", got)
	}
	for op := range cvm.UseModel + 1 {
		if !slices.ContainsFunc(program.Code, func(in cvm.Instruction) bool { return in.Op == op }) {
			t.Errorf("the test lacks %s", op)
		}
	}
	if in := program.Code[18]; in.Class != cvm.Auto || in.Line != 7 || in.TextLine != 19 {
		t.Errorf("ADDR list is read as %#v", in)
	}
}

func TestLayoutIsFree(t *testing.T) {
	program, err := cvm.Parse("a.cvm", "# one\r\n\r\n\tSEG data ; two\r\nDCL /* three */ short n global // four\r\nDC short 0xffff", cvm.VAX)
	if want := "SEG   data\nDCL   short n global\nDC    short -1\n"; err != nil || program.String() != want {
		t.Errorf("got %v, %v", program, err)
	}
}

// refusals are programs, with | for a new line, and the start of their messages.
// One that starts with a blank is the body of a function, from line 3.
var refusals = map[string]string{
	"SGE data":                                         `1:1: unknown operator "SGE"`,
	"MODEL z80":                                        `1:7: unknown model "z80"`,
	"SEG data|MODEL vax":                               "2:7: MODEL must be the first",
	"SEG":                                              "1:4: SEG needs a segment here",
	"SEG data data":                                    `1:10: unexpected "data"`,
	"DCL int 1a global":                                "1:9: expected a name",
	"DCL llong a global":                               "1:5: the vax model has no type llong",
	"DCL block(4,3) a global":                          "1:5: a block needs a size above 0 and an alignment that divides 4",
	"DCL block(4,4,int@1) a global":                    "1:5: member int@1 is not a scalar within",
	"DCL int a global":                                 "1:1: an object must follow SEG data or SEG bss",
	"DCL int a extern":                                 "1:1: an extern, and nothing else, is declared void",
	"DCL int a auto":                                   "1:1: auto a must be declared between FUNC and EPDEF",
	"DCL void a extern|DCL void a extern":              "2:1: a is declared twice",
	"SEG data|DCL int a global|DC char 1":              "2:1: a is not filled",
	"SEG data|DCL char a global|DC int 1":              "3:1: this DC runs past the end of a",
	"SEG data|DCL char a global|DC char 256":           `3:9: "256" is not a number of type char`,
	"SEG data|DCL ptr a global|DC ptr b":               "3:1: b is not declared",
	"SEG data|DCL ptr a global|DC ptr a+x":             "3:8: expected an offset",
	"DC int 1":                                         "1:1: DC must follow a DCL",
	"RET void":                                         "1:1: RET outside a function",
	"SEG bss|FUNC int f global":                        "2:1: a function must follow SEG text",
	"FUNC int f global":                                "1:1: function f has no EFUNC",
	"FUNC int f global|RET void":                       "2:1: RET before the function's EPDEF",
	"FUNC int f global|EPDEF|EFUNC":                    "3:1: control can reach EFUNC",
	"FUNC int f global|DCL int a auto|DCL int b param": "3:1: parameters must be declared before locals",
	" + int":                                         "3:2: + takes 2 from the E-stack, which holds 0",
	" CON char 1|NEG char":                           "4:1: NEG needs a scalar type no narrower than int",
	" CON float 1|~ float":                           "4:1: ~ needs an integer type",
	" CON float 1|POP int":                           "4:1: POP needs int on the E-stack, but finds float",
	" CON int 1|FLD int 30 3":                        "4:1: the field is empty or does not fit",
	" CON int 1":                                     "4:1: RET leaves int on the E-stack",
	" CON double 1|RET double":                       "4:1: function f returns int, not double",
	" CON int 1|PUSHV int":                           "5:1: RET leaves an argument waiting",
	" ADDR ptr f|CALL void 1":                        "4:1: CALL takes 1 arguments, but 0 are waiting",
	" ADDR ptr f|VASTART ptr":                        "4:1: VASTART in a function that is not variadic",
	" GOTO L9":                                       "3:2: function f has no label L9",
	" GOTO x":                                        "3:7: expected a label",
	" LABEL L1|LABEL L1":                             "4:1: label L1 is defined twice",
	" LABEL L1|CON int 1|GOTO L1":                    "5:1: the E-stack differs between the paths to L1",
	" LABEL L1|CON int 1|PUSHV int|GOTO L1":          "6:1: the waiting arguments differ",
	" LABEL L1|CON int 1|DUP int|SWITCH int 0 L1 L1": "6:1: SWITCH must leave the E-stack empty",
	" LABEL L1|CON int 1|SWITCH int 0 L1":            "5:1: SWITCH needs a label for at least one case",
}

func spelledOut(program string) string {
	if program[0] == ' ' {
		program = "FUNC int f global|EPDEF|" + program + "|RET void|EFUNC"
	}
	return strings.ReplaceAll(program, "|", "\n")
}

func TestRefusals(t *testing.T) {
	for program, want := range refusals {
		if _, err := cvm.Parse("a.cvm", spelledOut(program), cvm.VAX); err == nil || !strings.HasPrefix(err.Error(), "a.cvm:"+want) {
			t.Errorf("%s\ngives %v\nwant  %s", program, err, want)
		}
	}
	if _, err := cvm.Parse("a.cvm", "SEG data", nil); err == nil || !strings.Contains(err.Error(), "naming its model") {
		t.Errorf("a program with no model gives %v", err)
	}
}

func TestVAXFloats(t *testing.T) {
	for _, test := range []struct {
		t       cvm.Type
		in, out float64
		bits    uint64
	}{
		{cvm.Float, 1, 1, 0x4080},
		{cvm.Float, -0.75, -0.75, 0xc040},
		{cvm.Float, 1 + 0x1p-23, 1 + 0x1p-23, 0x0001_4080},
		{cvm.Float, 0x1p-130, 0, 0},
		{cvm.Float, math.Inf(1), 0x1.fffffep126, 0xffff_7fff},
		{cvm.Double, 1, 1, 0x4010},
		{cvm.Double, 1 + 0x1p-52, 1 + 0x1p-52, 0x0001_0000_0000_4010},
	} {
		if bits := cvm.VAX.EncodeFloat(test.t, test.in); bits != test.bits || cvm.VAX.DecodeFloat(test.t, bits) != test.out {
			t.Errorf("%s %g is stored as %#x, want %#x and %g", test.t, test.in, bits, test.bits, test.out)
		}
	}
}

// FuzzParse wants from any text a placed fault, or a program that prints and parses back.
func FuzzParse(f *testing.F) {
	f.Add(everything)
	for program := range refusals {
		f.Add(spelledOut(program))
	}
	f.Fuzz(func(t *testing.T, text string) {
		program, err := cvm.Parse("a.cvm", text, cvm.VAX)
		if err != nil {
			if fault, ok := errors.AsType[*diag.Error](err); !ok || fault.Pos.Column == 0 {
				t.Errorf("%v is not a placed fault", err)
			}
			return
		}
		again, err := cvm.Parse("a.cvm", program.String(), cvm.VAX)
		if err != nil || again.String() != program.String() {
			t.Errorf("%s\nparses back as\n%v%v", program, again, err)
		}
	})
}
