package machine

import (
	"slices"
	"strings"

	"github.com/peep/peep/backends/internal/asm"
	"github.com/peep/peep/backends/internal/rtl"
)

// operand is what a nonterminal derives from some text.
type operand struct {
	value   *rtl.Expr
	effects []rtl.Transfer
	indexed bool
}

// derive calls found with each way in which n derives the start of text, until
// found returns true.
func (d *Description) derive(n *Nonterminal, text string, found func(o operand, rest string) bool) bool {
	text = asm.TrimBlanks(text)
	switch {
	case n.Class != nil:
		_, rest := asm.Word(strings.TrimPrefix(text, "%"))
		reg := n.Class[text[:len(text)-len(rest)]]
		return reg != nil && found(operand{value: reg}, rest)
	case n.Productions == nil:
		number, rest := d.Syntax.Number(text, n.Type)
		return number != nil && found(operand{value: number}, rest)
	}
	for _, production := range n.Productions {
		if production.mayMatch(text) && d.follow(production, 0, nil, text, found) {
			return true
		}
	}
	return false
}

// mayMatch is a quick test that text has each literal piece somewhere.
func (p *Production) mayMatch(text string) bool {
	for _, piece := range p.Syntax {
		if !strings.Contains(text, piece.Text) {
			return false
		}
	}
	return true
}

// follow matches the pieces of a production from piece number next on.
func (d *Description) follow(p *Production, next int, holes []operand, text string, found func(operand, string) bool) bool {
	for ; next < len(p.Syntax); next++ {
		piece := p.Syntax[next]
		if piece.Hole != nil {
			after := next + 1
			return d.derive(piece.Hole, text, func(o operand, rest string) bool {
				return d.follow(p, after, append(holes, o), rest, found)
			})
		}
		var ok bool
		if text, ok = strings.CutPrefix(asm.TrimBlanks(text), piece.Text); !ok {
			return false
		}
	}
	fill := func(leaf *rtl.Expr) *rtl.Expr {
		if leaf.Op == rtl.Hole {
			return holes[leaf.Value].value
		}
		return leaf
	}
	o := operand{value: p.Value.Replace(fill), indexed: p.Indexed}
	for _, hole := range holes {
		o.effects, o.indexed = slices.Concat(o.effects, hole.effects), o.indexed || hole.indexed
	}
	for _, t := range p.Transfers {
		o.effects = append(o.effects, rtl.Transfer{Dst: t.Dst.Replace(fill), Src: t.Src.Replace(fill)})
	}
	return p.admits(fill) && found(o, text)
}

// admits reports whether the guard holds once fill has replaced the holes.
func (m *Meaning) admits(fill func(*rtl.Expr) *rtl.Expr) bool {
	if m.Guard == nil {
		return true
	}
	guard := m.Guard.Replace(fill)
	return guard.Op == rtl.Const && guard.Value == 1
}
