package backends

import (
	"strings"
	"testing"
)

// optimizeX86 takes and returns lines parted by " | ", which a return follows.
func optimizeX86(t *testing.T, name, lines string) string {
	t.Helper()
	text := optimize(t, lookup(t, name), "\t"+strings.ReplaceAll(lines, " | ", "\n\t")+"\nend:\n\tret\n")
	return strings.ReplaceAll(strings.TrimSpace(strings.TrimSuffix(text, "end:\n\tret\n")), "\n\t", " | ")
}

func TestX86RulesFire(t *testing.T) {
	for _, c := range []struct{ target, before, want string }{
		{"amd64", "movl $5,%r10d | leaq i.(%rbp),%r11 | movl %r10d,(%r11)", "movl $5,i.(%rbp)"},
		{"amd64", "movl i,%r11d | movslq %r11d,%r11 | movq $4,%r8 | imulq %r8,%r11 | addq %r11,%r10 | movl (%r10),%eax",
			"movslq i,%r11 | movl (%r10,%r11,4),%eax"},
		{"amd64", "movl n,%r10d | movl $1,%r11d | addl %r11d,%r10d | movl %r10d,n", "incl n"},
		{"amd64", "movq puts@GOTPCREL(%rip),%r10 | movl $0,%eax | call *%r10", "movl $0,%eax | call puts@PLT"},
		{"amd64", "movsd x,%xmm9 | mulsd %xmm9,%xmm0", "mulsd x,%xmm0"},
		{"i8086", "leaw _a,%si | movw i,%di | movw $2,%bx | movw %di,%ax | imulw %bx | movw %ax,%di | addw %di,%si | " +
			"movw %si,%bx | movw (%bx),%ax | cwtd | popw %di | popw %si",
			"movw i,%si | salw $1,%si | movw _a(%si),%ax | cwtd | popw %di | popw %si"},
		{"i8086", "leaw x,%bx | fldl (%bx) | fsubrp", "fsubl x"},
	} {
		if got := optimizeX86(t, c.target, c.before); got != c.want {
			t.Errorf("%s\ngot  %s\nwant %s", c.before, got, c.want)
		}
	}
}

func TestX86RulesHoldBack(t *testing.T) {
	for name, cases := range map[string]map[string]string{
		"amd64": {
			"a call may read the register": "movl $3,%ecx | sall %cl,%edi | call f",
			"%al counts the vectors":       "leaq f(%rip),%rax | call *%rax",
			"both would be in memory":      "movl x,%r10d | movl %r10d,y",
			"the constant is too wide":     "movq $4294967296,%r10 | addq %r10,%rax",
			"the upper half is read":       "movl x,%r10d | addl %r10d,%eax | shrq $32,%r10",
			"the vector's top is read":     "movsd x,%xmm8 | addsd %xmm8,%xmm0 | movups %xmm8,y",
			"the carry is read":            "addl $1,x | jc end",
			"a high byte takes no %r8":     "leaq (%r8),%rcx | movb (%rcx),%ah",
			"the segment is unknown":       "movq %fs:40,%r10 | subq %r10,%rax",
		},
		"i8086": {
			"%dx is returned":        "movw $2,%ax | imulw %si | movw %ax,%si | movw $0,%ax",
			"%cx is no base":         "movw %cx,%bx | movw (%bx),%ax",
			"no immediate is pushed": "movw $1,%bx | pushw %bx",
			"%sp is pushed changed":  "movw %sp,%bx | pushw %bx",
			"the carry is read":      "addw $0,%ax | adcw $1,%dx",
			"the segment is unknown": "leaw %es:4(%di),%bx | movw (%bx),%ax",
		},
	} {
		for why, lines := range cases {
			if got := optimizeX86(t, name, lines); got != lines {
				t.Errorf("%s: %s became %s", why, lines, got)
			}
		}
	}
}
