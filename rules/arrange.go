package rules

import (
	"slices"
	"strings"
)

// Arrange returns the file's text with its rules, all of them, in another order,
// and with those that are off turned into comments. Everything else stays as written.
func (f *File) Arrange(order []*Rule, off func(*Rule) bool) string {
	var text strings.Builder
	at := 0
	for i, slot := range f.Rules {
		text.WriteString(f.Text[at:slot.offset])
		at = slot.offset + len(slot.Source)
		if !off(order[i]) {
			text.WriteString(order[i].Source)
			continue
		}
		text.WriteString("// " + strings.Join(slices.Collect(strings.Lines(order[i].Source)), "// "))
		if rest, _, _ := strings.Cut(f.Text[at:], "\n"); strings.TrimSpace(rest) != "" {
			text.WriteString("\n") // or the comment would swallow the rest of the line
		}
	}
	return text.String() + f.Text[at:]
}
