package sessions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/peep/peep/internal/diag"
	"github.com/peep/peep/internal/safefile"
)

// openSaved opens a session file, and runs its script or the first page of its lesson.
func openSaved(name, text string, options Options) (*Session, error) {
	a, err := parseArchive(name, text)
	if err != nil {
		return nil, err
	}
	j, err := a.job(options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	s, err := newSession(j)
	if err != nil {
		return nil, err
	}
	script, err := parseScript(name, a)
	if err != nil {
		return nil, err
	}
	s.playPage(context.Background(), script.prologue)
	s.history, s.previous = nil, nil
	s.files.adopt(s.job.program, s.job.sets)
	if len(script.pages) > 0 {
		s.lesson = newLesson(s, a.title, script.pages)
		s.lesson.opening, err = s.turnTo(context.Background(), 0)
	}
	return s, err
}

func (a *archive) job(given Options) (*job, error) {
	options := a.options
	options.Trace, options.Observe, options.Warn = given.Trace, given.Observe, given.Warn
	source := Source{Name: "slen.c", Text: example}
	var err error
	if options.File != "" {
		source.Name = options.File
		source.Text, err = a.files.read(options.File)
	}
	if err == nil {
		source, err = newSource(source, options)
	}
	if err != nil {
		return nil, err
	}
	return newJob(options, a.files, source)
}

// archive returns the job's files and settings, with a script that makes the
// user's changes to the rules.
func (j *job) archive() *archive {
	a := &archive{options: j.options, files: folder{}}
	o := &a.options
	o.File, o.Language, o.Target, o.Rules = a.put(j.program.Name, j.program.Text), j.program.Language, j.targetName(), make([][]string, j.passes())
	for name, text := range j.program.includes {
		a.put(name, text)
	}
	var off []string
	nameOf := distinctNames(j.sets)
	for _, set := range j.sets {
		if set.builtIn == nil {
			o.Rules[set.pass] = append(o.Rules[set.pass], a.put(set.file.Name, set.file.Text))
		}
		for _, m := range set.moves {
			if rule, anchor := set.index(m.rule), set.index(m.anchor); rule >= 0 && anchor >= 0 {
				a.command("move", Word(nameOf(set.order[rule])), map[bool]string{false: "before", true: "after"}[m.after], Word(nameOf(set.order[anchor])))
			}
		}
		for _, rule := range set.order {
			if set.isOff(rule) {
				off = append(off, Word(nameOf(rule)))
			}
		}
	}
	if off != nil {
		a.command("disable", off...)
	}
	return a
}

func (a *archive) command(name string, args ...string) {
	a.script += strings.Join(append([]string{name}, args...), " ") + "\n"
}

func (s *Session) saveCommand(_ context.Context, args string) (Result, error) {
	path := expandHome(unquote(args))
	if path == "" {
		return Result{}, errUsage
	}
	if err := s.job.protect(path); err != nil {
		return Result{}, err
	}
	a := s.job.archive()
	for _, b := range s.breakpoints {
		if command, ok := b.command(s.job); ok {
			a.command(command)
		}
	}
	for _, n := range s.notes {
		a.command("goto step", strconv.Itoa(n.step))
		a.command("note", strconv.Quote(n.text))
	}
	a.command("goto step", strconv.Itoa(s.at.step))
	if s.at.attempt > 0 {
		a.command("try", strconv.Itoa(s.at.attempt))
	}
	if err := safefile.Write(path, a.String()); err != nil {
		return Result{}, err
	}
	s.files.keep(s.job.sets)
	return Result{Message: "saved the session; `peep " + shellQuote(path) + "` opens it here" + s.files.brokenEditNotice()}, nil
}

// note is the user's remark on a step.
type note struct {
	step int
	text string
}

func (s *Session) findNote(step int) (int, bool) {
	return slices.BinarySearchFunc(s.notes, step, func(n note, step int) int { return cmp.Compare(n.step, step) })
}

// Note returns the user's remark on this step, or "".
func (s *Session) Note() string {
	if i, ok := s.findNote(s.at.step); ok {
		return s.notes[i].text
	}
	return ""
}

// NotesBetween reports whether a step from first to last has a note.
func (s *Session) NotesBetween(first, last int) bool {
	i, _ := s.findNote(first)
	return i < len(s.notes) && s.notes[i].step <= last
}

func (s *Session) noteCommand(_ context.Context, args string) (Result, error) {
	i, had := s.findNote(s.at.step)
	if s.notes = slices.Clone(s.notes); had {
		s.notes = slices.Delete(s.notes, i, i+1)
	}
	switch text := unquote(args); {
	case text != "":
		s.notes = slices.Insert(s.notes, i, note{s.at.step, text})
		return Result{Message: fmt.Sprint("noted at step ", s.at.step)}, nil
	case had:
		return Result{Message: "removed the note"}, nil
	}
	return Result{}, errors.New("this step has no note to remove; `note TEXT` makes one")
}

func (s *Session) notesCommand(context.Context, string) (Result, error) {
	if len(s.notes) == 0 {
		return Result{Message: "there are no notes; `note TEXT` makes one"}, nil
	}
	report := &Report{Title: diag.Count(len(s.notes), "note")}
	for _, n := range s.notes {
		report.add(Row{Text: fmt.Sprintf("step %d: %s", n.step, n.text), Tone: Prose, Command: fmt.Sprint("goto step ", n.step)})
	}
	return Result{Report: report}, nil
}
