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

	temporaries []*tree.Object
	uses        map[*tree.Object][]int // the Addr instructions of each local
	taken       map[string]bool        // names that a local cannot have
}

func (g *generator) function(object *tree.Object) {
	f := object.Function
	g.frame = frame{reachable: true, uses: map[*tree.Object][]int{}, taken: map[string]bool{}}
	g.enter(cvm.Text)
	header := g.passed(cvm.Func, object.Type.Elem)
	if object.Name == "main" && (header.Type == cvm.Void || header.Type == cvm.Int) {
		header.Type, g.status = cvm.Int, cvm.Int
	}
	header.Name, header.Class, header.Variadic = g.names[object], object.Class, object.Type.Variadic
	g.add(header)
	start := len(g.code)
	g.add(cvm.Instruction{Op: cvm.EPDef})
	g.statement(f.Body)
	g.begin(f.EndLine)
	g.returnNothing()
	g.add(cvm.Instruction{Op: cvm.EFunc})

	// Locals are named last, when it is known which global names they must not hide.
	var declarations []cvm.Instruction
	for _, local := range slices.Concat(f.Params, f.Locals, g.temporaries) {
		name := local.Name
		if local.Numbered || g.taken[name] {
			name = g.numbered(name)
		}
		g.taken[name] = true
		for _, i := range g.uses[local] {
			g.code[i].Name = name
		}
		declarations = append(declarations, g.declaration(local, name))
	}
	g.code = slices.Insert(g.code, start, declarations...)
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
	in := cvm.Instruction{Op: cvm.Addr, Type: cvm.Ptr, Class: object.Class}
	if object.Class.InFrame() {
		if object.Class == cvm.Auto && object.Numbered && g.uses[object] == nil {
			g.temporaries = append(g.temporaries, object)
		}
		g.uses[object] = append(g.uses[object], len(g.code))
	} else {
		in.Name = g.use(object)
		g.taken[in.Name] = true
	}
	g.add(in)
}

// begin starts the code of a statement.
func (g *generator) begin(line int) {
	g.line = line
	g.emit(cvm.Instruction{Op: cvm.BgnStmt, Int: int64(line)})
}

func (g *generator) number(label *tree.Label) int {
	if label.Number == 0 {
		g.labels++
		label.Number = g.labels
	}
	return label.Number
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
	if label.Number != 0 {
		g.define(label)
	}
}
