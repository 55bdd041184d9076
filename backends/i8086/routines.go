package i8086

import "github.com/peep/peep/backends/internal/expand"

// Each routine takes two longs as a C function would, and returns a long. A
// division also puts the remainder in the place of the dividend.
var (
	multiplyRoutine = expand.Appendix{Section: ".text", Label: "long.multiply", Text: `
		movw %sp,%bx
		movw 4(%bx),%ax
		mulw 6(%bx)
		movw %ax,%cx
		movw 2(%bx),%ax
		mulw 8(%bx)
		addw %ax,%cx
		movw 2(%bx),%ax
		mulw 6(%bx)
		addw %cx,%dx
		ret`}

	// A divisor of one word takes two steps of divw. With a wider one the quotient
	// has only sixteen bits, which are found one by one.
	divideUnsignedRoutine = expand.Appendix{Section: ".text", Label: "long.divideu", Text: `
		movw %sp,%bx
		xorw %dx,%dx
		movw 4(%bx),%ax
		cmpw $0,8(%bx)
		jne .Lwide
		divw 6(%bx)
		movw %ax,%cx
		movw 2(%bx),%ax
		divw 6(%bx)
		movw %dx,2(%bx)
		movw $0,4(%bx)
		movw %cx,%dx
		ret
	.Lwide:
		movw $16,%cx
	.Lbit:
		salw $1,2(%bx)
		rclw $1,%ax
		rclw $1,%dx
		incw 2(%bx)
		subw 6(%bx),%ax
		sbbw 8(%bx),%dx
		jae .Lfits
		decw 2(%bx)
		addw 6(%bx),%ax
		adcw 8(%bx),%dx
	.Lfits:
		loop .Lbit
		xchgw %ax,2(%bx)
		movw %dx,4(%bx)
		xorw %dx,%dx
		ret`}

	divideRoutine = expand.Appendix{Section: ".text", Label: "long.divide", Text: `
		pushw %bp
		movw %sp,%bp` +
		pushMagnitude("8(%bp)", "10(%bp)") + pushMagnitude("4(%bp)", "6(%bp)") + `
		call long.divideu
		movw 6(%bp),%cx
		movw 10(%bp),%bx
		xorw %cx,%bx` +
		negateIfNegative("%ax", "%dx") + `
		popw 4(%bp)
		popw 6(%bp)
		movw %cx,%bx` +
		negateIfNegative("4(%bp)", "6(%bp)") + `
		movw %bp,%sp
		popw %bp
		ret`}
)

func pushMagnitude(low, high string) string {
	return "\nmovw " + low + ",%ax\nmovw " + high + ",%dx\nmovw %dx,%bx" + negateIfNegative("%ax", "%dx") + "\npushw %dx\npushw %ax"
}

// negateIfNegative spreads the sign of bx over it. Then (n ^ bx) - bx is n or -n.
func negateIfNegative(low, high string) string {
	return "\nsalw $1,%bx\nsbbw %bx,%bx\nxorw %bx," + low + "\nxorw %bx," + high + "\nsubw %bx," + low + "\nsbbw %bx," + high
}
