package check

import (
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/peep/peep/cvm/cfront/internal/ctype"
)

// specifiers is what the start of a declaration says.
type specifiers struct {
	t           *ctype.Type
	storage     *cc.StorageClassSpecifier
	inline      bool
	implicitInt bool

	words      []*cc.TypeSpecifier
	qualifiers ctype.Qualifiers
}

func (s *specifiers) has(class cc.StorageClassSpecifierCase) bool {
	return s.storage != nil && s.storage.Case == class
}

// specifiers = { storage-class | type-specifier | qualifier | "inline" | attributes }
//
// They are alone if no declarator follows.
func (c *checker) specifiers(list *cc.DeclarationSpecifiers, alone bool) specifiers {
	var s specifiers
	for ; list != nil; list = list.DeclarationSpecifiers {
		switch list.Case {
		case cc.DeclarationSpecifiersStorage:
			c.storageClass(&s, list.StorageClassSpecifier)
		case cc.DeclarationSpecifiersTypeSpec:
			s.words = append(s.words, list.TypeSpecifier)
		case cc.DeclarationSpecifiersTypeQual:
			s.qualifiers |= c.qualifier(list.TypeQualifier)
		case cc.DeclarationSpecifiersFunc:
			s.inline = s.inline || list.FunctionSpecifier.Case == cc.FunctionSpecifierInline
		case cc.DeclarationSpecifiersAlignSpec:
			c.unsupported(list, "_Alignas")
		case cc.DeclarationSpecifiersAttr:
			c.attributes(list.AttributeSpecifierList)
		}
	}
	s.t, s.implicitInt = c.baseType(s.words, alone).Qualified(s.qualifiers), len(s.words) == 0
	return s
}

func (c *checker) storageClass(s *specifiers, class *cc.StorageClassSpecifier) {
	if class.Case == cc.StorageClassSpecifierThreadLocal || class.Case == cc.StorageClassSpecifierDeclspec {
		c.unsupported(class, class.Token.SrcStr())
	}
	if s.storage != nil {
		c.fail(class, "a declaration cannot be both %s and %s", s.storage.Token.Src(), class.Token.Src())
	}
	s.storage = class
}

// specifier-qualifiers = { type-specifier | qualifier }
func (c *checker) specifierQualifiers(list *cc.SpecifierQualifierList) *ctype.Type {
	var s specifiers
	for ; list != nil; list = list.SpecifierQualifierList {
		switch list.Case {
		case cc.SpecifierQualifierListTypeSpec:
			s.words = append(s.words, list.TypeSpecifier)
		case cc.SpecifierQualifierListTypeQual:
			s.qualifiers |= c.qualifier(list.TypeQualifier)
		default:
			c.unsupported(list, "_Alignas")
		}
	}
	return c.baseType(s.words, false).Qualified(s.qualifiers)
}

func (c *checker) qualifier(q *cc.TypeQualifier) ctype.Qualifiers {
	switch q.Case {
	case cc.TypeQualifierConst:
		return ctype.Const
	case cc.TypeQualifierVolatile:
		return ctype.Volatile
	case cc.TypeQualifierAtomic:
		c.unsupported(q, "_Atomic")
	case cc.TypeQualifierAttr:
		c.attributes(q.AttributeSpecifierList)
	}
	return 0
}

// meaningfulAttributes change what a program does, so they cannot be ignored.
var meaningfulAttributes = []string{
	"alias", "aligned", "cleanup", "constructor", "destructor", "ifunc", "mode", "ms_abi", "packed",
	"scalar_storage_order", "transparent_union", "vector_size", "weakref",
}

// attributes refuses those that mean something, unless they are allowed. It
// reports whether an allowed one is present.
func (c *checker) attributes(list *cc.AttributeSpecifierList, allowed ...string) (found bool) {
	for ; list != nil; list = list.AttributeSpecifierList {
		for values := list.AttributeSpecifier.AttributeValueList; values != nil; values = values.AttributeValueList {
			switch name := strings.Trim(values.AttributeValue.Token.SrcStr(), "_"); {
			case slices.Contains(allowed, name):
				found = true
			case slices.Contains(meaningfulAttributes, name):
				c.fail(values.AttributeValue, "the attribute %s is not supported here", name)
			}
		}
	}
	return found
}

// The keywords of a basic type are summed, each counting in a digit of its own.
const (
	voidWord = 1 << (4 * iota)
	boolWord
	charWord
	shortWord
	intWord
	longWord
	floatWord
	doubleWord
)

var wordValues = map[cc.TypeSpecifierCase]int64{
	cc.TypeSpecifierVoid: voidWord, cc.TypeSpecifierBool: boolWord, cc.TypeSpecifierChar: charWord,
	cc.TypeSpecifierShort: shortWord, cc.TypeSpecifierInt: intWord, cc.TypeSpecifierLong: longWord,
	cc.TypeSpecifierFloat: floatWord, cc.TypeSpecifierDouble: doubleWord,
}

var basicKinds = map[int64]ctype.Kind{
	voidWord: ctype.Void, boolWord: ctype.Bool, charWord: ctype.Char,
	shortWord: ctype.Short, shortWord + intWord: ctype.Short, 0: ctype.Int, intWord: ctype.Int,
	longWord: ctype.Long, longWord + intWord: ctype.Long, 2 * longWord: ctype.LLong, 2*longWord + intWord: ctype.LLong,
	floatWord: ctype.Float, doubleWord: ctype.Double, longWord + doubleWord: ctype.LongDouble,
}

func (c *checker) baseType(words []*cc.TypeSpecifier, alone bool) *ctype.Type {
	var sum int64
	var sign *cc.TypeSpecifier
	kind := ctype.Int
	for i, word := range words {
		value, valid := wordValues[word.Case]
		switch {
		case word.Case == cc.TypeSpecifierSigned || word.Case == cc.TypeSpecifierUnsigned:
			valid, sign = sign == nil, word
		case valid:
			sum += value
			kind, valid = basicKinds[sum]
		case i == 0:
			t := c.namedType(word, alone)
			if len(words) > 1 {
				c.fail(words[1], "a second type in one declaration; is a ';' missing before it?")
			}
			return t
		case word.Case != cc.TypeSpecifierStructOrUnion && word.Case != cc.TypeSpecifierEnum:
			c.namedType(word, false)
		}
		if !valid || sign != nil && (kind < ctype.Char || kind > ctype.LLong) {
			c.fail(word, "these words do not make a type")
		}
	}
	switch {
	case kind == ctype.LLong && c.Model.LongLongSize == 0:
		c.fail(words[0], "%v", c.NoLongLong())
	case sign != nil && kind == ctype.Char:
		kind = ctype.SChar
	}
	if sign != nil && sign.Case == cc.TypeSpecifierUnsigned {
		kind++
	}
	return ctype.Basic(kind)
}

// named-type = record | enum | typedef-name | "typeof" "(" ( expression | type-name ) ")"
func (c *checker) namedType(word *cc.TypeSpecifier, alone bool) *ctype.Type {
	switch word.Case {
	case cc.TypeSpecifierStructOrUnion:
		return c.record(word.StructOrUnionSpecifier, alone)
	case cc.TypeSpecifierEnum:
		return c.enum(word.EnumSpecifier)
	case cc.TypeSpecifierTypeName:
		sym, _ := c.scope.lookup(word.Token.Src())
		if sym.typedef == nil {
			c.fail(word, "%q does not name a type here", word.Token.Src())
		}
		return sym.typedef
	case cc.TypeSpecifierTypeofExpr:
		return c.expression(word.ExpressionList).Type
	case cc.TypeSpecifierTypeofType:
		return c.typeName(word.TypeName)
	case cc.TypeSpecifierAtomic:
		c.unsupported(word, "_Atomic")
	}
	c.unsupported(word, word.Token.SrcStr())
	return nil
}
