package libc

import "github.com/peep/peep/cvm"

func sortFunctions() []Function {
	return []Function{{"qsort", cvm.Void, qsort}, {"bsearch", cvm.Ptr, bsearch}}
}

// qsort is a merge sort, as in glibc, so equal elements keep their order and the
// comparisons are the same ones.
func qsort(c call) uint64 {
	base, count, size, compare := c.pointer(), c.size(), c.size(), c.pointer()
	if count > 1 && size > 0 {
		s := sorter{c, size, compare, make([]byte, len(c.bytes(base, product(count, size))))}
		s.sort(base, count)
	}
	return 0
}

type sorter struct {
	call
	width, compare uint64
	scratch        []byte
}

func (s *sorter) sort(base, count uint64) {
	if count < 2 {
		return
	}
	middle, end := base+count/2*s.width, base+count*s.width
	s.sort(base, count/2)
	s.sort(middle, count-count/2)

	merged, left, right := s.scratch[:0], base, middle
	for left < middle && right < end {
		from := &right
		if s.invoke(s.compare, left, right) <= 0 {
			from = &left
		}
		merged = append(merged, s.bytes(*from, s.width)...)
		*from += s.width
	}
	// What remains on the right is in its place already.
	copy(s.bytes(base, end-base), append(merged, s.bytes(left, middle-left)...))
}

func bsearch(c call) uint64 {
	key, base, count, size, compare := c.pointer(), c.pointer(), c.size(), c.size(), c.pointer()
	for low, high := uint64(0), count; low < high; {
		middle := low + (high-low)/2
		switch order := c.invoke(compare, key, base+middle*size); {
		case order < 0:
			high = middle
		case order > 0:
			low = middle + 1
		default:
			return base + middle*size
		}
	}
	return 0
}
