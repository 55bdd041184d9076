package libc

import (
	"math"
	"slices"
	"strings"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/libc/internal/numeral"
)

func scanfFunctions() []Function {
	return slices.Concat(
		variadic("scanf", func(c call, rest func(call) call) uint64 {
			return scan(c.standard(stdin), c.format(), rest(c))
		}),
		variadic("fscanf", func(c call, rest func(call) call) uint64 {
			return scan(c.stream(), c.format(), rest(c))
		}),
		variadic("sscanf", func(c call, rest func(call) call) uint64 {
			return scan(&stream{input: c.string(), atEnd: true}, c.format(), rest(c))
		}),
	)
}

// verdict is how a directive of scanf ends.
type verdict int

const (
	matched verdict = iota
	mismatched
	exhausted
)

func verdictOf(ok bool) verdict {
	if ok {
		return matched
	}
	return mismatched
}

// request is a conversion specification of scanf.
type request struct {
	position          int
	discard, allocate bool
	width             int
	length            cvm.Type
	verb              byte
}

func scan(from *stream, f format, c call) uint64 {
	s := scanner{call: c, from: from}
	for f != "" {
		v := s.directive(&f)
		if v == exhausted && s.assigned == 0 {
			return failure
		}
		if v != matched {
			break
		}
	}
	return s.assigned
}

// directive = space | "%" position [ "*" ] [ number ] [ "m" ] length verb | byte
func (s *scanner) directive(f *format) verdict {
	switch b := f.next(); {
	case isSpace(b):
		s.skipSpace()
		return matched
	case b != '%':
		return s.literal(b)
	}
	r := request{position: f.position()}
	for flag := f.take("*'I"); flag != 0; flag = f.take("*'I") {
		r.discard = r.discard || flag == '*'
	}
	r.width, r.allocate, r.length, r.verb = f.number(), f.take("m") != 0, s.length(f), f.next()
	if r.verb == 0 {
		return mismatched
	}
	if strings.IndexByte("cn[", r.verb) < 0 {
		s.skipSpace()
	}
	if r.verb != 'n' && s.peek(s.from) == eof {
		return exhausted
	}
	if r.width == 0 && r.verb == 'c' {
		r.width = 1
	}
	s.begin(r.width)
	return s.convert(r, f)
}

func (s *scanner) literal(b byte) verdict {
	if s.begin(1); s.peek(s.from) == eof {
		return exhausted
	}
	return verdictOf(s.acceptIf(func(next byte) bool { return next == b }))
}

func (s *scanner) convert(r request, f *format) verdict {
	switch r.verb {
	case 'd', 'u':
		return s.integer(r, 10)
	case 'i':
		return s.integer(r, 0)
	case 'o':
		return s.integer(r, 8)
	case 'x', 'X':
		return s.integer(r, 16)
	case 'p':
		if r.length = cvm.Ptr; s.accept("(") {
			return s.assignIf(s.acceptWord("nil)"), r, cvm.Ptr, 0)
		}
		return s.integer(r, 16)
	case 'e', 'E', 'f', 'F', 'g', 'G', 'a', 'A':
		return s.float(r)
	case 'c':
		return s.characters(r, func(byte) bool { return true })
	case 's':
		return s.characters(r, func(b byte) bool { return !isSpace(b) })
	case '[':
		if set, ok := f.scanSet(); ok {
			return s.characters(r, func(b byte) bool { return set[b] })
		}
	case 'n':
		if !r.discard {
			s.store(s.destination(r), r.length, s.count)
		}
		return matched
	case '%':
		return s.literal('%')
	}
	return mismatched
}

// scanSet = [ "^" ] [ "]" ] { byte [ "-" byte ] } "]"
func (f *format) scanSet() (set [256]bool, ok bool) {
	negated := f.take("^") != 0
	end := strings.IndexByte(string(*f)[min(1, len(*f)):], ']') + 1
	if end == 0 {
		return set, false
	}
	members := (*f)[:end]
	*f = (*f)[end+1:]
	for i := range len(members) {
		low, high := members[i], members[i]
		if low == '-' && 0 < i && i < end-1 && members[i-1] <= members[i+1] {
			low, high = members[i-1], members[i+1]
		}
		for b := int(low); b <= int(high); b++ {
			set[b] = true
		}
	}
	for b := range set {
		set[b] = set[b] != negated
	}
	return set, true
}

// integer reads as strtol does, and then cuts the value to its type.
func (s *scanner) integer(r request, base int) verdict {
	s.integerField(base)
	n, length := numeral.ParseInteger(s.field, base)
	size := max(s.model.Size(r.length), s.model.LongSize)
	return s.assignIf(length > 0, r, r.length, s.ranged(n.Clamp(size, r.verb == 'd' || r.verb == 'i')))
}

func (s *scanner) float(r request) verdict {
	t := cvm.Double
	if r.length < cvm.Long {
		t = cvm.Float
	}
	ok := s.floatField()
	v, length, inRange := numeral.ParseFloat(s.field, 8*s.model.Size(t))
	return s.assignIf(ok && length > 0, r, t, s.ranged(math.Float64bits(v), inRange))
}

// characters reads a run of the bytes that belong.
func (s *scanner) characters(r request, belongs func(byte) bool) verdict {
	if !s.acceptAll(belongs) || r.discard {
		return verdictOf(len(s.field) > 0)
	}
	if r.verb != 'c' {
		s.field = append(s.field, 0)
	}
	element := cvm.Char
	if r.length == cvm.Long {
		element = wideChar
	}
	to, step := s.destination(r), uint64(s.model.Size(element))
	if r.allocate {
		block := s.allocate(step * uint64(len(s.field)))
		if s.store(to, cvm.Ptr, block); block == 0 {
			return exhausted
		}
		to = block
	}
	for i, b := range s.field {
		s.store(to+step*uint64(i), element, uint64(b))
	}
	s.assigned++
	return matched
}

func (s *scanner) assignIf(ok bool, r request, t cvm.Type, v uint64) verdict {
	if ok && !r.discard {
		s.store(s.destination(r), t, v)
		s.assigned++
	}
	return verdictOf(ok)
}

func (s *scanner) destination(r request) uint64 {
	if r.position == 0 {
		return s.pointer()
	}
	s.checkPosition(r.position)
	for len(s.numbered) < r.position {
		s.numbered = append(s.numbered, s.pointer())
	}
	return s.numbered[r.position-1]
}
