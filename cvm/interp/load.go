package interp

import (
	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/internal/arith"
	"github.com/peep/peep/cvm/libc"
)

// image is a program whose names and labels have become numbers.
type image struct {
	file      string
	code      []operation
	labels    map[int]int // the pc of each
	functions []function
	// A function's address is that of a byte set aside for it, from this one on.
	firstFunction uint64
	main          uint64
}

// operation is an instruction that does something when control reaches it.
type operation struct {
	*cvm.Instruction
	// operand is the value of a Con; the address of an Addr, or its offset from fp;
	// the offset of the unnamed arguments for VaStart; the size of a Call's
	// arguments; or the pc that a jump goes to.
	operand uint64
}

// function belongs to the program, or else to the library.
type function struct {
	library *libc.Function
	pc      int
	// frameSize is what it takes of the C-stack, and depth at most what of the E-stack.
	frameSize uint64
	depth     int
}

// loader makes an image, and puts the program's data in memory.
type loader struct {
	image
	model   *cvm.Model
	runtime *libc.Runtime
	globals map[string]uint64
	datum   uint64 // where the next DC goes
	body
}

func load(program *cvm.Program, runtime *libc.Runtime) (*image, error) {
	l := &loader{image: image{labels: map[int]int{}}, model: program.Model, runtime: runtime, globals: map[string]uint64{}}
	var err error
	if l.firstFunction, err = runtime.Static(countFunctions(program), 1); err != nil {
		return nil, err
	}
	for _, pass := range []func(*cvm.Instruction) error{l.define, l.translate} {
		for i := range program.Code {
			if err := pass(&program.Code[i]); err != nil {
				return nil, l.located(err, &program.Code[i])
			}
		}
	}
	for i := range l.code {
		if op := &l.code[i]; op.Op == cvm.Goto || op.Op == cvm.Switch || op.Op.IsBranch() {
			op.operand = uint64(l.labels[op.Label])
		}
	}
	l.main = l.globals["main"]
	if main := l.functionAt(l.main); main == nil {
		return nil, l.located(libc.Faultf("nothing to run: there is no function main"), nil)
	}
	return &l.image, nil
}

// countFunctions counts every extern, as any may be one.
func countFunctions(program *cvm.Program) (count int) {
	for i := range program.Code {
		if in := &program.Code[i]; in.Op == cvm.Func || in.Op == cvm.Dcl && in.Class == cvm.Extern {
			count++
		}
	}
	return count
}

// functionAt returns nil for an address that is not a function's.
func (g *image) functionAt(addr uint64) *function {
	if index := addr - g.firstFunction; index < uint64(len(g.functions)) {
		return &g.functions[index]
	}
	return nil
}

// define gives a global name its address. An extern that the library lacks gets none.
func (l *loader) define(in *cvm.Instruction) (err error) {
	switch {
	case in.Op == cvm.File && l.file == "":
		l.file = in.Text
	case in.Op == cvm.Func:
		l.addFunction(in.Name, nil)
	case in.Op != cvm.Dcl || in.Class.InFrame():
	case in.Class != cvm.Extern:
		l.globals[in.Name], err = l.runtime.Static(max(1, in.Shape.Size), max(1, in.Shape.Align))
	default:
		if f, ok := libc.Lookup(in.Name); ok {
			l.addFunction(in.Name, f)
		} else if addr, ok := l.runtime.Symbol(in.Name); ok {
			l.globals[in.Name] = addr
		}
	}
	return err
}

func (l *loader) addFunction(name string, library *libc.Function) {
	l.globals[name] = l.firstFunction + uint64(len(l.functions))
	l.functions = append(l.functions, function{library: library})
}

func (l *loader) address(name string) (uint64, error) {
	addr, ok := l.globals[name]
	if !ok {
		return 0, libc.Faultf("undefined symbol %s: neither the program nor the library defines it", name)
	}
	return addr, nil
}

func (l *loader) translate(in *cvm.Instruction) error {
	switch in.Op {
	case cvm.Func:
		l.beginFunction(in)
	case cvm.Dcl:
		if in.Class.InFrame() {
			l.declareLocal(in)
		} else {
			l.datum = l.globals[in.Name]
		}
	case cvm.DC:
		return l.initialize(in)
	case cvm.Label:
		l.defineLabel(in.Label)
	case cvm.EPDef, cvm.EFunc, cvm.Seg, cvm.BgnStmt, cvm.File, cvm.UseModel:
	default:
		return l.addOperation(in)
	}
	return nil
}

func (l *loader) initialize(in *cvm.Instruction) error {
	at, memory := l.datum, l.runtime.Memory
	l.datum += uint64(in.DataSize(l.model))
	switch {
	case in.Type == cvm.Block:
		return nil
	case in.Text != "":
		copy(memory.Bytes[at:], in.Text)
		return nil
	case in.Name == "":
		return memory.Store(at, in.Type, constant(in))
	}
	addr, err := l.address(in.Name)
	if err != nil {
		return err
	}
	return memory.Store(at, cvm.Ptr, addr+uint64(in.Int))
}

func constant(in *cvm.Instruction) uint64 {
	if in.Type.IsFloat() {
		return arith.FromFloat(in.Type, in.Float)
	}
	return uint64(in.Int)
}
