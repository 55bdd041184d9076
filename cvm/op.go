package cvm

// Op is an operator. Each comment gives the fields of Instruction that it uses
// and its effect on the E-stack, whose top is on the right. T is the
// instruction's Type.
//
// A wide type is Int or a later scalar type. Only wide values are computed
// with or passed; narrow ones (Char to UShort) are loaded, stored, moved,
// compared, converted and returned.
type Op uint8

// The operators, after appendix I of Davidson and Whalley 1988.
const (
	// Arithmetic, on wide types. Integers wrap round and division truncates.
	// Ptr counts as an unsigned integer. Mod to Xor, and Com, are not floating.

	Add Op = iota // a b → a+b
	Sub           // a b → a-b
	Mul           // a b → a*b
	Div           // a b → a/b
	Mod           // a b → a%b
	Shl           // a n → a<<n; n is an Int, whatever T is
	Shr           // a n → a>>n; n is an Int; arithmetic if T is signed
	And           // a b → a&b
	Or            // a b → a|b
	Xor           // a b → a^b
	Neg           // a → -a
	Com           // a → ~a

	// Bit-fields, in a wide integer: Width bits, the lowest of which is bit
	// Offset, counted from the least significant bit on every model.

	Fld  // word → the field, sign-extended if T is signed
	IFld // v word → word with the field replaced by the low bits of v

	PConv // p → p; marks a cast between pointer types and needs no code
	VConv // v → v converted from type From to T; any two scalar types

	Con    // → Int, or Float if T is floating
	Addr   // → the address of Name, whose class is Class; T is Ptr
	Load   // addr → the T at addr; written "@"
	Store  // v addr → ; stores the T v; written "="
	Dup    // v → v v
	Pop    // v →
	Swap   // a b → b a; T is the type of b, and a has any type
	Rotate // a b c → b c a; T is the type of c, and a and b have any types
	StAsg  // src dst → ; copies a Block of the given Shape; src may equal dst

	// Call calls fn with the last Args arguments passed, and removes them from
	// the C-stack. Variadic is set if fn is variadic or has no prototype.
	// Values below fn on the E-stack survive.
	//
	//	fn → result   if T is scalar
	//	fn →          if T is Void
	//	dst fn →      if T is Block; the result, of the given Shape, is put at dst
	Call
	// Switch pops v, an Int or UInt and the only value on the E-stack. It jumps
	// to Cases[v-Int] if there is such an element, and otherwise to Label.
	Switch
	Goto // jumps to Label

	// Conditional jumps, on any scalar type: a b → ; jump to Label if a stands
	// so to b. If either is a NaN, only JNE jumps.

	JEQ
	JNE
	JLT
	JLE
	JGT
	JGE

	// Ret returns, leaving the E-stack empty and no argument waiting.
	//
	//	v →      if T is scalar
	//	→        if T is Void, which any function may use
	//	addr →   if T is Block; returns a copy of the Shape at addr
	Ret

	// Arguments go to the C-stack from right to left. Whole calls, jumps and
	// labels may come between the arguments of one call, and the E-stack may
	// hold other values meanwhile.

	PushA   // addr → ; passes a Ptr
	PushV   // v → ; passes a wide T
	StArg   // addr → ; passes a copy of the Block of the given Shape at addr
	VaStart // addr → ; points the va_list at addr to the first unnamed argument

	// Func begins function Name, of Class Global or Static, which returns T (of
	// the given Shape if a Block) and may be Variadic. There follow a Dcl for
	// each parameter from left to right, a Dcl for each local, EPDef, the body
	// and EFunc. Functions lie in the Text segment.
	Func
	EPDef // ends the declarations of a function
	EFunc // ends a function; control never reaches it
	// Dcl declares Name, of type T and the given Class. Shape has its size and
	// alignment, for a scalar too.
	//
	// A narrow Param has its own type although its argument was widened: see
	// Model.SlotOffset. A Global or Static lies outside functions. In the Data
	// segment the DCs that follow fill it exactly; in BSS it is zero. An Extern,
	// also outside functions, is a function or object that the program uses and
	// does not define; its T is Void.
	Dcl
	// DC initializes the next bytes of an object:
	//
	//	T is Block               Shape.Size zero bytes
	//	Text is not empty        those bytes, with no terminator added; T is Char
	//	Name is not empty        its address plus Int; T is Ptr, and Class is set
	//	otherwise                Int, or Float if T is floating
	DC
	// Label defines Label, a number unique in the program. The E-stack and the
	// waiting arguments are alike on all paths to it. Where control cannot fall
	// in, they are those of an earlier jump to the label, or empty if none is.
	Label
	Seg      // switches to Segment; a program starts in Text
	BgnStmt  // begins the code of a statement on C line Int
	File     // names the source file, Text
	UseModel // names the data model, Name; if present, it comes first
)

var opNames = [...]string{
	Add: "+", Sub: "-", Mul: "*", Div: "/", Mod: "%", Shl: "<<", Shr: ">>",
	And: "&", Or: "|", Xor: "^", Neg: "NEG", Com: "~", Fld: "FLD", IFld: "IFLD",
	PConv: "PCONV", VConv: "VCONV", Con: "CON", Addr: "ADDR", Load: "@", Store: "=",
	Dup: "DUP", Pop: "POP", Swap: "SWAP", Rotate: "ROTATE", StAsg: "STASG",
	Call: "CALL", Switch: "SWITCH", Goto: "GOTO",
	JEQ: "JEQ", JNE: "JNE", JLT: "JLT", JLE: "JLE", JGT: "JGT", JGE: "JGE", Ret: "RET",
	PushA: "PUSHA", PushV: "PUSHV", StArg: "STARG", VaStart: "VASTART",
	Func: "FUNC", EPDef: "EPDEF", EFunc: "EFUNC", Dcl: "DCL", DC: "DC", Label: "LABEL",
	Seg: "SEG", BgnStmt: "BGNSTMT", File: "FILE", UseModel: "MODEL",
}

func (op Op) String() string { return opNames[op] }

// IsBranch reports whether op is a conditional jump.
func (op Op) IsBranch() bool { return JEQ <= op && op <= JGE }
