package check

import (
	"math/bits"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/cfront/internal/ctype"
	"github.com/peep/peep/cvm/cfront/internal/tree"
	"github.com/peep/peep/cvm/internal/arith"
)

func commutes(op cvm.Op) bool {
	return op == cvm.Add || op == cvm.Mul || op == cvm.And || op == cvm.Or || op == cvm.Xor
}

// goesSecond reports whether x is better evaluated after y: a constant belongs
// on the right, and a value that waits during a call must be saved.
func goesSecond(x, y *tree.Expr) bool {
	return x.Kind == tree.Const && y.Kind != tree.Const || y.Calls && !x.Changes
}

// arithmetic returns x op y, which has the type of x. So has y, unless it is a
// shift count or the bytes to add to a pointer.
func (c *checker) arithmetic(op cvm.Op, x, y *tree.Expr) *tree.Expr {
	t := x.Type
	if x.Kind == tree.Const && y.Kind == tree.Const {
		if value, ok := arith.Binary(c.Model, op, t.Machine(), x.Bits, y.Bits); ok {
			return &tree.Expr{Type: t, Bits: value}
		}
	}
	if commutes(op) && t.Kind != ctype.Pointer && goesSecond(x, y) {
		x, y = y, x
	}
	if y.Kind == tree.Const && !t.IsFloat() {
		if simpler := c.byConstant(op, x, y); simpler != nil {
			return simpler
		}
	}
	e := node(tree.Binary, t, x, y)
	e.Op = op
	return e
}

// byConstant returns a simpler form of x op k on integers or pointers, or nil.
func (c *checker) byConstant(op cvm.Op, x, k *tree.Expr) *tree.Expr {
	t, scales := x.Type, op == cvm.Mul || op == cvm.Div
	switch isPower := bits.OnesCount64(k.Bits) == 1; {
	case k.Bits == 1 && scales, k.Bits == 0 && !scales && op != cvm.Mod && op != cvm.And:
		return x
	case op == cvm.Div && isPower && !t.IsSigned():
		return c.arithmetic(cvm.Shr, x, c.integer(intType, int64(bits.TrailingZeros64(k.Bits))))
	case op == cvm.Mod && isPower && !t.IsSigned():
		return c.arithmetic(cvm.And, x, c.integer(t, int64(k.Bits-1)))
	case op > cvm.Sub || x.Kind != tree.Binary || x.Op > cvm.Sub || x.Y.Kind != tree.Const:
		return nil
	}
	// (a + j) + k is a + (j + k), and likewise with minus signs.
	total := int64(k.Bits) + int64(x.Y.Bits)
	if op != x.Op {
		total = int64(k.Bits) - int64(x.Y.Bits)
	}
	return c.arithmetic(op, retype(x.X, t), c.integer(k.Type, total))
}

var mirrored = map[cvm.Op]cvm.Op{
	cvm.JEQ: cvm.JEQ, cvm.JNE: cvm.JNE, cvm.JLT: cvm.JGT, cvm.JGT: cvm.JLT, cvm.JLE: cvm.JGE, cvm.JGE: cvm.JLE,
}

// compare returns the condition x op y, where both have one type.
func (c *checker) compare(op cvm.Op, x, y *tree.Expr) *tree.Expr {
	if x.Kind == tree.Const && y.Kind == tree.Const {
		return truth(arith.Compare(c.Model, op, x.Type.Machine(), x.Bits, y.Bits))
	}
	if goesSecond(x, y) {
		op, x, y = mirrored[op], y, x
	}
	if x.IsCondition() && y.Kind == tree.Const && y.Bits == 0 {
		switch op {
		case cvm.JNE:
			return retype(x, intType)
		case cvm.JEQ:
			return not(x)
		}
	}
	// What was only widened is compared as it is, as in the paper's figure 1.
	if narrow := c.unwidened(x); narrow != x {
		switch other := c.unwidened(y); {
		case other.Type.Machine() == narrow.Type.Machine():
			x, y = narrow, other
		case y.Kind == tree.Const && c.integer(narrow.Type, int64(y.Bits)).Bits == y.Bits:
			x, y = narrow, retype(y, narrow.Type)
		}
	}
	e := node(tree.Compare, intType, x, y)
	e.Op = op
	return e
}

// unwidened strips a conversion that keeps the value of every integer.
func (c *checker) unwidened(e *tree.Expr) *tree.Expr {
	if e.Kind == tree.Convert && e.Type.IsInteger() && e.X.Type.IsInteger() &&
		c.Size(e.X.Type) < c.Size(e.Type) && (e.Type.IsSigned() || !e.X.Type.IsSigned()) {
		return e.X
	}
	return e
}

// nonzero returns the condition that a scalar is not zero.
func (c *checker) nonzero(e *tree.Expr) *tree.Expr {
	if base, _ := e.Split(); base.Kind == tree.Address {
		return truth(true)
	}
	return c.compare(cvm.JNE, e, &tree.Expr{Type: e.Type})
}
