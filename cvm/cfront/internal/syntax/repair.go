package syntax

import "strings"

// Placeholder is an enumeration constant that is to be ignored. The library takes
// a name after a comma in an enum for a type, if an outer scope has such a
// typedef. So it is first shown a constant of that name, in the value of this one.
const Placeholder = "__peep_placeholder"

// repair mends the text at which the library has refused valid C, if it knows how.
func (u *Unit) repair(err error) bool {
	pos, message, _ := firstComplaint(err)
	f := u.byPath[pos.File]
	offset, ok := f.offset(pos)
	if !ok || message != "unexpected identifier, expected '}'" {
		return false
	}
	before, after := f.code[:offset], f.code[offset:]
	name := wordAt(after)
	if !strings.HasSuffix(strings.TrimRight(before, " \n"), ",") || name == Placeholder {
		return false
	}
	f.setCode(before + Placeholder + " = sizeof(enum { " + name + " }), " + after)
	return true
}
