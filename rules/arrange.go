package rules

import (
	"slices"
	"strings"
)

// Arrange returns the file's text with its rules, all of them, in another order,
// and with those that are off turned into comments. Everything else stays as written.
func (f *File) Arrange(order []*Rule, off func(*Rule) bool) string {
	var text strings.Builder
	at, mark := 0, f.commentMark+" "
	for i, slot := range f.Rules {
		text.WriteString(f.Text[at:slot.offset])
		switch at = slot.end; {
		case off(order[i]):
			text.WriteString(mark + strings.Join(slices.Collect(strings.Lines(order[i].Source)), mark))
			if rest, _, _ := strings.Cut(f.Text[at:], "\n"); strings.TrimSpace(rest) != "" {
				text.WriteString("\n") // or the comment would swallow the rest of the line
			}
		case order[i] == slot:
			text.WriteString(f.Text[slot.offset:slot.end])
		default:
			text.WriteString(order[i].Source)
		}
	}
	return text.String() + f.Text[at:]
}

// Alone returns a file that has the rule, the sets that it uses, and nothing else.
func (r *Rule) Alone() string {
	var sets []string
	for call := range r.Condition.Calls() {
		if call.Set != nil && !slices.Contains(sets, call.Set.source) {
			sets = append(sets, call.Set.source)
		}
	}
	return strings.Join(append(sets, r.Source), "\n\n") + "\n"
}
