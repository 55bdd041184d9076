package cvm

import (
	"errors"
	"fmt"
)

// checker holds a parsed program to the promises of the comments on Op. This
// file has the structure of the program, and flow.go what goes on in a body.
type checker struct {
	model   *Model
	globals map[string]Class
	owners  map[int]*Instruction // the Func that each label lies in
	segment Segment

	object   *Instruction // the Dcl that is being filled
	unfilled int

	function *Instruction
	locals   map[string]Class
	inBody   bool
	flow
}

// Check returns the first instruction that breaks a promise made in the comments
// on Op, and how. It also gives each use of a name its Class.
func (p *Program) Check() (*Instruction, error) {
	c := &checker{model: p.Model, globals: map[string]Class{}, owners: map[int]*Instruction{}}
	for _, pass := range []func(*Instruction) error{c.collect, c.instruction} {
		c.function = nil
		for i := range p.Code {
			if err := pass(&p.Code[i]); err != nil {
				return &p.Code[i], err
			}
		}
	}
	if c.function != nil {
		return c.function, fmt.Errorf("function %s has no EFUNC", c.function.Name)
	}
	return c.object, c.endObject()
}

// collect notes the names and labels that may be used before their definition.
func (c *checker) collect(in *Instruction) error {
	if in.Op == Func {
		c.function = in
	}
	switch {
	case in.Op == Label:
		if _, ok := c.owners[in.Label]; ok {
			return fmt.Errorf("label L%d is defined twice", in.Label)
		}
		c.owners[in.Label] = c.function
	case in.Op == Func || in.Op == Dcl && !in.Class.InFrame():
		return declare(c.globals, in)
	}
	return nil
}

func declare(names map[string]Class, in *Instruction) error {
	if _, ok := names[in.Name]; ok {
		return fmt.Errorf("%s is declared twice", in.Name)
	}
	names[in.Name] = in.Class
	return nil
}

func (c *checker) instruction(in *Instruction) error {
	if in.Op == DC {
		return c.datum(in)
	}
	if err := c.endObject(); err != nil {
		return err
	}
	switch in.Op {
	case UseModel, File:
		return nil
	case Dcl:
		return c.declaration(in)
	case Seg, Func:
		if c.function != nil {
			return fmt.Errorf("%s inside function %s, which needs an EFUNC first", in.Op, c.function.Name)
		}
		if in.Op == Func {
			return c.beginFunction(in)
		}
		c.segment = in.Segment
		return nil
	}
	switch {
	case c.function == nil:
		return fmt.Errorf("%s outside a function", in.Op)
	case in.Op == EPDef && !c.inBody:
		c.inBody = true
	case in.Op == EPDef:
		return errors.New("a second EPDEF in one function")
	case !c.inBody:
		return fmt.Errorf("%s before the function's EPDEF", in.Op)
	case in.Op == EFunc && c.reachable:
		return errors.New("control can reach EFUNC: end the function with RET")
	case in.Op == EFunc:
		c.function, c.locals, c.inBody = nil, nil, false
	default:
		return c.operation(in)
	}
	return nil
}

func (c *checker) beginFunction(in *Instruction) error {
	if c.segment != Text {
		return errors.New("a function must follow SEG text")
	}
	if in.Class != Global && in.Class != Static {
		return errors.New("a function is global or static")
	}
	c.function, c.locals = in, map[string]Class{}
	c.flow = flow{reachable: true, atLabel: map[int]stacks{}}
	return nil
}

func (c *checker) declaration(in *Instruction) error {
	switch {
	case (in.Type == Void) != (in.Class == Extern):
		return errors.New("an extern, and nothing else, is declared void")
	case in.Class.InFrame() && (c.function == nil || c.inBody):
		return fmt.Errorf("%s %s must be declared between FUNC and EPDEF", in.Class, in.Name)
	case in.Class == Param && c.hasAuto:
		return errors.New("parameters must be declared before locals")
	case in.Class.InFrame():
		c.hasAuto = in.Class == Auto
		return declare(c.locals, in)
	case c.function != nil:
		return fmt.Errorf("%s %s must be declared outside functions", in.Class, in.Name)
	case in.Class == Extern:
	case c.segment == Text:
		return errors.New("an object must follow SEG data or SEG bss")
	case c.segment == Data:
		c.object, c.unfilled = in, in.Shape.Size
	}
	return nil
}

func (c *checker) datum(in *Instruction) error {
	if c.object == nil {
		return errors.New("DC must follow a DCL in the data segment")
	}
	if c.unfilled -= in.DataSize(c.model); c.unfilled < 0 {
		return fmt.Errorf("this DC runs past the end of %s, of size %d", c.object.Name, c.object.Shape.Size)
	}
	if in.Name != "" {
		return c.resolve(in)
	}
	return nil
}

func (c *checker) endObject() error {
	if c.unfilled > 0 {
		return fmt.Errorf("%s is not filled: DC block(%d,1) would supply the rest", c.object.Name, c.unfilled)
	}
	c.object = nil
	return nil
}

func (c *checker) resolve(in *Instruction) error {
	for _, names := range []map[string]Class{c.locals, c.globals} {
		if class, ok := names[in.Name]; ok {
			in.Class = class
			return nil
		}
	}
	return fmt.Errorf("%s is not declared; a name from the library needs DCL void %[1]s extern", in.Name)
}
