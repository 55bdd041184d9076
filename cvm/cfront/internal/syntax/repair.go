package syntax

import "strings"

// The library takes a name after a comma in an enum for a type, if an outer
// scope has such a typedef. It is shown an enumeration constant of that name
// first, inside the value of a constant called Placeholder, which is to be ignored.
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
