// Package gen turns a checked C program into CVM code, with no case analysis
// beyond what the paper's front end does.
package gen

import (
	"math"
	"slices"
	"strconv"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/cfront/internal/ctype"
	"github.com/peep/peep/cvm/cfront/internal/tree"
)

type generator struct {
	ctype.Target
	code    []cvm.Instruction
	line    int
	segment *cvm.Segment // nil until the first is named
	labels  int          // the latest label
	numbers int          // the latest number given to a name

	names map[*tree.Object]string // of each object in the queue
	queue []*tree.Object

	frame
}

// Program generates the code of a unit. Literals, static locals and inline
// functions are left out unless something uses them.
func Program(file string, unit *tree.Unit, model *cvm.Model) *cvm.Program {
	g := &generator{Target: ctype.Target{Model: model}, names: map[*tree.Object]string{}}
	for _, object := range unit.Objects {
		if !object.Inline {
			g.use(object)
		}
	}
	head := []cvm.Instruction{{Op: cvm.UseModel, Name: model.Name}, {Op: cvm.File, Text: file}}
	g.code = append(g.code, head...)
	var externs []cvm.Instruction
	for i := 0; i < len(g.queue); i++ {
		object := g.queue[i]
		g.line = object.Line
		switch {
		case object.Class == cvm.Extern:
			externs = append(externs, cvm.Instruction{Op: cvm.Dcl, Name: object.Name, Class: cvm.Extern, Shape: cvm.Shape{Align: 1}})
		case object.Function != nil:
			g.function(object)
		default:
			g.variable(object)
		}
	}
	return &cvm.Program{Model: model, Code: slices.Insert(g.code, len(head), externs...)}
}

// use returns the name of a static object, and sees that it gets defined.
func (g *generator) use(object *tree.Object) string {
	name, ok := g.names[object]
	if !ok {
		if name = object.Name; object.Numbered {
			name = g.numbered(name)
		}
		g.names[object] = name
		g.queue = append(g.queue, object)
	}
	return name
}

func (g *generator) numbered(name string) string {
	g.numbers++
	return name + "." + strconv.Itoa(g.numbers)
}

// add appends an instruction, reachable or not.
func (g *generator) add(in cvm.Instruction) {
	in.Line = g.line
	g.code = append(g.code, in)
}

func (g *generator) enter(segment cvm.Segment) {
	if g.segment == nil || *g.segment != segment {
		g.segment = &segment
		g.add(cvm.Instruction{Op: cvm.Seg, Segment: segment})
	}
}

func (g *generator) declaration(object *tree.Object, name string) cvm.Instruction {
	shape := g.Shape(object.Type)
	if object.Class == cvm.Param && object.Type.Kind == ctype.Struct {
		shape = g.PassedShape(object.Type)
	}
	shape.Size = max(shape.Size, 1) // an empty struct still has an address
	return cvm.Instruction{Op: cvm.Dcl, Type: object.Type.Machine(), Name: name, Class: object.Class, Shape: shape, Line: object.Line}
}

func (g *generator) variable(object *tree.Object) {
	dcl := g.declaration(object, g.names[object])
	if len(object.Data) == 0 {
		g.enter(cvm.BSS)
		g.add(dcl)
		return
	}
	g.enter(cvm.Data)
	start, filled := len(g.code), 0
	g.add(dcl)
	for _, datum := range object.Data {
		g.zeros(datum.Offset - filled)
		dc := number(cvm.DC, datum.Type, datum.Bits)
		if dc.Text = datum.Text; datum.Target != nil {
			dc.Name, dc.Class = g.use(datum.Target), datum.Target.Class
		}
		g.add(dc)
		filled = datum.Offset + dc.DataSize(g.Model)
	}
	g.zeros(dcl.Shape.Size - filled)
	g.code[start].Shape.Size = max(dcl.Shape.Size, filled) // a flexible member adds to it
}

func (g *generator) zeros(size int) {
	if size > 0 {
		g.add(cvm.Instruction{Op: cvm.DC, Type: cvm.Block, Shape: cvm.Shape{Size: size, Align: 1}})
	}
}

// number returns a Con or DC.
func number(op cvm.Op, t cvm.Type, bits uint64) cvm.Instruction {
	if t.IsFloat() {
		return cvm.Instruction{Op: op, Type: t, Float: math.Float64frombits(bits)}
	}
	return cvm.Instruction{Op: op, Type: t, Int: int64(bits)}
}
