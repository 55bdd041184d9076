package sessions

import (
	"context"
	"errors"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/interp"
	"github.com/peep/peep/cvm/libc"
)

// CVMTarget names the C Virtual Machine where a target is expected.
const CVMTarget = "cvm"

// CompileToCVM runs the front end alone, for the target's data model. The CVM's
// own model is that of amd64, which has every integer type.
func CompileToCVM(options Options) (*cvm.Program, error) {
	if options.Trace != "" {
		return nil, errors.New("CVM code is not optimized, so there is no run to trace")
	}
	source, err := readSource(options)
	if err != nil {
		return nil, err
	}
	j, model := &job{options: options}, cvm.AMD64
	if options.Target != CVMTarget {
		if j.target, err = j.chooseTarget(C); err != nil {
			return nil, err
		}
		model = j.target.Model()
	}
	return j.frontEnd(&Program{Source: source, includes: map[string]string{}}, model)
}

var errNoMachine = errors.New("to run assembly, name its machine with -t")

// Execute compiles a program and runs it in the target's simulator, or on the CVM.
func Execute(ctx context.Context, options Options, process libc.Process) (libc.Result, error) {
	if options.Target == CVMTarget {
		code, err := CompileToCVM(options)
		if err != nil {
			return libc.Result{}, err
		}
		return interp.Run(ctx, code, process)
	}
	job, err := load(options)
	if err != nil {
		return libc.Result{}, err
	}
	if job.target == nil {
		return libc.Result{}, errNoMachine
	}
	assembly, err := job.optimize()
	if err != nil {
		return libc.Result{}, err
	}
	return job.target.Run(ctx, job.program.Name, assembly, process)
}
