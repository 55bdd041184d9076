package gen

import (
	"slices"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/cfront/internal/ctype"
	"github.com/peep/peep/cvm/cfront/internal/tree"
)

// frame is the state of the function being generated.
type frame struct {
	status    cvm.Type // what main returns if it gives no value; Void elsewhere
	reachable bool
	nested    int // how many statement expressions are open

	numbering   map[*tree.Label]int // of the labels met so far
	temporaries []*tree.Object
	taken       map[string]bool // names that a local cannot have
}

func (g *generator) function(object *tree.Object) {
	f := object.Function
	g.frame = frame{reachable: true, numbering: map[*tree.Label]int{}, taken: map[string]bool{}}
	g.enter(cvm.Text)
	header := g.passed(cvm.Func, object.Type.Elem)
	if object.Name == "main" && (header.Type == cvm.Void || header.Type == cvm.Int) {
		header.Type, g.status = cvm.Int, cvm.Int
	}
	header.Name, header.Class, header.Variadic = g.names[object], object.Class, object.Type.Variadic
	g.add(header)
	for _, local := range g.locals[object] {
		g.line = local.Line
		g.add(g.declaration(local))
	}
	g.line = object.Line
	g.add(cvm.Instruction{Op: cvm.EPDef})
	g.statement(f.Body)
	g.begin(f.EndLine)
	g.returnNothing()
	g.add(cvm.Instruction{Op: cvm.EFunc})
	if g.rehearsal {
		g.locals[object] = slices.Concat(f.Params, f.Locals, g.temporaries)
		g.length += len(g.locals[object])
		g.nameLocals(g.locals[object])
	}
}

// nameLocals comes last, when it is known which global names they must not hide.
func (g *generator) nameLocals(locals []*tree.Object) {
	for _, local := range locals {
		name := local.Name
		if local.Numbered || g.taken[name] {
			name = g.numbered(name)
		}
		g.names[local], g.taken[name] = name, true
	}
}

// returnNothing returns without a value, which for main means success.
func (g *generator) returnNothing() {
	if g.status != cvm.Void {
		g.emit(number(cvm.Con, g.status, 0))
	}
	g.leave(cvm.Instruction{Op: cvm.Ret, Type: g.status})
}

// passed returns an instruction on a value of type t that crosses a call.
func (g *generator) passed(op cvm.Op, t *ctype.Type) cvm.Instruction {
	in := cvm.Instruction{Op: op, Type: t.Machine()}
	if t.Kind == ctype.Struct {
		in.Shape = g.PassedShape(t)
	}
	return in
}

// emit appends an instruction unless control cannot reach it.
func (g *generator) emit(in cvm.Instruction) {
	if g.reachable {
		g.add(in)
	}
}

func (g *generator) op(op cvm.Op, t cvm.Type) { g.emit(cvm.Instruction{Op: op, Type: t}) }

// leave emits an instruction that control does not pass.
func (g *generator) leave(in cvm.Instruction) {
	g.emit(in)
	g.reachable = false
}

func (g *generator) address(object *tree.Object) {
	if !g.reachable {
		return
	}
	switch {
	case !g.rehearsal:
	case !object.Class.InFrame():
		g.taken[g.use(object)] = true
	case object.Class == cvm.Auto && object.Numbered && g.names[object] == "":
		g.names[object], g.temporaries = object.Name, append(g.temporaries, object)
	}
	g.add(cvm.Instruction{Op: cvm.Addr, Type: cvm.Ptr, Class: object.Class, Name: g.names[object]})
}

// begin starts the code of a statement.
func (g *generator) begin(line int) {
	g.line = line
	g.emit(cvm.Instruction{Op: cvm.BgnStmt, Int: int64(line)})
}

func (g *generator) number(label *tree.Label) int {
	if g.numbering[label] == 0 {
		g.labels++
		g.numbering[label] = g.labels
	}
	return g.numbering[label]
}

func (g *generator) branch(op cvm.Op, t cvm.Type, to *tree.Label) {
	if g.reachable {
		g.add(cvm.Instruction{Op: op, Type: t, Label: g.number(to)})
	}
}

func (g *generator) jump(to *tree.Label) {
	g.branch(cvm.Goto, cvm.Void, to)
	g.reachable = false
}

// define defines a label that later code may jump back to.
func (g *generator) define(label *tree.Label) {
	g.reachable = true
	g.add(cvm.Instruction{Op: cvm.Label, Label: g.number(label)})
}

// land defines a label that only earlier code jumps to, if any has.
func (g *generator) land(label *tree.Label) {
	if g.numbering[label] != 0 {
		g.define(label)
	}
}
