package peephole

import "testing"

// The rules do what figures 3, 5, 7 and 8 of Lamb 1980 show.
const lambRules = `
BEGIN   # Fold a subtraction into the address just pushed
        pushal  0(&2)
        subl2   $&3,(sp)
        -->
        pushal  &negate(&3)(&2)
END

BEGIN   # An odd literal always jumps
        jlbs    $&1,&2: | IsOdd(&1)
        -->
        jbr     &2
END

# The display's second level is kept in r10.
BEGIN
        pushl   8(r11)
        -->
        pushl   r10
END

BEGIN
        pushl   &1
        &2      (sp)+,(sp)      # any operator
        -->
        &2      &1,(sp)
END

BEGIN
        pushl   r&1
        addl2   $&2,(sp)
        -->
        pushal  &2(r&1)
END

BEGIN
        pushal  &1
        pushl   *(sp)+          ; fetch through it
        -->
        pushl   &1
END

BEGIN
        mull2   $&12,&100       | number(&12) AND NOT eq(&12,1)
        -->
        ashl    $&log2(&12),&100,&100
END
`

func TestLamb(t *testing.T) {
	for name, c := range map[string]struct{ in, want string }{
		"figures 3 and 4":       {"pushal 0(R9)|subl2 $10,(SP)", "pushal -10(R9)"},
		"a symbol is negated":   {"pushal 0(r9)|subl2 $size,(sp)", "pushal -size(r9)"},
		"figure 5":              {"jlbs $3,L1|jlbs $2,L2|JLBS $1,L3:|jlbs r0,L4", "jbr L1|jlbs $2,L2|jbr L3|jlbs r0,L4"},
		"figure 7":              {"pushl a|pushl b|mull2 (sp)+,(sp)", "pushl a|mull2 b,(sp)"},
		"figure 8":              {"pushl 8(r11)|pushl $12|addl2 (sp)+,(sp)|pushl *(sp)+", "pushl 12(r10)"},
		"one operand each":      {"pushl a,b|addl2 (sp)+,(sp)", "pushl a,b|addl2 (sp)+,(sp)"},
		"escapes without value": {"mull2 $8,r1|mull2 $6,r1|mull2 $1,r1", "ashl $3,r1,r1|mull2 $6,r1|mull2 $1,r1"},
	} {
		if got := optimize(t, lambRules, program(c.in), Config{Passes: []Pass{{Cursor: First}}}); got != program(c.want) {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
}
