//go:build ignore

package matcher

import (
	"io"
	"strings"

	"github.com/peep/peep/peephole"
)

// Optimize applies the rules to assembly text. Lines that no rule touches come out
// byte for byte. The error tells of rules that loop. It is safe for concurrent use.
func Optimize(text string) (string, error) {
	target, err := loadMachine()
	if err != nil {
		return "", err
	}
	return peephole.Run(text, target)
}

// Optimizer takes a compiler's output a line at a time. It holds the lines until
// Flush, because a condition may ask about later ones, and a rule may rewrite earlier ones.
type Optimizer struct {
	out  io.Writer
	text strings.Builder
}

// NewOptimizer returns one that writes to out.
func NewOptimizer(out io.Writer) *Optimizer { return &Optimizer{out: out} }

// Emit adds a line, with or without its newline.
func (o *Optimizer) Emit(line string) {
	o.text.WriteString(line)
	if !strings.HasSuffix(line, "\n") {
		o.text.WriteByte('\n')
	}
}

// Flush optimizes the lines emitted since the last call, as a file of their own,
// and writes them. If the rules loop it writes nothing.
func (o *Optimizer) Flush() error {
	text, err := Optimize(o.text.String())
	if o.text.Reset(); err == nil {
		_, err = io.WriteString(o.out, text)
	}
	return err
}
