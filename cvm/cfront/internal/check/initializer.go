package check

import (
	"modernc.org/cc/v4"

	"github.com/peep/peep/cvm/cfront/internal/ctype"
	"github.com/peep/peep/cvm/cfront/internal/tree"
)

// slot is a part of the object being initialized.
type slot struct {
	t      *ctype.Type
	offset int          // for a bit-field, that of its record
	field  *ctype.Field // set for a bit-field
}

// entry is the initial value of a slot: an expression, a string, or with
// neither, zero.
type entry struct {
	slot
	at    cc.Node
	value *tree.Expr
	text  *text
}

// initialization flattens an initializer into entries.
type initialization struct {
	*checker
	entries []entry
	end     int // of the furthest slot so far, in bytes
}

// flatten returns the entries of an object's initializer, and gives an array
// the length that it lacks.
func (c *checker) flatten(object *tree.Object, at cc.Node, n *cc.Initializer) []entry {
	t := object.Type
	if t.Kind != ctype.Array {
		c.needComplete(at, object)
	}
	in := &initialization{checker: c}
	length := 0
	switch whole := (slot{t: t}); {
	case n.Case == cc.InitializerInitList:
		length = in.list(whole, n.InitializerList)
	case in.takesString(t, n.AssignmentExpression):
		length = in.string(whole, n.AssignmentExpression)
	case t.Kind == ctype.Array:
		c.fail(n, "the initial value of an array must be a list in braces")
	default:
		in.scalar(whole, n.AssignmentExpression, c.value(n.AssignmentExpression))
	}
	if !t.IsComplete() {
		object.Type = ctype.ArrayOf(t.Elem, length)
	}
	c.limitSize(at, max(in.end, c.Size(object.Type)))
	return in.entries
}

func (in *initialization) add(e entry) {
	in.entries, in.end = append(in.entries, e), max(in.end, e.offset+in.Size(e.t))
}

// scalar initializes a slot with one expression, which may be a whole struct.
func (in *initialization) scalar(s slot, at cc.Node, value *tree.Expr) {
	in.add(entry{slot: s, at: at, value: in.assignable(at, value, s.t, func() string { return "what is being initialized" })})
}

func (in *initialization) takesString(t *ctype.Type, n cc.ExpressionNode) bool {
	literal := asString(n)
	if literal == nil || t.Kind != ctype.Array || !t.Elem.IsInteger() {
		return false
	}
	if literal.Case == cc.PrimaryExpressionLString {
		return in.Size(t.Elem) == in.Model.IntSize
	}
	return in.Size(t.Elem) == 1
}

// string initializes an array with a string, and returns the array's length.
func (in *initialization) string(s slot, n cc.ExpressionNode) int {
	text := in.text(asString(n))
	if s.t.Len == ctype.Unsized {
		s.t = ctype.ArrayOf(s.t.Elem, len(text.units)+1)
	}
	if len(text.units) > s.t.Len {
		in.fail(n, "the string has %d characters, but the array holds %d", len(text.units), s.t.Len)
	}
	in.add(entry{slot: s, at: n, text: &text})
	return s.t.Len
}

// cursor is a path to the slot that the next value goes to. Its first level is
// what the innermost braces stand for, and the rest have had theirs left out.
type cursor []level

type level struct {
	slot
	index int
}

func (l *level) exhausted() bool {
	switch l.t.Kind {
	case ctype.Array:
		return l.t.Len != ctype.Unsized && l.index >= l.t.Len
	case ctype.Struct:
		return l.index >= len(l.t.Record.Fields)
	}
	return l.index > 0
}

func (l *level) advance() {
	if l.index++; l.t.Kind == ctype.Struct && l.t.Record.IsUnion {
		l.index = len(l.t.Record.Fields)
	}
}

func (path cursor) top() *level { return &path[len(path)-1] }

// current returns the slot that a level has got to.
func (in *initialization) current(l *level) slot {
	switch l.t.Kind {
	case ctype.Array:
		return slot{t: l.t.Elem, offset: l.offset + l.index*in.Size(l.t.Elem)}
	case ctype.Struct:
		field := l.t.Record.Fields[l.index]
		if field.IsBits {
			return slot{field.Type, l.offset, field}
		}
		return slot{t: field.Type, offset: l.offset + field.Offset}
	}
	return l.slot
}

// settle leaves the levels that are full.
func (in *initialization) settle(path cursor, at cc.Node) cursor {
	for path.top().exhausted() {
		if len(path) == 1 {
			in.fail(at, "too many initial values for %s", path[0].t)
		}
		path = path[:len(path)-1]
		path.top().advance()
	}
	return path
}

// list = "{" [ item { "," item } [ "," ] ] "}"
//
// It returns the number of elements that it reaches.
func (in *initialization) list(s slot, items *cc.InitializerList) (length int) {
	if s.t.IsComplete() && s.field == nil && s.offset < in.end { // braces start a slot afresh
		in.add(entry{slot: s})
	}
	if items != nil && items.InitializerList == nil && items.Designation == nil && in.takesString(s.t, items.Initializer.AssignmentExpression) {
		return in.string(s, items.Initializer.AssignmentExpression)
	}
	path := cursor{{slot: s}}
	for ; items != nil; items = items.InitializerList {
		copies := 0
		if items.Designation != nil {
			path, copies = in.designate(path[:1], items.Designation.DesignatorList)
		}
		ranged, first := len(path)-1, len(in.entries)
		if path = in.item(path, items.Initializer); copies != 0 {
			in.repeat(&path[ranged], first, copies, items)
		}
		length = max(length, path[0].index+1)
		path.top().advance()
	}
	return length
}

// item = list | assignment
func (in *initialization) item(path cursor, n *cc.Initializer) cursor {
	path = in.settle(path, n)
	if n.Case == cc.InitializerInitList {
		in.list(in.current(path.top()), n.InitializerList)
		return path
	}
	value := in.value(n.AssignmentExpression)
	for {
		switch s := in.current(path.top()); {
		case in.takesString(s.t, n.AssignmentExpression):
			in.string(s, n.AssignmentExpression)
			return path
		case !s.t.IsAggregate() || s.t.Kind == ctype.Struct && s.t.Record == value.Type.Record:
			in.scalar(s, n.AssignmentExpression, value)
			return path
		case in.Size(s.t) == 0 && s.t.IsComplete():
			in.fail(n, "%s has no room for an initial value", s.t)
		default:
			path = in.settle(append(path, level{slot: s}), n)
		}
	}
}

// designation = { "." name | "[" constant [ "..." constant ] "]" } "="
//
// It also returns how many more elements a final range has.
func (in *initialization) designate(path cursor, list *cc.DesignatorList) (_ cursor, copies int) {
	for ; ; list = list.DesignatorList {
		n, t := list.Designator, path.top().t
		switch isIndex := n.Case == cc.DesignatorIndex || n.Case == cc.DesignatorIndex2; {
		case copies > 0:
			in.unsupported(n, "a designator after a range")
		case isIndex && t.Kind == ctype.Array:
			path.top().index = in.index(t, n.ConstantExpression)
			if n.Case == cc.DesignatorIndex2 {
				copies = in.index(t, n.ConstantExpression2) - path.top().index
			}
		case n.Case == cc.DesignatorField && t.Kind == ctype.Struct:
			for i, index := range in.memberPath(t.Record, &n.Token2) {
				if i > 0 {
					path = append(path, level{slot: in.current(path.top())})
				}
				path.top().index = index
			}
		default:
			in.fail(n, "this designator names no part of %s", t)
		}
		if list.DesignatorList == nil {
			return path, copies
		}
		path = append(path, level{slot: in.current(path.top())})
	}
}

func (in *initialization) index(array *ctype.Type, n cc.ExpressionNode) int {
	index := in.integerConstant(n, "an index in an initializer")
	if index < 0 || index > int64(in.MaxSize()) || array.IsComplete() && index >= int64(array.Len) {
		in.fail(n, "index %d is outside %s", index, array)
	}
	return int(index)
}

// repeat copies the entries from first on to the rest of a range of elements.
func (in *initialization) repeat(array *level, first, copies int, at cc.Node) {
	const maxEntries = 1 << 20
	model := in.entries[first:]
	if copies < 0 || len(in.entries)+copies*max(len(model), 1) > maxEntries {
		in.fail(at, "a range of indexes must give 1 to %d values", maxEntries)
	}
	for i := 1; i <= copies; i++ {
		for _, e := range model {
			if e.value != nil && e.value.Changes {
				in.unsupported(e.at, "a side effect in the value for a range")
			}
			e.offset += i * in.Size(array.t.Elem)
			in.add(e)
		}
		array.index++
	}
}
