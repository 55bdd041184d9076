package sessions

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/peep/peep/peephole"
	"github.com/peep/peep/rules"
	"github.com/peep/peep/trace"
)

// breakpoint stops a run where a rule fires, a line is reached or a text appears.
// With a condition it stops only at rewrites, since only they have bindings.
type breakpoint struct {
	id        int
	kind      string // "rule", "line", "input" or "match"
	subject   string // as it is listed
	rule      identity
	file      string // of the rule
	line      int
	text      string
	condition *rules.Condition

	hits    []int // steps
	scanned int   // how many steps have been looked at
}

func (b *breakpoint) String() string {
	text := b.kind + " " + b.subject
	if b.condition != nil {
		text += " if " + b.condition.Text
	}
	return text
}

// isOn reports whether the breakpoint is on rule, or on one that activated it.
func (b *breakpoint) isOn(rule *rules.Rule) bool {
	for ; rule != nil && b.kind == "rule"; rule = rule.Parent {
		if identify(rule) == b.rule && rule.Pos.File == b.file {
			return true
		}
	}
	return false
}

// command returns the command that sets the breakpoint, unless its rule is gone.
func (b *breakpoint) command(j *job) (string, bool) {
	now := *b
	for i, set := range j.sets {
		if at := set.index(b.rule); at >= 0 && set.file.Name == b.file {
			now.subject = j.nameIn(i, set.order[at])
			return "break " + now.String(), true
		}
	}
	return "break " + b.String(), b.kind != "rule" || strings.Contains(b.subject, "@")
}

// marks reports whether the breakpoint concerns a line of the list.
func (b *breakpoint) marks(line *peephole.Line, program *Program) bool {
	switch b.kind {
	case "line":
		return program.Descends(line, b.line)
	case "input":
		return int(line.First) <= b.line && b.line <= int(line.Last)
	case "match":
		return strings.Contains(line.Brief(), b.text) || strings.Contains(line.Raw, b.text)
	}
	return false
}

func (b *breakpoint) stopsAt(state trace.State, program *Program) bool {
	marked := func(line *peephole.Line) bool { return b.marks(line, program) }
	r := state.Rewrite()
	if r == nil {
		if state.Kind() != peephole.Emit || b.condition != nil || !marked(state.AtCursor()) {
			return false
		}
		// A source line is reached once, however many lines it expands to.
		emitted := state.Emitted()
		return b.kind == "match" || len(emitted) == 1 || !marked(emitted[len(emitted)-2])
	}
	var concerned bool
	switch b.kind {
	case "rule":
		concerned = b.isOn(r.Rule)
	case "match":
		concerned = slices.ContainsFunc(r.Added(), marked)
	default:
		concerned = b.condition != nil && slices.ContainsFunc(r.Parents(), marked)
	}
	return concerned && (b.condition == nil || peephole.Holds(b.condition, r.Bindings()))
}

// findHits brings each breakpoint up to date with the recording.
func (s *Session) findHits() {
	for _, b := range s.breakpoints {
		for ; b.scanned <= s.trace.Last().Step(); b.scanned++ {
			if b.stopsAt(s.trace.At(b.scanned), s.Program()) {
				b.hits = append(b.hits, b.scanned)
			}
		}
	}
}

// findHitsAfresh is findHits for another run.
func (s *Session) findHitsAfresh() {
	for _, b := range s.breakpoints {
		b.hits, b.scanned = nil, 0
	}
	s.findHits()
}

// nearestHit returns the nearest step beyond the given one at which a breakpoint stops.
func (s *Session) nearestHit(step int, way direction) (hit int, found bool) {
	for _, b := range s.breakpoints {
		i, _ := slices.BinarySearch(b.hits, step+max(int(way), 0))
		if i += min(int(way), 0); 0 <= i && i < len(b.hits) && (!found || (b.hits[i]-hit)*int(way) < 0) {
			hit, found = b.hits[i], true
		}
	}
	return hit, found
}

// BreaksBetween reports whether a breakpoint stops at a step from first to last.
func (s *Session) BreaksBetween(first, last int) bool {
	hit, found := s.nearestHit(first-1, forward)
	return found && hit <= last
}

func continuer(way direction) runner {
	return func(s *Session, ctx context.Context, _ string) (Result, error) {
		from := s.at.step
		if way == backward && s.at.attempt > 0 {
			from++
		}
		err := s.recordUntil(ctx, func(trace.State) bool {
			s.findHits()
			_, found := s.nearestHit(from, way)
			return found || way == backward
		})
		if err != nil {
			return Result{}, err
		}
		hit, found := s.nearestHit(from, way)
		if !found {
			return Result{Hint: edge(way)}, s.goTo(ctx, int(way)*math.MaxInt)
		}
		err = s.goTo(ctx, hit)
		return Result{Message: s.stopNotice()}, err
	}
}

// stopNotice names the breakpoints that stop at this step.
func (s *Session) stopNotice() string {
	var stops []string
	for _, b := range s.breakpoints {
		if _, found := slices.BinarySearch(b.hits, s.at.step); found {
			stops = append(stops, fmt.Sprintf("breakpoint %d, %s", b.id, b))
		}
	}
	return fmt.Sprintf("stopped at step %d by %s", s.at.step, strings.Join(stops, "; "))
}

var breakSyntax = regexp.MustCompile(`^(rule|line|input|match)\s+("(?:[^"\\]|\\.)*"|.+?)(?:\s+if\s+(.+))?$`)

func (s *Session) breakCommand(ctx context.Context, args string) (Result, error) {
	if args == "" {
		return s.breakpointsCommand(ctx, "")
	}
	b, err := s.parseBreakpoint(args)
	if err != nil {
		return Result{}, err
	}
	s.lastID++
	b.id = s.lastID
	s.breakpoints = append(s.breakpoints, b)
	s.findHits()
	return Result{Message: fmt.Sprintf("breakpoint %d: %s", b.id, b)}, nil
}

func (s *Session) parseBreakpoint(args string) (*breakpoint, error) {
	words := breakSyntax.FindStringSubmatch(args)
	if words == nil {
		return nil, errUsage
	}
	b := &breakpoint{kind: words[1], subject: words[2]}
	var err error
	switch b.kind {
	case "rule":
		var rule *rules.Rule
		if rule, _, err = s.findRule(b.subject); err == nil {
			b.subject, b.rule, b.file = Word(rule.Name), identify(rule), rule.Pos.File
		}
	case "match":
		b.text = strings.ReplaceAll(strings.Join(strings.Fields(unquote(b.subject)), " "), ", ", ",")
	default:
		err = s.placeBreakpoint(b)
	}
	if err == nil && words[3] != "" {
		b.condition, err = parseBindingTest(words[3])
	}
	return b, err
}

// placeBreakpoint moves a breakpoint on a line without code down to one with code.
func (s *Session) placeBreakpoint(b *breakpoint) error {
	n, err := number(b.subject, "line number")
	if err == nil {
		b.line, err = s.inputLineNamed(b.kind, n)
	}
	if b.kind == "line" {
		b.line = s.Program().SourceLine(b.line)
	}
	b.subject = fmt.Sprint(b.line)
	return err
}

func parseBindingTest(text string) (*rules.Condition, error) {
	condition, err := rules.ParseCondition("condition", text)
	for call := range condition.Calls() {
		if call.Builtin != nil && call.Builtin.Needs != 0 {
			return nil, fmt.Errorf("a breakpoint's condition sees only the bindings, so it cannot use %s", call.Builtin.Name)
		}
	}
	return condition, err
}

func (s *Session) breakpointsCommand(ctx context.Context, _ string) (Result, error) {
	if len(s.breakpoints) == 0 {
		return Result{Message: "there are no breakpoints"}, nil
	}
	if err := s.finish(ctx); err != nil {
		return Result{}, err
	}
	report := &Report{Title: "breakpoints"}
	for _, b := range s.breakpoints {
		row := Row{Text: fmt.Sprintf("%d  %s  (never stops)", b.id, b)}
		if len(b.hits) > 0 {
			row.Text = fmt.Sprintf("%d  %s  (stops: %d)", b.id, b, len(b.hits))
			row.Command = fmt.Sprint("goto step ", b.hits[0])
		}
		report.add(row)
	}
	return Result{Report: report}, nil
}

func (s *Session) deleteCommand(_ context.Context, args string) (Result, error) {
	if args == "" {
		s.breakpoints = nil
		return Result{Message: "deleted all breakpoints"}, nil
	}
	kept := slices.Clone(s.breakpoints)
	for word := range strings.FieldsSeq(args) {
		i := slices.IndexFunc(kept, func(b *breakpoint) bool { return fmt.Sprint(b.id) == word })
		if i < 0 {
			return Result{}, errors.New("there is no breakpoint " + word + "; `breakpoints` lists them")
		}
		kept = slices.Delete(kept, i, i+1)
	}
	s.breakpoints = kept
	return Result{Message: "deleted breakpoint " + args}, nil
}

// ToggleBreak returns the command that sets the breakpoint which args describe,
// or that deletes it if it is set.
func (s *Session) ToggleBreak(args string) string {
	if wanted, err := s.parseBreakpoint(args); err == nil {
		for _, b := range s.breakpoints {
			if b.kind == wanted.kind && b.subject == wanted.subject && b.file == wanted.file {
				return fmt.Sprint("delete ", b.id)
			}
		}
	}
	return "break " + args
}

// BreaksOnLine reports whether a line of the source has a breakpoint.
func (s *Session) BreaksOnLine(line int) bool {
	return slices.ContainsFunc(s.breakpoints, func(b *breakpoint) bool { return b.kind == "line" && b.line == line })
}
