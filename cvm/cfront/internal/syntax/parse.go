// Package syntax preprocesses and parses C with modernc.org/cc/v4. It supplies
// the headers, keeps from the library the inputs on which it would never finish,
// and puts its complaints into plain words.
package syntax

import (
	"errors"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/internal/diag"
)

// Config is cfront.Options with every default filled in.
type Config struct {
	Model       *cvm.Model
	IncludeDirs []string
	Defines     []string
	ReadFile    func(path string) (string, error)
}

// Unit is a parsed translation unit. Its tree has no types or values.
type Unit struct {
	Declarations *cc.TranslationUnit

	config  Config
	main    *file
	prelude []cc.Source
	files
}

// The library's parser loops for ever if the input ends in a declarator, so
// something follows the input which no unfinished construct can take in.
const (
	endName = "<end>"
	endText = `_Static_assert(1, "");`
)

// Parse parses the file called name and all that it includes.
func Parse(name, text string, config Config) (*Unit, error) {
	u := &Unit{config: config, files: files{read: config.ReadFile, byPath: map[string]*file{}}}
	var err error
	if u.main, err = u.add(name, name, text); err != nil {
		return nil, err
	}
	if u.prelude, err = u.predefine(); err != nil {
		return nil, err
	}
	if err := u.survey(); err != nil {
		return nil, err
	}
	err = u.run(func(config *cc.Config, sources []cc.Source) error {
		ast, err := cc.Parse(config, sources)
		if err == nil {
			u.Declarations = ast.TranslationUnit
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return u, nil
}

// survey preprocesses the input with no parser behind it, to learn whether the
// parser can safely be let loose on it.
func (u *Unit) survey() error {
	for {
		size := u.size
		err := u.run(func(config *cc.Config, sources []cc.Source) error {
			config.ExpansionLimit = 2_000_000 + 64*size
			return cc.Preprocess(config, sources, new(depthGuard))
		})
		// The budget grows with the included files, which only now are known.
		if fault, ok := errors.AsType[*diag.Error](err); !ok || fault.Cause != runawayMacro || u.size < size+1<<16 {
			return err
		}
	}
}

// phase is a call of the library.
type phase func(*cc.Config, []cc.Source) error

// run runs a phase and explains its failure.
func (u *Unit) run(p phase) error {
	const maxRepairs = 16
	err := u.attempt(p, newPragmas(u))
	for i := 0; err != nil && i < maxRepairs && u.repair(err); i++ {
		err = u.attempt(p, newPragmas(u))
	}
	if fault, ok := errors.AsType[*diag.Error](err); ok {
		return fault
	}
	switch _, placeless := errors.AsType[limitError](err); {
	case err == nil:
		return nil
	case errors.Is(err, errTooDeep) && u.tooDeep != nil:
		return u.tooDeep
	case placeless:
		return u.locate(p, err)
	}
	return u.explain(err)
}

// attempt runs a phase, which may end in a panic: the library's own on some
// faulty inputs, or ours, since nothing else stops it.
func (u *Unit) attempt(p phase, pragmas *pragmas) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *diag.Error:
			err = cause
		case limitError:
			err = cause
		default:
			err = errGaveUp
		}
	}()
	searched := slices.Concat(u.config.IncludeDirs, []string{builtinDir})
	config := &cc.Config{
		ABI:             &cc.ABI{SignedChar: true},
		FS:              &u.files,
		FSOnly:          true,
		IncludePaths:    append([]string{""}, searched...),
		SysIncludePaths: searched,
		PragmaHandler:   pragmas.handle,
		HasBuiltin:      func(string) bool { return false },
	}
	return p(config, append(slices.Clip(u.prelude),
		cc.Source{Name: u.main.name, Value: u.served(u.main)},
		cc.Source{Name: endName, Value: endText}))
}

// locate finds the line at which a phase stops without saying where, by running
// it again with each line announcing itself.
func (u *Unit) locate(p phase, cause error) error {
	u.marked = true
	pragmas := newPragmas(u)
	_ = u.attempt(p, pragmas)
	f := pragmas.file
	fault := diag.At(diag.Pos{File: f.name, Line: pragmas.line}, f.text, cause.Error())
	fault.Pos.Column = 1 + len(fault.Line) - len(strings.TrimLeft(fault.Line, " \t"))
	return fault
}

// Fault returns the error of a cause at a node.
func (u *Unit) Fault(at cc.Node, cause string) *diag.Error {
	pos := at.Position()
	return u.faultAt(diag.Pos{File: pos.Filename, Line: pos.Line, Column: pos.Column}, cause)
}

// Line returns the line of the main file on which a node starts, or else 0.
func (u *Unit) Line(at cc.Node) int {
	pos := at.Position()
	switch f := u.byPath[pos.Filename]; {
	case f != nil && f != u.main:
		return 0
	case u.main.renumbered:
		return u.main.lineAt(pos.Offset - len(opening))
	case f == nil:
		return 0
	}
	return pos.Line
}
