package expand

import (
	"slices"

	"github.com/peep/peep/cvm"
)

// web is a Value with the others that meet it at labels, and so share its home.
type web struct {
	Value
	merged *web
	met    bool // it has been on the stack at a jump or a label
}

func (w *web) root() *web {
	for ; w.merged != nil; w = w.merged {
		if w.merged.merged != nil {
			w.merged = w.merged.merged
		}
	}
	return w
}

// follow notes that w is the address of a Load or a Store.
func (w *web) follow() { w.Followed = w.Followed || w.Deep || w.Shuffled }

// operand is a value, with the type that it has at the moment. Its web is nil if
// there is no such operand.
type operand struct {
	web *web
	t   cvm.Type
}

// entry is an entry of the E-stack. Stacks share their lower parts.
//
// Swap and Rotate only rename. So that two values of one web are never alive
// together, a value that is on the stack at a jump or a label must keep one depth
// all its life, and is copied in the rare case that it would not.
type entry struct {
	operand
	below     *entry
	pinned    bool // it, and all below, have been on the stack at a jump or a label
	displaced bool // its value was pushed at another depth
	lastJump  int  // the time of the latest jump with it on the stack
}

// sink notes that the value, if there is one, is Deep.
func (e *entry) sink() {
	if e != nil {
		e.web.Deep = true
	}
}

// stacks is the state of the CVM at some point of a function.
type stacks struct {
	top       *entry
	arguments *waiting
}

// step is the plan for one instruction.
type step struct {
	copies       []transfer // to be made first
	a, b, result operand

	arguments                   []*Argument
	argumentBytes, waitingBytes int
}

type transfer struct {
	t        cvm.Type
	from, to *web
}

// planner follows the stacks through one function.
type planner struct {
	target *Target
	stacks
	fallsIn bool
	atLabel map[int]stacks

	time      int // counts the moments at which values are made, read and spoiled
	webs      []*web
	entries   []*entry
	spoils    []int
	disturbed int // the latest time at which an argument had to wait
	calls     bool
	step      *step
}

// plan fills in a blank step for each instruction of a function, and returns its values.
func plan(target *Target, code []cvm.Instruction, steps []step) []*Value {
	p := &planner{target: target, fallsIn: true, atLabel: map[int]stacks{}}
	for i := range code {
		p.step = &steps[i]
		p.time++
		if code[i].Op == cvm.Swap && code[i+1].Op == cvm.Store {
			p.swapToStore()
		} else {
			p.follow(&code[i])
		}
		if p.disturbs(&code[i]) {
			p.disturbed = p.time
		}
	}
	return p.values()
}

func (p *planner) follow(in *cvm.Instruction) {
	switch in.Op {
	case cvm.Label:
		if !p.fallsIn {
			p.stacks, p.fallsIn = p.atLabel[in.Label], true
		}
		p.meet(in.Label)
	case cvm.Pop:
		p.pop().web.Shuffled = true
		p.top.sink()
	case cvm.Dup:
		p.noteSpoils(in)
		p.top.web.Shuffled = true
		p.push(p.copied(p.top.operand), false)
	case cvm.Swap:
		b, a := p.lift(), p.lift()
		p.drop(b, a)
	case cvm.Rotate:
		c, b, a := p.lift(), p.lift(), p.lift()
		p.drop(b, c, a)
	case cvm.IFld:
		word := p.lift()
		p.time++ // any copy of the word comes first, and must survive
		p.noteSpoils(in)
		p.top.sink()
		p.step.a, p.step.b, p.step.result = p.pop().operand, word, word
		p.drop(word)
	case cvm.PConv:
	default:
		p.operate(in)
	}
}

// swapToStore plans the Swap that ends an assignment such as *p += x. The value
// goes no further than the Store, so it does not count as Shuffled.
func (p *planner) swapToStore() {
	value, address := p.pop().operand, p.pop().operand
	p.push(value, false)
	p.push(address, true)
}

// operate plans an instruction that pops its operands and pushes any result.
func (p *planner) operate(in *cvm.Instruction) {
	s := p.step
	operands, hasResult := stackEffect(in)
	if operands == 2 {
		s.b = p.pop().operand
	}
	displaced := false
	if operands > 0 {
		s.a, displaced = p.top.operand, p.top.displaced
		p.pop()
	}
	p.noteSpoils(in)
	if p.target.Gentle == nil || !p.target.Gentle(in) {
		p.top.sink()
	}
	switch {
	case in.Op == cvm.Call:
		p.call(in)
		p.calls = true
		p.time++ // the operands are dead by the time that the result comes
	case in.Op == cvm.PushA || in.Op == cvm.PushV || in.Op == cvm.StArg:
		p.pass(in)
	case in.Op == cvm.Goto || in.Op == cvm.Switch || in.Op.IsBranch():
		p.jump(in)
		for _, o := range []operand{s.a, s.b} {
			if o.web != nil && len(s.copies) > 0 { // they are made while it waits
				o.web.Deep = true
			}
		}
	case in.Op == cvm.Load:
		s.a.web.follow()
	case in.Op == cvm.Store:
		s.b.web.follow()
	}
	if in.Op == cvm.Goto || in.Op == cvm.Switch || in.Op == cvm.Ret {
		p.stacks, p.fallsIn = stacks{}, false
	}
	switch class := p.target.Class(in.Type); {
	case !hasResult:
	case operands > 0 && s.a.web.Class == class && in.Op != cvm.Call:
		s.result = operand{s.a.web, in.Type}
		p.push(s.result, displaced)
	default:
		s.result = operand{p.newWeb(class), in.Type}
		p.push(s.result, false)
	}
}

func stackEffect(in *cvm.Instruction) (operands int, hasResult bool) {
	switch op := in.Op; {
	case op <= cvm.Xor:
		return 2, true
	case op == cvm.Neg, op == cvm.Com, op == cvm.Fld, op == cvm.VConv, op == cvm.Load:
		return 1, true
	case op == cvm.Con, op == cvm.Addr:
		return 0, true
	case op == cvm.Store, op == cvm.StAsg, op.IsBranch(), op == cvm.Call && in.Type == cvm.Block:
		return 2, false
	case op == cvm.Call:
		return 1, in.Type != cvm.Void
	case op == cvm.Switch, op >= cvm.PushA && op <= cvm.VaStart, op == cvm.Ret && in.Type != cvm.Void:
		return 1, false
	}
	return 0, false
}

func (p *planner) noteSpoils(in *cvm.Instruction) {
	if p.target.Spoils(in) {
		p.spoils = append(p.spoils, p.time)
	}
}

func (p *planner) newWeb(class *Class) *web {
	w := &web{Value: Value{Class: class, Start: p.time, End: p.time}}
	p.webs = append(p.webs, w)
	return w
}

func (p *planner) push(o operand, displaced bool) {
	if p.top != nil {
		p.top.web.Buried = true
		p.top.below.sink()
	}
	o.web.Shuffled = o.web.Shuffled || displaced
	p.top = &entry{operand: o, below: p.top, displaced: displaced}
	p.entries = append(p.entries, p.top)
}

func (p *planner) pop() *entry {
	top := p.top
	top.web.End, p.top = p.time, top.below
	return top
}

// copied plans a copy of a value, ahead of the current instruction.
func (p *planner) copied(o operand) operand {
	w := p.newWeb(o.web.Class)
	o.web.End = p.time
	p.step.copies = append(p.step.copies, transfer{o.t, o.web, w})
	return operand{w, o.t}
}

// lift pops a value that is to go back at another depth.
func (p *planner) lift() operand {
	o := p.pop().operand
	if o.web.met {
		return p.copied(o)
	}
	return o
}

func (p *planner) drop(operands ...operand) {
	for _, o := range operands {
		p.push(o, true)
	}
}

func (p *planner) jump(in *cvm.Instruction) {
	p.meet(in.Label)
	for _, label := range in.Cases {
		p.meet(label)
	}
}

// meet makes the stack agree with that of every other path to a label.
func (p *planner) meet(label int) {
	for e := p.top; e != nil && !e.pinned; e = e.below {
		if e.displaced {
			e.operand, e.displaced = p.copied(e.operand), false
		}
		e.pinned, e.web.met, e.web.Shuffled = true, true, true
	}
	if p.top != nil {
		p.top.lastJump = p.time
	}
	other, known := p.atLabel[label]
	if !known {
		p.atLabel[label] = p.stacks
		return
	}
	for e, o := p.top, other.top; e != o; e, o = e.below, o.below {
		if a, b := e.web.root(), o.web.root(); a != b {
			if b.Start < a.Start {
				a, b = b, a
			}
			b.merged = a
		}
	}
}

// values returns the roots of the webs, each spanning all of its members.
func (p *planner) values() (values []*Value) {
	for _, e := range slices.Backward(p.entries) {
		e.web.End = max(e.web.End, e.lastJump)
		if e.below != nil {
			e.below.lastJump = max(e.below.lastJump, e.lastJump)
		}
	}
	for _, w := range p.webs {
		w.root().End = max(w.root().End, w.End)
	}
	for _, w := range p.webs {
		if w.merged == nil {
			next, _ := slices.BinarySearch(p.spoils, w.Start+1)
			w.Survives = next < len(p.spoils) && p.spoils[next] < w.End
			w.AmongCalls = p.calls
			values = append(values, &w.Value)
		}
	}
	return values
}
