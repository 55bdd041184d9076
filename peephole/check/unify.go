package check

import "slices"

// unifyAll makes each of a equal to its partner in b.
func (s *store) unifyAll(a, b []term, then func() bool) bool {
	if len(a) == 0 {
		return then()
	}
	return s.unify(a[0], b[0], func() bool { return s.unifyAll(a[1:], b[1:], then) })
}

// unify makes two terms equal. It finds only the solutions that read like
// assembly, in which no two unknowns straddle each other, so it serves to find
// witnesses and proves nothing by failing.
func (s *store) unify(a, b term, then func() bool) bool {
	if s.fuel--; s.fuel < 0 {
		return false
	}
	a, b = s.resolve(a), s.resolve(b)
	for len(a) > 0 && len(b) > 0 && s.sameByte(a[0], b[0]) {
		a, b = a[1:], b[1:]
	}
	startsUnknown := func(t term) bool { return len(t) > 0 && t[0].isUnknown() }
	switch {
	case len(a) == 0 && len(b) == 0:
		return then()
	case !startsUnknown(a):
		return startsUnknown(b) && s.take(b, a, 0, then)
	case !startsUnknown(b):
		return s.take(a, b, 0, then)
	case s.at(a[0]).narrow():
		a, b = b, a // the narrow one should survive
	}
	return s.take(a, b, 1, then) || s.take(b, a, 2, then)
}

// take gives the unknown at the start of a some atoms from the start of b.
func (s *store) take(a, b term, least int, then func() bool) bool {
	u, depth := s.at(a[0]), 0
	for n := 0; n <= len(b); n++ {
		if n >= least && depth == 0 && s.mayFollow(a[1:], b[n:]) && s.mayTake(u, b[:n]) &&
			s.with(a[0], b[:n:n], func() bool { return s.unify(a[1:], b[n:], then) }) {
			return true
		}
		if n == len(b) || b[n] == a[0] || depth == 0 && b[n].in(u.stops) {
			break
		}
		if !s.exact {
			depth = nest(depth, b[n])
		}
	}
	return false
}

// mayFollow reports whether what is left of two terms is worth unifying. An
// operand is not cut just before an unknown, which would make $(fp) of $%1 and %2(fp).
func (s *store) mayFollow(a, b term) bool {
	switch {
	case len(a) == 0:
		return len(b) == 0
	case a[0].isUnknown():
		return true
	case len(b) == 0:
		return false
	case b[0].isUnknown():
		return a[0].isWord()
	}
	return s.sameByte(a[0], b[0])
}

func (s *store) mayTake(u *unknown, t term) bool {
	if x, ok := t.loneUnknown(); ok {
		return !u.narrow() || s.at(x).narrow()
	}
	if !u.line && !u.narrow() && crossesBlank(t) {
		return false
	}
	if slices.ContainsFunc(t, atom.isUnknown) {
		return !u.narrow()
	}
	text, _ := t.known()
	return u.admits(text)
}

// crossesBlank reports whether a term runs from one field of a line into the next,
// other than into a comment.
func crossesBlank(t term) bool {
	afterText, afterBlank := false, false
	for _, a := range t {
		switch {
		case a == ';':
			return false
		case a.in(" \t"):
			afterBlank = afterText
		case afterBlank:
			return true
		default:
			afterText = true
		}
	}
	return afterBlank
}
