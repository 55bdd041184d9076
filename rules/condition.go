package rules

import "iter"

// ConditionKind tells what a node of a condition is.
type ConditionKind uint8

// The kinds of condition.
const (
	Call      ConditionKind = iota // of a Builtin or a Set, with Args
	Equal                          // of two Args
	Unequal                        // of two Args
	Not                            // of one of Operands
	And                            // of Operands, left to right
	Or                             // of Operands, left to right
	Directive                      // one of copt's, or an escape of Lamb's, with its Test
)

// Condition is a test on the bindings, which may bind further variables.
type Condition struct {
	Kind     ConditionKind
	Text     string // as written
	Operands []*Condition
	Args     []Template
	Builtin  *Builtin
	Set      *Set

	Test    func(*Bindings) (bool, error) // an error stops the run
	Because string                        // why Test is false, if the bindings do not show that

	name    string
	offset  int   // in the file
	offsets []int // of each argument
}

// Calls yields the calls and comparisons in c, which may be nil.
func (c *Condition) Calls() iter.Seq[*Condition] {
	return func(yield func(*Condition) bool) { c.walk(yield) }
}

func (c *Condition) walk(yield func(*Condition) bool) bool {
	if c == nil {
		return true
	}
	if c.Operands == nil {
		return yield(c)
	}
	for _, operand := range c.Operands {
		if !operand.walk(yield) {
			return false
		}
	}
	return true
}

// Set is a translation set: a table whose first column is the key.
type Set struct {
	Name string
	Rows [][]string // all of one width

	byKey  map[string][]string
	source string
}

// Row returns the row whose first column is key.
func (s *Set) Row(key string) ([]string, bool) {
	row, ok := s.byKey[key]
	return row, ok
}
