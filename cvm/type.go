package cvm

// Type is the type of a value on the E-stack or in memory.
//
// Two types are interchangeable on the E-stack when they have the same size and
// both or neither are floating, so an int may be used as a uint, or as a ptr
// where the sizes agree, with no conversion between.
type Type uint8

// The types. Char is signed. Block is an array, struct or union: it never lies
// on the E-stack, and the instruction's Shape describes it.
const (
	Void Type = iota
	Char
	UChar
	Short
	UShort
	Int
	UInt
	Long
	ULong
	LLong
	ULLong
	Float
	Double
	Ptr
	Block
)

var typeNames = [...]string{
	"void", "char", "uchar", "short", "ushort", "int", "uint", "long", "ulong",
	"llong", "ullong", "float", "double", "ptr", "block",
}

func (t Type) String() string { return typeNames[t] }

// IsInteger reports whether t is an integer type. Ptr is not one.
func (t Type) IsInteger() bool { return Char <= t && t <= ULLong }

// IsFloat reports whether t is Float or Double.
func (t Type) IsFloat() bool { return t == Float || t == Double }

// IsSigned reports whether t is a signed integer type. Ptr is unsigned.
func (t Type) IsSigned() bool { return t.IsInteger() && (t-Char)%2 == 0 }

// IsScalar reports whether a value of type t can lie on the E-stack.
func (t Type) IsScalar() bool { return t != Void && t != Block }

// Shape is the layout of an object.
type Shape struct {
	Size, Align int
	// Members lists the scalars within a struct or union that is passed or
	// returned, if it has at most SmallBlock bytes. They overlap in a union.
	Members []Member
}

// SmallBlock is the size of the largest block that may travel in registers.
const SmallBlock = 16

// Member is a scalar within a block.
type Member struct {
	Offset int
	Type   Type
}

// Eightbytes classifies a block as System V does: for each eight bytes, Double
// if they travel in a vector register and Long if in an integer register. It
// is empty for a block that travels in memory.
func (s Shape) Eightbytes() []Type {
	if s.Size > SmallBlock || len(s.Members) == 0 {
		return nil
	}
	classes := []Type{Double, Double}[:(s.Size+7)/8]
	for _, member := range s.Members {
		if !member.Type.IsFloat() {
			classes[member.Offset/8] = Long
		}
	}
	return classes
}
