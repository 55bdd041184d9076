package backends

import (
	"os"
	"strings"
	"testing"

	"github.com/peep/peep/internal/testenv"
)

func figure(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(testenv.Shared(t, "figures/"+name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Figures 2 and 3 of Davidson and Whalley 1988. No rule changes the entry mask.
func TestFigureTwoBecomesFigureThree(t *testing.T) {
	want := strings.Replace(figure(t, "slen-optimized.s"), "0x000", "0x800", 1)
	if got := optimize(t, lookup(t, "vax"), figure(t, "slen-naive.s")); got != want {
		t.Errorf("got\n%s", got)
	}
}

// optimizeVAX takes and returns lines parted by " | ", which a return follows.
func optimizeVAX(t *testing.T, lines string) string {
	t.Helper()
	text := optimize(t, lookup(t, "vax"), "\t"+strings.ReplaceAll(lines, " | ", "\n\t")+"\nend:\n\tret\n")
	return strings.ReplaceAll(strings.TrimSpace(strings.TrimSuffix(text, "end:\n\tret\n")), "\n\t", " | ")
}

func TestVAXRulesFire(t *testing.T) {
	for before, want := range map[string]string{
		"movl $0,r3 | moval i.(fp),r1 | movl r3,(r1)":                    "clrl i.(fp)",
		"movl (r2)+,r1 | movl r1,(r2)+":                                  "movl (r2)+,(r2)+",
		"moval p,r1 | movl (r1),r1 | movb (r1),r1 | cvtbl r1,r0":         "cvtbl *p,r0",
		"moval _a,r1 | movl i,r2 | mull2 $4,r2 | addl2 r2,r1 | pushl r1": "movl i,r2 | pushal _a[r2]",
		"moval s.(fp),r1 | movl $8,r2 | addl2 r2,r1 | movl (r1),r0":      "movl 8+s.(fp),r0",
		"movg x,r2 | movg y,r4 | mulg2 r4,r2 | movg r2,x":                "mulg2 y,x",
		"movl x,r0 | movl $255,r1 | mcoml r1,r1 | bicl2 r1,r0":           "bicl3 $-256,x,r0",
		"movl x,r0 | movl $3,r1 | mnegl r1,r1 | ashl r1,r0,r0":           "ashl $-3,x,r0",
		"moval _f,r0 | calls $0,(r0)":                                    "calls $0,_f",
	} {
		if got := optimizeVAX(t, before); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", before, got, want)
		}
	}
}

func TestVAXRulesHoldBack(t *testing.T) {
	for why, lines := range map[string]string{
		"a = b = c":                      "movl _c,r2 | movl r2,_b | movl r2,_a",
		"r0 is returned":                 "movl x,r0 | movl r0,y",
		"the destination uses it":        "movl x,r1 | movl r1,4(r1)",
		"the other half of a pair":       "movg x,r2 | movg r2,y | pushl r3",
		"a pair hides the register":      "moval x,r3 | movg r2,(r3)",
		"a byte leaves the rest":         "moval x,r0 | movb (r0),r0",
		"V is read":                      "addl3 a,b,r1 | movl r1,c | jvs end",
		"C is read":                      "addl2 $4,r1 | movl (r1),r0 | jcs end",
		"C is read after a negation":     "mnegl $1,r0 | jcs end",
		"autoincrement twice":            "addl3 $1,(r1)+,(r1)+",
		"autoincrement by another size":  "moval (r2)+,r1 | movb (r1),x",
		"autoincrement out of order":     "movl (r2)+,r1 | cmpl (r2),r1",
		"an index of another size":       "moval x[r2],r1 | movb (r1),y",
		"an indexed pointer":             "movl x[r2],r1 | movl (r1),y",
		"twice deferred":                 "movl *x,r1 | movl (r1),y",
		"sizes differ":                   "movb x,r1 | movl r1,y",
		"movzbl is no plain move":        "movzbl x,r1 | addl2 r1,y",
		"the operand is the register":    "movl x,r0 | addl2 r0,r0",
		"memory that looks like r1":      "movl x,r1. | movl r1.,y",
		"memory that looks like a flag":  "movl x,N | movl N,y",
		"an address called cc":           "moval x,cc | movl (cc),y",
		"an unknown instruction follows": "movl x,r1 | movl r1,y | chmk $4",
		"a subroutine may read it":       "movl x,r1 | movl r1,y | jsb f",
		"movc3 has no two-address form":  "movc3 $4,(r1),(r1)",
	} {
		if got := optimizeVAX(t, lines); got != lines {
			t.Errorf("%s: %s became %s", why, lines, got)
		}
	}
}
