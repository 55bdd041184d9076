package libc

import (
	"errors"

	"github.com/peep/peep/cvm"
)

// Caller is the running program, as one call of a library function sees it.
type Caller interface {
	// Arg returns the next argument, from left to right. Its type t is Double,
	// Ptr, or an integer type no narrower than Int. The library ignores the bits
	// of an integer beyond its size.
	Arg(t cvm.Type) (uint64, error)
	// Invoke runs the function that fn points to, with arguments of type Ptr,
	// and returns its result, taken as an Int. It must pass on any error of Call.
	// The library has read all of its own arguments by then.
	Invoke(fn uint64, args ...uint64) (uint64, error)
}

// Runtime is the state of one process: its memory, heap and streams.
type Runtime struct {
	Memory *Memory

	model   *cvm.Model
	process Process
	symbols map[string]uint64
}

// New returns the runtime of a process about to be loaded.
func New(model *cvm.Model, process Process) *Runtime {
	return &Runtime{Memory: newMemory(model), model: model, process: process}
}

// Static reserves zeroed memory for static data. Call it before Start.
func (r *Runtime) Static(size, align int) (uint64, error) {
	addr, ok := r.Memory.extend(uint64(size), align)
	if !ok {
		return 0, Faultf("the program's data does not fit in %d KiB of memory", (r.Memory.limit+1023)>>10)
	}
	return addr, nil
}

// Symbol returns the address of one of the library's variables, such as stdout.
func (r *Runtime) Symbol(name string) (uint64, bool) {
	addr, ok := r.symbols[name]
	return addr, ok
}

// Entry is what main starts with.
type Entry struct {
	Argc, Argv, Envp uint64 // an Int and two Ptrs
	// The stack grows down from StackTop, a multiple of 16, and has overflowed
	// when it passes StackLimit.
	StackTop, StackLimit uint64
}

// Start lays out the arguments, the stack and the heap.
func (r *Runtime) Start() (Entry, error) { return Entry{}, errors.ErrUnsupported }

// Function is a function of the library.
type Function struct {
	Name   string
	Result cvm.Type // Void, Double, Float, Ptr or a wide integer type
}

// Lookup finds a function of the library by its C name.
func Lookup(name string) (*Function, bool) { return nil, false }

// Call runs a library function and returns its result. On an error, which is a
// *Fault or stands for a call of exit, the executor stops and calls Finish.
func (r *Runtime) Call(f *Function, caller Caller) (uint64, error) { return 0, errors.ErrUnsupported }

// Finish ends the process, whether main returned value or the executor stopped
// with err. It runs the atexit functions through caller unless there was a
// fault, and flushes and closes the streams. It returns the exit status, or the
// error that ended the run.
func (r *Runtime) Finish(value uint64, err error, caller Caller) (int, error) { return 0, err }
