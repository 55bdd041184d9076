package peephole

import (
	"cmp"
	"sort"
)

// versions is a value that changes with time.
type versions[T any] struct {
	now  T
	past []version[T]
}

type version[T any] struct {
	until int
	value T
}

func (v *versions[T]) at(time int) T {
	if i := sort.Search(len(v.past), func(i int) bool { return v.past[i].until > time }); i < len(v.past) {
		return v.past[i].value
	}
	return v.now
}

// edit returns the value that holds from time on.
func (v *versions[T]) edit(time int) *T {
	if n := len(v.past); n == 0 || v.past[n-1].until < time {
		v.past = append(v.past, version[T]{time, v.now})
	}
	return &v.now
}

// statement is a line, or a piece of one of copt's.
type statement struct {
	versions[onward]
	line       *Line
	effects    *Effects
	prev       *statement // now
	born, died int32      // died is 0 while it is in the program
	endsLine   bool
	inComment  bool // a /* is open after it
	inTable    bool // it is a computed jump, or no instruction parts it from one
}

// change is edit, but keeps nothing from before the statement was made.
func (s *statement) change(time int) *onward {
	if int(s.born) == time {
		return &s.now
	}
	return s.edit(time)
}

type onward struct {
	next *statement
	live Cells // at least the cells that are live before the statement
}

// junction is where jumps meet a label.
type junction struct {
	versions[arrival]
	users    []*statement // all that ever mentioned it
	taken    bool
	repeated bool // the label has been defined twice
}

type arrival struct {
	label *statement // nil if there is not exactly one
	live  Cells
}

// junctionOf returns where a statement may jump, or nil.
func (h *History) junctionOf(s *statement) *junction {
	switch s.effects.Flow {
	case Computed:
		return &h.anywhere
	case Branch, Jump:
		return cmp.Or(h.junctions[s.effects.Target], &h.outside)
	}
	return nil
}

// needs returns the cells that are live before s, by what is live after it.
func (h *History) needs(s *statement) (cells Cells) {
	if s.effects.fallsThrough() {
		cells = s.now.next.now.live
	}
	if j := h.junctionOf(s); j != nil {
		cells = cells.Union(j.now.live)
	}
	return cells.Without(s.effects.Writes).Union(s.effects.mayRead())
}

// widen makes cells live before a statement, and back along every path to it.
// Nothing narrows the sets, so all the widening of a sweep takes linear time.
func (h *History) widen(s *statement, cells Cells) {
	type news struct {
		*statement
		cells Cells
	}
	work := append(make([]news, 0, 8), news{s, cells})
	arrive := func(j *junction, cells Cells) {
		if cells = cells.Without(j.now.live); cells == (Cells{}) {
			return
		}
		j.edit(h.time).live = j.now.live.Union(cells)
		for _, user := range j.users {
			if user.died == 0 && h.junctionOf(user) == j {
				work = append(work, news{user, cells.Without(user.effects.Writes)})
			}
		}
	}
	for len(work) > 0 {
		s, cells = work[len(work)-1].statement, work[len(work)-1].cells
		work = work[:len(work)-1]
		if cells = cells.Without(s.now.live); cells == (Cells{}) || s == h.head {
			continue
		}
		s.change(h.time).live = s.now.live.Union(cells)
		if s.prev.effects.fallsThrough() {
			work = append(work, news{s.prev, cells.Without(s.prev.effects.Writes)})
		}
		if s.line.Kind == Label {
			j := h.junctions[s.line.labelName()]
			if arrive(j, cells); j.taken {
				arrive(&h.anywhere, cells)
			}
		}
	}
}
