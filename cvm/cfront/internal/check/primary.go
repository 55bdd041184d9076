package check

import (
	"math"

	"modernc.org/cc/v4"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/cfront/internal/ctype"
	"github.com/peep/peep/cvm/cfront/internal/literal"
	"github.com/peep/peep/cvm/cfront/internal/tree"
)

// primary = name | number | character | string | "(" expression ")" | statement-expression | generic
func (c *checker) primary(n *cc.PrimaryExpression) *tree.Expr {
	switch n.Case {
	case cc.PrimaryExpressionIdent:
		return c.name(&n.Token)
	case cc.PrimaryExpressionInt:
		value, t, err := literal.Integer(c.Target, n.Token.SrcStr())
		c.failOn(n, err)
		return c.integer(t, int64(value))
	case cc.PrimaryExpressionFloat:
		value, t, err := literal.Float(n.Token.SrcStr())
		c.failOn(n, err)
		return floating(t, value)
	case cc.PrimaryExpressionChar, cc.PrimaryExpressionLChar:
		value, err := literal.Character(n.Token.SrcStr())
		c.failOn(n, err)
		return c.integer(intType, value)
	case cc.PrimaryExpressionString, cc.PrimaryExpressionLString:
		return variable(c.stringObject(c.text(n)))
	case cc.PrimaryExpressionExpr:
		return c.expression(n.ExpressionList)
	case cc.PrimaryExpressionStmt:
		return c.statementExpression(n)
	}
	return c.generic(n.GenericSelection)
}

func (c *checker) failOn(at cc.Node, err error) {
	if err != nil {
		c.fail(at, "%v", err)
	}
}

func floating(t *ctype.Type, value float64) *tree.Expr {
	return &tree.Expr{Type: t, Bits: math.Float64bits(value)}
}

func (c *checker) name(name *cc.Token) *tree.Expr {
	sym, _ := c.scope.lookup(name.Src())
	switch object := sym.object; {
	case sym.constant != nil:
		return sym.constant
	case sym.typedef != nil:
		c.fail(name, "%q names a type, not a value", name.Src())
	case object == nil || object.Type == nil:
		c.undeclared(name)
	case object.Type.Kind == ctype.Function:
		if l := c.linked[object.Name]; l.use == nil {
			l.use = name
		}
	}
	return variable(sym.object)
}

// text is the value of a string literal, without its terminator.
type text struct {
	units []uint32
	elem  *ctype.Type
}

func (c *checker) text(n *cc.PrimaryExpression) text {
	units, wide, err := literal.Units(n.Token.SrcStr())
	c.failOn(n, err)
	t := text{units, ctype.Basic(ctype.Char)}
	if wide {
		t.elem = intType
	}
	c.limitSize(n, (len(units)+1)*c.Size(t.elem))
	return t
}

// asString returns the string literal that an expression is, or nil.
func asString(n cc.ExpressionNode) *cc.PrimaryExpression {
	switch primary, _ := n.(*cc.PrimaryExpression); {
	case primary == nil:
		return nil
	case primary.Case == cc.PrimaryExpressionExpr:
		return asString(primary.ExpressionList)
	case primary.Case == cc.PrimaryExpressionString || primary.Case == cc.PrimaryExpressionLString:
		return primary
	}
	return nil
}

// data returns the first n units of a string and its terminator, put at an offset.
func (c *checker) data(t text, n, offset int) (data []tree.Datum) {
	if size := c.Size(t.elem); size > 1 {
		for i, unit := range t.units[:min(n, len(t.units))] {
			data = append(data, tree.Datum{Offset: offset + i*size, Type: cvm.Int, Bits: c.integer(intType, int64(unit)).Bits})
		}
		return data
	}
	bytes := make([]byte, len(t.units)+1)
	for i, unit := range t.units {
		bytes[i] = byte(unit)
	}
	if n > 0 {
		data = append(data, tree.Datum{Offset: offset, Type: cvm.Char, Text: string(bytes[:min(n, len(bytes))])})
	}
	return data
}

// stringObject returns the array of a string literal. Equal ones share it.
func (c *checker) stringObject(t text) *tree.Object {
	length := len(t.units) + 1
	object := &tree.Object{
		Name: "str", Type: ctype.ArrayOf(t.elem, length), Class: cvm.Static, Numbered: true,
		Line: c.line, Data: c.data(t, length, 0),
	}
	if t.elem.Kind != ctype.Char {
		return object
	}
	if key := object.Data[0].Text; c.strings[key] == nil {
		c.strings[key] = object
	}
	return c.strings[object.Data[0].Text]
}

// generic = "_Generic" "(" expression { "," ( type-name | "default" ) ":" expression } ")"
func (c *checker) generic(n *cc.GenericSelection) *tree.Expr {
	t := c.operand(n.AssignmentExpression).Type
	var otherwise cc.ExpressionNode
	for list := n.GenericAssociationList; list != nil; list = list.GenericAssociationList {
		switch choice := list.GenericAssociation; {
		case choice.Case == cc.GenericAssociationDefault:
			otherwise = choice.AssignmentExpression
		case ctype.Compatible(c.typeName(choice.TypeName), t):
			return c.expression(choice.AssignmentExpression)
		}
	}
	if otherwise == nil {
		c.fail(n, "_Generic has no choice for %s", t)
	}
	return c.expression(otherwise)
}
