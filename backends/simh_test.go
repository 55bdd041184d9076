package backends

import (
	"debug/elf"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/peep/peep/internal/corpus"
)

// The memory of the bare VAX. The program starts at 0.
const (
	bareStatus = 0x300000 // a byte, just before the output
	bareInput  = 0x400000
	bareHeap   = 0x500000
	bareStack  = 0x7f0000
)

var bareStart = fmt.Sprintf(`	.globl _exit
	movl $%d,sp
	pushal arguments
	pushl $1
	calls $2,_main
	pushl r0
	calls $1,_exit
_exit:	.word 0
	movl $%d,r0
	movb 4(ap),(r0)
	halt
arguments: .long arguments,0
`, bareStack, bareStatus)

// beyondBare finds the conversions that the printf of testdata/bare.c lacks.
var beyondBare = regexp.MustCompile(`%[-+0-9.*]*[eEG]|%[-+0-9]*\.\d\d+[fg]`)

// bareVAX returns a function that runs a program on SIMH, and compares what it does.
func bareVAX(t *testing.T) func(t *testing.T, p corpus.Program, text string) {
	as, ld, simh := toolFrom(t, "PEEP_VAX_AS"), toolFrom(t, "PEEP_VAX_LD"), toolFrom(t, "PEEP_VAX780")
	library, err := os.ReadFile("testdata/bare.c")
	if err != nil {
		t.Fatal(err)
	}
	places := fmt.Sprintf("#define OUTPUT %d\n#define INPUT %d\n#define HEAP %d\n", bareStatus+1, bareInput, bareHeap)
	script := writeFile(t, "script", "SECTIONS { .text 0 : { *(.text) *(.data) *(.bss) *(COMMON) } }")
	start := assembled(t, as, "vax", bareStart)
	runtime := assembled(t, as, "vax", compiled(t, lookup(t, "vax"), places+string(library)))
	return func(t *testing.T, p corpus.Program, text string) {
		object := assembled(t, as, "vax", text)
		out, err := exec.CommandContext(t.Context(), ld, "-N", "-T", script, "--allow-multiple-definition",
			"-o", object+".out", start, object, runtime).CombinedOutput()
		switch {
		case strings.Contains(string(out), "undefined reference") || beyondBare.MatchString(p.Source):
			t.Skip("it needs more of the C library than testdata/bare.c has")
		case err != nil:
			t.Fatalf("%v\n%s", err, out)
		}
		memory := onSIMH(t, simh, flatImage(t, object+".out"), p.Input, 1+len(p.Output)+1)
		if int(memory[0]) != p.Status {
			t.Errorf("the status is %d, not %d", memory[0], p.Status)
		}
		got := strings.Split(memory[1:], "\n")
		for i, want := range strings.Split(p.Output+"\x00", "\n") {
			if i < len(got) && got[i] != want {
				t.Errorf("line %d is %q, not %q", i+1, got[i], want)
			}
		}
	}
}

func TestProgramsRunOnSIMH(t *testing.T) { forEachOutput(t, lookup(t, "vax"), bareVAX(t)) }

// vaxTrial runs some code on each pair of values, which lie in r2 and r3 and at
// r6, with the flags set by their difference. It prints a sum of what that leaves.
const vaxTrial = `
	clrl r10
	clrl r11
1:	jsb prepare
	subl2 r2,r4
	CODE
	jsb note
	aoblss $144,r10,1b
	pushl r11
	pushal 2f
	calls $2,_printf
	.data
2:	.asciz "CODE: %08x\n"
	.text
`

const vaxHarness = `
	clrl r0
	ret
prepare:
	divl3 $12,r10,r0; mull3 $12,r0,r1; subl3 r1,r10,r1
	movl values[r0],r2; movl values[r1],r3; movl r3,r4; movl r2,r5
	moval cell,r6; movq r2,(r6); clrq 8(r6)
	cvtlg r2,real; cvtlg r3,real+8; divg2 $0g4,real
	rsb
note:
	jlss 1f; jeql 2f; jvs 3f; jcs 4f; jbr 5f
1:	insv $1,$0,$1,cell+12; jeql 2f; jvs 3f; jcs 4f; jbr 5f
2:	insv $1,$1,$1,cell+12; jvs 3f; jcs 4f; jbr 5f
3:	insv $1,$2,$1,cell+12; jcc 5f
4:	insv $1,$3,$1,cell+12
5:
	subl2 $cell,r6; movq r2,cell+16; movq r4,cell+24; movl r6,cell+32; movl $8,r0
6:
	mull2 $1000003,r11; addl2 cell[r0],r11; rotl $5,r11,r11; sobgeq r0,6b
	rsb
	.data
values:	.long 0,1,2,7,0x20,0x7f,0x80,0x8000,0x12345678,0x7fffffff,0x80000000,-1
cell:	.space 36
real:	.space 16
`

func TestTheVAXDescriptionAgreesWithSIMH(t *testing.T) {
	run, text := bareVAX(t), "\t.globl _main\n_main:\t.word 0xffc\n"
	add := func(format, fillers string) {
		for filler := range strings.FieldsSeq(fillers) {
			text += strings.ReplaceAll(vaxTrial, "CODE", strings.ReplaceAll(format, "@", filler))
		}
	}
	for _, size := range []string{"b", "w", "l"} {
		add("@"+size+" (r6)+", "clr tst inc dec")
		add("@"+size+" r2,r3", "mov cmp bit mcom")
		add("@"+size+"2 r2,r3", "add sub mul bis bic xor")
		add("@"+size+"3 (r6)+,(r6)+,r4", "add sub mul bic")
		add("bisl2 $1,r2; @"+size+"2 r2,r3", "div")
		add("@"+size+" r2,$-3,r3,3f; incl r5; 3:", "acb")
		add("cvt@"+size+" real,r3", "g")
	}
	add("@ r2,r3", "mnegb mnegw cvtbw cvtbl cvtwl cvtwb cvtlb cvtlw movzbw movzbl movzwl adwc sbwc cvtwf")
	add("bisl2 $1,r2; @ r2,r3", "mnegl") // SIMH 3.8 flags the most negative longword unlike the byte and the word
	add("@ r2,r3,r4", "ashl rotl")
	add("@ r2,(r6),r4", "ashq")
	add("emul r2,r3,@,r4", "$-7")
	add("ediv @,r2,r4,r5", "$-7 $0x12345")
	add("@ $28,$9,r2,r4", "extv extzv cmpv cmpzv")
	add("@ $-5,$9,4(r6),r4", "extv extzv")
	add("insv r4,$28,$9,@", "r2 (r6)")
	add("@ r3,3f; incl r5; 3:", "sobgtr sobgeq jlbs jlbc")
	add("@ r2,r3,3f; incl r5; 3:", "aoblss aobleq")
	add("@ $7,r3,3f; incl r5; 3:", "jbs jbc")
	add("j@ 3f; incl r5; 3:", "eql neq lss geq leq gtr lssu gequ lequ gtru vs vc")
	add("@g3 real,real+8,r2", "add sub")
	add("@ real,r2", "movg mnegg cvtrgl")
	add("cmpg real,real+@", "8")
	add("movc5 @,(r6),$42,$3,8(r6); subl2 r6,r3", "$2 $4")
	text += vaxHarness
	run(t, corpus.Program{Output: output(t, lookup(t, "vax"), text)}, text)
}

// flatImage returns the path of a file with the one segment of an executable.
func flatImage(t *testing.T, executable string) string {
	t.Helper()
	file, err := elf.Open(executable)
	if err != nil {
		t.Fatal(err)
	}
	image, err := io.ReadAll(file.Progs[0].Open())
	if err = errors.Join(err, file.Close()); err != nil {
		t.Fatal(err)
	}
	return writeFile(t, "image", string(image))
}

var examined = regexp.MustCompile(`(?m)^[0-9A-F]+:\t([0-9A-F]{2})\r?$`)

// onSIMH runs an image, and returns some bytes from bareStatus on.
func onSIMH(t *testing.T, simh, image, input string, count int) string {
	t.Helper()
	script := fmt.Sprintf("load -o %s 0\nload -o %s %x\ndeposit pc 0\nstep 500000000\nexamine -b %x-%x\nquit\n",
		image, writeFile(t, "input", input), bareInput, bareStatus, bareStatus+count-1)
	out, err := exec.CommandContext(t.Context(), simh, writeFile(t, "script", script)).CombinedOutput()
	var memory []byte
	for _, line := range examined.FindAllSubmatch(out, -1) {
		b, _ := strconv.ParseUint(string(line[1]), 16, 8)
		memory = append(memory, byte(b))
	}
	if err != nil || len(memory) != count || !strings.Contains(string(out), "HALT instruction") {
		t.Fatalf("%v\n%.500s", err, out)
	}
	return string(memory)
}
