package peephole

import (
	"hash/maphash"
	"iter"
)

// maxCommentRun is how many comment lines in a row a match can span. Without a
// bound, rules that delete everything between comments would take quadratic time.
const maxCommentRun = 1000

// node is a link of the list.
type node struct {
	line       *Line
	prev, next *node

	// digest sums up the lines from this one outward, away from the cursor, so
	// that two nodes identify the whole state of the list.
	digest uint64
	input  int // the index in the pass's input of the line that it stands in for
}

// list is the doubly linked list of emitted lines, with its cursor.
type list struct {
	head     node  // stands before the first line
	cursor   *node // head, if the cursor is on no line
	position int   // how many lines there are up to and including the cursor
}

func newList() *list {
	l := &list{}
	l.cursor = &l.head
	return l
}

// insert links a line in after the cursor.
func (l *list) insert(line *Line, input int) {
	n := &node{line: line, prev: l.cursor, next: l.cursor.next, input: input}
	if n.next != nil {
		n.next.prev = n
	}
	l.cursor.next = n
	n.sumUp(n.next)
}

// remove unlinks the line at the cursor, which moves back.
func (l *list) remove() {
	n := l.cursor
	n.prev.next = n.next
	if n.next != nil {
		n.next.prev = n.prev
	}
	l.cursor = n.prev
	l.position--
}

// moveTo puts the cursor on the line at position, counted from 1.
func (l *list) moveTo(position int) {
	for ; l.position < position; l.position++ {
		l.cursor = l.cursor.next
		l.cursor.sumUp(l.cursor.prev)
	}
	for ; l.position > position; l.position-- {
		l.cursor.sumUp(l.cursor.next)
		l.cursor = l.cursor.prev
	}
}

// all yields the lines in order.
func (l *list) all() iter.Seq[*Line] {
	return func(yield func(*Line) bool) {
		for n := l.head.next; n != nil; n = n.next {
			if !yield(n.line) {
				return
			}
		}
	}
}

// state identifies the lines and the cursor's place among them.
type state struct{ behind, ahead uint64 }

func (l *list) state() state {
	s := state{behind: l.cursor.digest}
	if l.cursor.next != nil {
		s.ahead = l.cursor.next.digest
	}
	return s
}

var digestSeed = maphash.MakeSeed()

func (n *node) sumUp(outer *node) {
	n.digest = maphash.String(digestSeed, n.line.Text)
	if outer != nil {
		n.digest = maphash.Comparable(digestSeed, state{outer.digest, n.digest})
	}
}

// before returns the nearest earlier node that is not a comment, and how far
// back it is, or nil.
func (n *node) before() (*node, int) {
	for distance := 1; distance <= maxCommentRun+1; distance++ {
		if n = n.prev; n == nil || n.line == nil {
			break
		}
		if n.line.Kind != Comment {
			return n, distance
		}
	}
	return nil, 0
}
