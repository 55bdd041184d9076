package sessions

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/peep/peep/backends"
	"github.com/peep/peep/internal/diag"
	"github.com/peep/peep/peephole"
	"github.com/peep/peep/rules"
)

// ruleSet is the rules of one file, with the user's changes to them. The changes
// name rules by identity, so they outlast an edit of the file.
type ruleSet struct {
	file  *rules.File
	pass  int
	path  string // "" unless it is a file that can be read again
	off   map[identity]bool
	moves []move

	builtIn *peephole.Pass // if the rules are only names for what its Procedure does

	order   []*rules.Rule // every rule, after the moves
	enabled []*rules.Rule
}

var errBuiltIn = errors.New("--combine works from the machine description, and has no rule file")

// identity tells a rule from the others of its file, whatever line it is on.
type identity string

func identify(rule *rules.Rule) identity {
	if rule.Named {
		return identity(rule.Name)
	}
	return identity(rule.Source)
}

type move struct {
	rule, anchor identity
	after        bool
}

// LoadRules reads a rule file, or the shipped set of that name.
func LoadRules(name string, settings rules.Settings) (*rules.File, error) {
	set, err := (&job{options: Options{Settings: settings}}).loadRuleSet(name, 0)
	return set.file, err
}

// isShipped reports whether name is a shipped set's, and not also a file's.
func (j *job) isShipped(name string) bool {
	return slices.Contains(rules.ShippedNames(), name) && !j.files.has(name)
}

func (j *job) loadRuleSet(name string, pass int) (ruleSet, error) {
	if j.isShipped(name) {
		return shippedSet(name, pass)
	}
	text, err := j.files.read(name)
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(name, `./\`) {
		return ruleSet{}, errors.New(diag.Unknown("rule file or shipped set", name, rules.ShippedNames()))
	} else if err != nil {
		return ruleSet{}, err
	}
	file, err := j.options.Settings.Parse(name, text)
	if err != nil {
		return ruleSet{}, err
	}
	for _, warning := range file.Warnings {
		if j.options.Warn != nil {
			j.options.Warn(warning.Error())
		}
	}
	return ruleSet{file: file, pass: pass, path: j.files.path(name)}.arranged(), nil
}

func shippedSet(name string, pass int) (ruleSet, error) {
	file, err := rules.Shipped(name)
	if err != nil {
		return ruleSet{}, err
	}
	return ruleSet{file: file, pass: pass}.arranged(), nil
}

func (j *job) loadRuleSets(language Language) (sets []ruleSet, err error) {
	switch {
	case j.options.NoRules:
		return []ruleSet{{file: &rules.File{Name: "no rules", Notation: rules.Paper}}}, nil
	case j.options.Combine && len(j.options.Rules) > 0:
		return nil, errors.New("--combine works in place of rules, so it cannot go with -r")
	case j.options.Combine && j.target == nil:
		return nil, errors.New("--combine needs a machine description: name a target with -t")
	case j.options.Combine:
		return j.combinerSets(language), nil
	case len(j.options.Rules) == 0 && j.target == nil:
		return nil, fmt.Errorf("assembly needs rules: name a rule file with -r, or a target with -t (%s)", strings.Join(backends.Names(), ", "))
	case len(j.options.Rules) == 0 && !slices.Contains(rules.ShippedNames(), j.target.Name()):
		return nil, fmt.Errorf("no rules are shipped for %s: name a rule file with -r, or use --combine", j.target.Name())
	case len(j.options.Rules) == 0:
		set, err := shippedSet(j.target.Name(), 0)
		return []ruleSet{set}, err
	}
	for pass, names := range j.options.Rules {
		if len(names) == 0 {
			return nil, fmt.Errorf("pass %d has no rule file", pass+1)
		}
		for _, name := range names {
			set, err := j.loadRuleSet(name, pass)
			if err != nil {
				return nil, err
			}
			sets = append(sets, set)
		}
	}
	return sets, nil
}

// arranged returns the set with its order and its enabled rules worked out.
func (s ruleSet) arranged() ruleSet {
	s.order = slices.Clone(s.file.Rules)
	for _, m := range s.moves {
		from := s.index(m.rule)
		if from < 0 || s.index(m.anchor) < 0 || m.rule == m.anchor {
			continue
		}
		rule := s.order[from]
		s.order = slices.Delete(s.order, from, from+1)
		to := s.index(m.anchor)
		if m.after {
			to++
		}
		s.order = slices.Insert(s.order, to, rule)
	}
	s.enabled = slices.DeleteFunc(slices.Clone(s.order), s.isOff)
	return s
}

func (s ruleSet) index(id identity) int {
	return slices.IndexFunc(s.order, func(rule *rules.Rule) bool { return identify(rule) == id })
}

func (s ruleSet) isOff(rule *rules.Rule) bool { return s.off[identify(rule)] }

func (s ruleSet) switched(rule *rules.Rule, off bool) ruleSet {
	changed := map[identity]bool{}
	maps.Copy(changed, s.off)
	changed[identify(rule)] = off
	s.off = changed
	return s.arranged()
}

func (s ruleSet) moved(rule, anchor *rules.Rule, after bool) ruleSet {
	s.moves = append(slices.Clip(s.moves), move{identify(rule), identify(anchor), after})
	return s.arranged()
}

// edited returns the set with a new version of its file.
func (s ruleSet) edited(file *rules.File) ruleSet {
	after := ruleSet{file: file, pass: s.pass, path: s.path, off: map[identity]bool{}}
	for id, off := range s.off {
		after.off[followRule(id, s.file, file)] = off
	}
	for _, m := range s.moves {
		after.moves = append(after.moves, move{followRule(m.rule, s.file, file), followRule(m.anchor, s.file, file), m.after})
	}
	return after.arranged()
}

// followRule returns the identity that a rule has after an edit of its file. If the
// edit has altered that, the rule is the new one that stands in its place.
func followRule(id identity, old, changed *rules.File) identity {
	find := func(file *rules.File, id identity) int {
		return slices.IndexFunc(file.Rules, func(rule *rules.Rule) bool { return identify(rule) == id })
	}
	was := find(old, id)
	if was < 0 || find(changed, id) >= 0 {
		return id
	}
	line := followLine(old.Text, changed.Text, old.Rules[was].Pos.Line)
	if i := slices.IndexFunc(changed.Rules, func(rule *rules.Rule) bool { return rule.Covers(line) }); i >= 0 && find(old, identify(changed.Rules[i])) < 0 {
		return identify(changed.Rules[i])
	}
	return id
}

// text returns the rule file that would give this set.
func (s ruleSet) text() string { return s.file.Arrange(s.order, s.isOff) }

// firstSet returns the index of the first set of a pass.
func (j *job) firstSet(pass int) int {
	return slices.IndexFunc(j.sets, func(set ruleSet) bool { return set.pass == pass })
}

// setNamed returns the index of the set of a file, or -1.
func (j *job) setNamed(name string) int {
	return slices.IndexFunc(j.sets, func(set ruleSet) bool { return set.file.Name == name })
}

// setsOf returns the sets of a pass.
func (j *job) setsOf(pass int) []ruleSet {
	return slices.DeleteFunc(slices.Clone(j.sets), func(set ruleSet) bool { return set.pass != pass })
}

// findRule finds a rule and its set, looking in a preferred set first. It takes
// a name, a caption or any file:line within the rule; N/ in front picks the Nth file.
func (j *job) findRule(name string, preferred int) (rule *rules.Rule, set int, err error) {
	searched := len(j.sets)
	if prefix, rest, ok := strings.Cut(name, "/"); ok {
		if n, err := strconv.Atoi(prefix); err == nil && 0 < n && n <= len(j.sets) {
			name, preferred, searched = rest, n-1, 1
		}
	}
	var names []string
	for _, is := range []func(*rules.Rule) bool{
		func(r *rules.Rule) bool { names = append(names, r.Name); return r.Name == name },
		func(r *rules.Rule) bool { return r.Caption == name || isAt(r, name) },
	} {
		for i := range searched {
			set = (preferred + i) % len(j.sets)
			if at := slices.IndexFunc(j.sets[set].order, is); at >= 0 {
				return j.sets[set].order[at], set, nil
			}
		}
	}
	return nil, 0, errors.New(diag.Unknown("rule", name, names))
}

func isAt(rule *rules.Rule, place string) bool {
	colon := strings.LastIndexByte(place, ':')
	line, err := strconv.Atoi(place[colon+1:])
	if colon < 0 || err != nil || !rule.Covers(line) {
		return false
	}
	return rule.Pos.File == place[:colon] || strings.HasSuffix(rule.Pos.File, string(os.PathSeparator)+place[:colon])
}

// distinctNames returns a way to name rules so that findRule finds each: where several
// sets have a name, the number of the set goes in front.
func distinctNames(sets []ruleSet) func(*rules.Rule) string {
	setOf, firstWith, shared := map[*rules.Rule]int{}, map[string]int{}, map[string]bool{}
	for i, set := range slices.Backward(sets) {
		for _, rule := range set.order {
			other, known := firstWith[rule.Name]
			setOf[rule], firstWith[rule.Name], shared[rule.Name] = i, i, shared[rule.Name] || known && other != i
		}
	}
	return func(rule *rules.Rule) string {
		if shared[rule.Name] {
			return fmt.Sprint(setOf[rule]+1, "/", rule.Name)
		}
		return rule.Name
	}
}

// with returns the job with other rules in place of a set.
func (j *job) with(index int, set ruleSet) *job {
	changed := j.changed()
	changed.sets[index] = set
	return changed
}
