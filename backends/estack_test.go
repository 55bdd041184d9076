package backends

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/peep/peep/cvm"
)

// shuffler writes a random function that moves values about the E-stack, across
// calls and joins, and works out what it prints.
type shuffler struct {
	*rand.Rand
	text    strings.Builder
	t       string // of all the values
	stack   []int8 // their low bytes
	printed []byte
	labels  int
}

func (s *shuffler) emit(format string, args ...any) {
	fmt.Fprintf(&s.text, strings.ReplaceAll(format, " T", " "+s.t)+"\n", args...)
}

func (s *shuffler) push() {
	s.stack = append(s.stack, int8(s.IntN(100)))
	s.emit("CON T %d", s.stack[len(s.stack)-1])
}

func (s *shuffler) print() {
	s.emit("VCONV T int\nPUSHV int\nADDR ptr putchar\nCALL int 1\nPOP int")
	s.printed = append(s.printed, byte(s.stack[len(s.stack)-1]))
	s.stack = s.stack[:len(s.stack)-1]
}

// block writes code that leaves depth values on the stack.
func (s *shuffler) block(depth, nesting int) {
	for range s.IntN(12) {
		switch n, choice := len(s.stack), s.IntN(9); {
		case n < 3 || choice < 2:
			s.push()
		case choice == 2:
			s.emit("DUP T")
			s.stack = append(s.stack, s.stack[n-1])
		case choice == 3:
			s.emit("SWAP T")
			slices.Reverse(s.stack[n-2:])
		case choice == 4:
			s.emit("ROTATE T")
			s.stack = append(s.stack[:n-3], s.stack[n-2], s.stack[n-1], s.stack[n-3])
		case choice == 5:
			s.emit("- T")
			s.stack = append(s.stack[:n-2], s.stack[n-2]-s.stack[n-1])
		case choice == 6:
			s.print()
		case nesting > 0:
			s.choose(nesting - 1)
		}
	}
	for len(s.stack) < depth {
		s.push()
	}
	for len(s.stack) > depth {
		s.print()
	}
}

// choose writes two arms, of which one runs.
func (s *shuffler) choose(nesting int) {
	s.labels += 2
	second, end, taken := s.labels, s.labels+1, s.IntN(2)
	before, printed, depth := s.stack, s.printed, len(s.stack)+s.IntN(3)-1
	var after []int8
	var output []byte
	s.emit("CON int %d\nCON int 0\nJNE int L%d", taken, second)
	for arm, ending := range []string{fmt.Sprintf("GOTO L%d\nLABEL L%d", end, second), fmt.Sprint("LABEL L", end)} {
		s.stack, s.printed = slices.Clone(before), slices.Clone(printed)
		s.block(depth, nesting)
		s.emit("%s", ending)
		if arm == taken {
			after, output = s.stack, s.printed
		}
	}
	s.stack, s.printed = after, output
}

func TestTheEStackAtAnyDepth(t *testing.T) {
	forEachTarget(t, func(t *testing.T, target *Target) {
		for seed := range 15 {
			s := &shuffler{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), t: []string{"int", "long", "double"}[seed%3]}
			s.emit("DCL void putchar extern\nFUNC int main global\nEPDEF")
			s.block(seed%14, 0)
			s.block(3, 3)
			s.block(0, 2)
			s.emit("CON int 0\nRET int\nEFUNC")
			program, err := cvm.Parse("t.cvm", s.text.String(), target.Model())
			if err != nil {
				t.Fatal(err)
			}
			naive := expanded(t, target, program)
			for _, text := range []string{naive, optimize(t, target, naive)} {
				if got := output(t, target, text); got != string(s.printed) {
					t.Fatalf("seed %d prints %q, want %q\n%s\n%s", seed, got, s.printed, &s.text, text)
				}
			}
		}
	})
}
