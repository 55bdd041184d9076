package i8086

import (
	"slices"

	"github.com/peep/peep/cvm"
)

// doubleMacros works round a fault of GNU as. It takes the l of fldl, which means
// a double, for the 386's suffix, and refuses it under ".arch i8086". Each macro
// lifts the ban for one instruction, which the 8087 does have; the prefix keeps
// the macro from calling itself.
const doubleMacros = `.ifdef .gasversion.; .irp op,fldl,fstl,fstpl,faddl,fsubl,fsubrl,fmull,fdivl,fdivrl,fcoml,fcompl; ` +
	`.macro \op to:vararg; .arch i386; .arch .8087; wait \op \to; .arch i8086; .arch .8087; .endm; .endr; .endif`

func header(program *cvm.Program) []string {
	directives := []string{".code16", ".arch i8086", ".arch .8087"}
	if slices.ContainsFunc(program.Code, func(in cvm.Instruction) bool { return in.Type == cvm.Double }) {
		directives = append(directives, doubleMacros)
	}
	return directives
}
