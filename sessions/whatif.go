package sessions

import (
	"context"
	"errors"
	"slices"

	"github.com/peep/peep/backends"
	"github.com/peep/peep/internal/diag"
)

// targetCommand compiles the program for another machine, with that machine's
// rules. Assembly stays as it is, and so do its rules.
func (s *Session) targetCommand(ctx context.Context, args string) (Result, error) {
	if args == "" {
		return Result{Message: "the targets are " + diag.List(backends.Names())}, nil
	}
	changed := s.job.changed()
	var err error
	if changed.target, err = lookupTarget(args, s.Program().Language); err != nil {
		return Result{}, err
	}
	if changed.options.Target = args; s.Program().Language != Assembly {
		changed.options.Rules = nil
		if changed.sets, err = changed.loadRuleSets(s.Program().Language); err != nil {
			return Result{}, err
		}
		if set, ok := s.latestSet(changed.sets[0].file.Name); ok && set.builtIn == nil && set.path == "" {
			set.pass = 0
			changed.sets[0] = set // with the user's changes
		}
	}
	return s.changeFiles(ctx, changed, "target "+args)
}

// useCommand puts other rules in place of those of the pass at work.
func (s *Session) useCommand(ctx context.Context, args string) (Result, error) {
	names := splitWords(args)
	if len(names) == 0 {
		return Result{}, errUsage
	}
	if s.job.options.Combine {
		return Result{}, errBuiltIn
	}
	changed, pass := s.job.changed(), s.State().Pass()
	changed.options.Warn = nil // the screen is in use
	var sets []ruleSet
	for _, name := range names {
		set, err := changed.loadRuleSet(expandHome(name), pass)
		if err != nil {
			return Result{}, err
		}
		sets = append(sets, set)
	}
	first := changed.firstSet(pass)
	changed.sets = slices.Replace(changed.sets, first, first+len(changed.setsOf(pass)), sets...)
	return s.changeFiles(ctx, changed, "using "+args)
}

// changeFiles changes to a job whose rules have just been loaded.
func (s *Session) changeFiles(ctx context.Context, to *job, what string) (result Result, err error) {
	if to.target != s.job.target {
		if to.program, err = to.translate(to.program.Source); err != nil {
			return Result{}, err
		}
	}
	loaded := slices.DeleteFunc(slices.Clone(to.sets), func(set ruleSet) bool {
		known, ok := s.latestSet(set.file.Name)
		return ok && known.file == set.file
	})
	if result, err = s.change(ctx, to, what); err == nil {
		s.files.adopt(to.program, loaded)
	}
	return result, err
}

// Compares reports whether there is another run to compare or swap with.
func (s *Session) Compares() bool { return s.previous != nil }

// swapCommand goes to the same place in the run that compare shows.
func (s *Session) swapCommand(ctx context.Context, _ string) (Result, error) {
	if s.previous == nil {
		return Result{}, errors.New("there is no other run until a rule is disabled, moved or edited")
	}
	what := "the other run"
	if s.previous.recording != nil {
		what = s.previous.recording.Name()
	}
	result, err := s.switchTo(ctx, s.previous, what)
	result.Hint = "x swaps back · = compares"
	return result, err
}
