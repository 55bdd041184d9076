package sessions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/peep/peep/internal/diag"
	"github.com/peep/peep/internal/safefile"
	"github.com/peep/peep/internal/textfile"
)

// workingFiles is what the session knows of the files behind it. Unlike a job,
// it is not subject to undo.
type workingFiles struct {
	loaded map[string]string // by path: the text last loaded from it or written to it
	saved  map[string]bool   // the texts of rule sets that exist outside the session
	copies map[string]string // by rule file's name: where a set with no file of its own is edited
	folder string            // of the copies
}

func newWorkingFiles(j *job) workingFiles {
	f := workingFiles{loaded: map[string]string{}, saved: map[string]bool{}, copies: map[string]string{}}
	f.adopt(j)
	return f
}

// adopt notes the files of a job that has just been loaded.
func (f *workingFiles) adopt(j *job) {
	maps.Copy(f.loaded, j.program.includes)
	f.loaded[j.program.path] = j.program.Text
	for _, set := range j.sets {
		f.loaded[set.path] = set.file.Text
	}
	f.keep(j)
}

// keep notes that a file holds the job's rules as they are.
func (f *workingFiles) keep(j *job) {
	for _, set := range j.sets {
		f.saved[set.text()] = true
	}
}

func (f *workingFiles) close() error {
	if f.folder == "" {
		return nil
	}
	return os.RemoveAll(f.folder)
}

func (f *workingFiles) pathOf(set ruleSet) string { return cmp.Or(set.path, f.copies[set.file.Name]) }

// editable returns a file that holds the set, making a copy if it has none.
func (f *workingFiles) editable(set ruleSet) (path string, err error) {
	if set.path != "" {
		return set.path, nil
	}
	if path = f.copies[set.file.Name]; path != "" {
		if text, err := textfile.Read(path); err == nil && text != f.loaded[path] {
			return path, nil // it holds a broken edit, which the user will want to mend
		}
	}
	if f.folder == "" {
		if f.folder, err = os.MkdirTemp("", "peep-"); err != nil {
			return "", err
		}
	}
	path = filepath.Join(f.folder, filepath.Base(set.file.Name))
	f.copies[set.file.Name], f.loaded[path] = path, set.file.Text
	return path, safefile.Write(path, set.file.Text)
}

// Files returns the paths whose change calls for the command `reload`.
func (s *Session) Files() []string {
	paths := []string{s.job.program.path}
	if s.job.files == nil {
		paths = append(paths, slices.Sorted(maps.Keys(s.job.program.includes))...)
	}
	for _, set := range s.job.sets {
		paths = append(paths, s.files.pathOf(set))
	}
	return slices.DeleteFunc(paths, func(path string) bool { return path == "" })
}

// Unsaved reports whether the rules have changes that no file holds.
func (s *Session) Unsaved() bool {
	return slices.ContainsFunc(s.job.sets, func(set ruleSet) bool { return set.builtIn == nil && !s.files.saved[set.text()] })
}

func (s *Session) editCommand(_ context.Context, args string) (Result, error) {
	set, line := s.job.firstSet(s.State().Pass()), 1
	if rule := s.ruleOnShow(); args == "" && rule != nil {
		args = rule.Name
	}
	if args != "" {
		rule, ruleSet, err := s.findRule(args)
		if err != nil {
			return Result{}, err
		}
		set, line = ruleSet, rule.Pos.Line
		if path := s.job.sets[set].path; path != "" && s.Unsaved() && !strings.Contains(s.files.loaded[path], rule.Source) {
			return Result{}, fmt.Errorf("%s is not in %s as it stands: `write` the rules first", rule.Name, path)
		}
	}
	if s.job.options.Combine {
		return Result{}, errBuiltIn
	}
	path, err := s.files.editable(s.job.sets[set])
	return Result{Editor: editor(path, line)}, err
}

// editor returns the user's editor, opening path at a line if it is known how.
func editor(path string, line int) *exec.Cmd {
	command := cmp.Or(strings.TrimSpace(os.Getenv("VISUAL")), strings.TrimSpace(os.Getenv("EDITOR")), "vi")
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	args := []string{path}
	switch filepath.Base(strings.Fields(command)[0]) {
	case "vi", "vim", "nvim", "nano", "emacs", "emacsclient", "micro", "kak", "joe", "mg", "hx":
		args = []string{fmt.Sprint("+", line), path}
	}
	// Like git, let the shell read the variable, which may hold flags and quotes.
	return exec.Command("sh", append([]string{"-c", command + ` "$@"`, "sh"}, args...)...)
}

func (s *Session) reloadCommand(ctx context.Context, _ string) (Result, error) {
	fresh := map[string]string{}
	var names []string
	for _, path := range s.Files() {
		text, err := textfile.Read(path)
		if err != nil {
			return Result{}, err
		}
		if _, seen := fresh[path]; !seen && text != s.files.loaded[path] {
			fresh[path], names = text, append(names, filepath.Base(path))
		}
	}
	if len(fresh) == 0 {
		return Result{}, nil
	}
	changed, err := s.reloaded(fresh)
	if err != nil {
		return Result{}, err
	}
	result, err := s.change(ctx, changed, "reloaded "+diag.List(names))
	if err != nil {
		return Result{}, err
	}
	for path, text := range fresh {
		s.files.loaded[path] = text
		s.files.saved[text] = s.files.saved[text] || filepath.Dir(path) != s.files.folder
	}
	return result, nil
}

// reloaded returns the job with new texts for some of its files.
func (s *Session) reloaded(texts map[string]string) (changed *job, err error) {
	changed = s.job.changed()
	for i, set := range s.job.sets {
		if text, ok := texts[s.files.pathOf(set)]; ok {
			if set.file, err = s.job.options.Settings.Parse(set.file.Name, text); err != nil {
				return nil, err
			}
			changed.sets[i] = set.arranged()
		}
	}
	source := s.job.program.Source
	text, stale := texts[source.path]
	if stale {
		source.Text = text
	}
	for path := range texts {
		_, included := s.job.program.includes[path]
		stale = stale || included
	}
	if stale {
		changed.program, err = changed.translate(source)
	}
	return changed, err
}

func (s *Session) writeCommand(_ context.Context, args string) (Result, error) {
	index := slices.IndexFunc(s.job.sets, func(set ruleSet) bool { return safefile.Same(set.path, unquote(args)) })
	if index < 0 && len(s.job.setsOf(s.State().Pass())) > 1 {
		return Result{}, errors.New("this pass has the rules of " + s.RuleFile() + "; name the one to write")
	} else if index < 0 {
		index = s.job.firstSet(s.State().Pass())
	}
	set := s.job.sets[index]
	path := cmp.Or(unquote(args), set.path)
	switch {
	case set.builtIn != nil:
		return Result{}, errBuiltIn
	case path == "":
		return Result{}, errors.New("these rules have no file of their own: write FILE")
	case safefile.Same(path, s.job.program.path):
		return Result{}, fmt.Errorf("%s is the input; name another file", path)
	case safefile.Same(path, set.path):
		path = set.path
		if text, err := textfile.Read(path); err == nil && text != s.files.loaded[path] {
			return Result{}, fmt.Errorf("%s has changed since it was loaded; `reload` it, or name another file", path)
		}
	}
	text := set.text()
	if err := safefile.Write(path, text); err != nil {
		return Result{}, err
	}
	s.files.loaded[path], s.files.saved[text] = text, true
	message := fmt.Sprintf("wrote %s to %s", diag.Count(len(set.enabled), "rule"), path)
	if off := len(set.order) - len(set.enabled); off > 0 {
		message += fmt.Sprintf(", and %d disabled as comments", off)
	}
	return Result{Message: message}, nil
}
