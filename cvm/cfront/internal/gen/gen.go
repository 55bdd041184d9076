// Package gen turns a checked C program into CVM code, with no case analysis
// beyond what the paper's front end does.
package gen

import (
	"math"
	"strconv"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/cfront/internal/ctype"
	"github.com/peep/peep/cvm/cfront/internal/tree"
)

// generator goes over a unit twice. The rehearsal emits nothing: it learns what
// must be declared ahead of its use, and how long the code is, as instructions
// are too large to be copied from one growing slice to the next.
type generator struct {
	ctype.Target
	rehearsal bool
	length    int
	code      []cvm.Instruction

	line    int
	segment *cvm.Segment // nil until the first is named
	labels  int          // the latest label
	numbers int          // the latest number given to a name

	names  map[*tree.Object]string
	queue  []*tree.Object                  // the static objects that are used
	locals map[*tree.Object][]*tree.Object // of each function, with its temporaries

	frame
}

// Program generates the code of a unit. Literals, static locals and inline
// functions are left out unless something uses them.
func Program(file string, unit *tree.Unit, model *cvm.Model) *cvm.Program {
	g := &generator{
		Target: ctype.Target{Model: model}, rehearsal: true,
		names: map[*tree.Object]string{}, locals: map[*tree.Object][]*tree.Object{},
	}
	for _, object := range unit.Objects {
		if !object.Inline {
			g.use(object)
		}
	}
	g.definitions()
	g.head(file)
	g.rehearsal, g.code, g.segment, g.labels = false, make([]cvm.Instruction, 0, g.length), nil, 0
	g.head(file)
	g.definitions()
	return &cvm.Program{Model: model, Code: g.code}
}

func (g *generator) head(file string) {
	g.line = 0
	g.add(cvm.Instruction{Op: cvm.UseModel, Name: g.Model.Name})
	g.add(cvm.Instruction{Op: cvm.File, Text: file})
	for _, object := range g.queue {
		if object.Class == cvm.Extern {
			g.add(cvm.Instruction{Op: cvm.Dcl, Name: object.Name, Class: cvm.Extern, Shape: cvm.Shape{Align: 1}})
		}
	}
}

func (g *generator) definitions() {
	for i := 0; i < len(g.queue); i++ {
		object := g.queue[i]
		switch g.line = object.Line; {
		case object.Function != nil:
			g.function(object)
		case object.Class != cvm.Extern:
			g.variable(object)
		}
	}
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
	if g.rehearsal {
		g.length++
		return
	}
	in.Line = g.line
	g.code = append(g.code, in)
}

func (g *generator) enter(segment cvm.Segment) {
	if g.segment == nil || *g.segment != segment {
		g.segment = &segment
		g.add(cvm.Instruction{Op: cvm.Seg, Segment: segment})
	}
}

func (g *generator) declaration(object *tree.Object) cvm.Instruction {
	shape := g.Shape(object.Type)
	if object.Class == cvm.Param && object.Type.Kind == ctype.Struct {
		shape = g.PassedShape(object.Type)
	}
	shape.Size = max(shape.Size, 1) // an empty struct still has an address
	return cvm.Instruction{Op: cvm.Dcl, Type: object.Type.Machine(), Name: g.names[object], Class: object.Class, Shape: shape}
}

func (g *generator) variable(object *tree.Object) {
	dcl := g.declaration(object)
	if len(object.Data) == 0 {
		g.enter(cvm.BSS)
		g.add(dcl)
		return
	}
	g.enter(cvm.Data)
	last := object.Data[len(object.Data)-1] // of a flexible member, it adds to the size
	dcl.Shape.Size = max(dcl.Shape.Size, last.Offset+last.Size(g.Model))
	g.add(dcl)
	filled := 0
	for _, datum := range object.Data {
		g.zeros(datum.Offset - filled)
		dc := number(cvm.DC, datum.Type, datum.Bits)
		if dc.Text = datum.Text; datum.Target != nil {
			dc.Name, dc.Class = g.use(datum.Target), datum.Target.Class
		}
		g.add(dc)
		filled = datum.Offset + datum.Size(g.Model)
	}
	g.zeros(dcl.Shape.Size - filled)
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
