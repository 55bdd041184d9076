package check

import (
	"modernc.org/cc/v4"

	"github.com/peep/peep/cvm/cfront/internal/ctype"
	"github.com/peep/peep/cvm/cfront/internal/syntax"
	"github.com/peep/peep/cvm/cfront/internal/tree"
)

// findTag returns the meaning of a tag, which may be absent, and declares it if
// it has none. A definition looks only in the innermost scope.
func (c *checker) findTag(keyword string, name *cc.Token, innermost, defines bool) *tag {
	text := name.SrcStr()
	var found *tag
	for s := c.scope; s != nil && found == nil && (s == c.scope || !innermost); s = s.outer {
		found = s.tags[text]
	}
	switch {
	case found == nil:
		found = &tag{keyword: keyword, t: ctype.Basic(ctype.UInt)}
		if keyword != "enum" {
			found.t = &ctype.Type{Kind: ctype.Struct, Record: &ctype.Record{Tag: text, IsUnion: keyword == "union"}}
		}
		if c.scope.tags == nil {
			c.scope.tags = map[string]*tag{}
		}
		if text != "" {
			c.scope.tags[text] = found
		}
	case found.keyword != keyword:
		c.fail(name, "%q is already the tag of %s %[1]s", text, found.keyword)
	case found.defined && defines:
		c.fail(name, "%s %s is defined twice", keyword, text)
	}
	found.defined = found.defined || defines
	return found
}

// record = ( "struct" | "union" ) ( tag | [ tag ] "{" { members } "}" )
func (c *checker) record(n *cc.StructOrUnionSpecifier, alone bool) *ctype.Type {
	defines := n.Case == cc.StructOrUnionSpecifierDef
	keyword := &n.StructOrUnion.Token
	t := c.findTag(keyword.SrcStr(), &n.Token, defines || alone, defines).t
	if !defines {
		return t
	}
	members := memberList{names: map[string]bool{}}
	for list := n.StructDeclarationList; list != nil; list = list.StructDeclarationList {
		c.members(&members, list.StructDeclaration)
	}
	before, after := c.attributes(n.AttributeSpecifierList, "packed"), c.attributes(n.AttributeSpecifierList2, "packed")
	c.Complete(t.Record, members.fields, before || after)
	c.limitSize(keyword, c.Size(t))
	c.limitParts(keyword, t)
	return t
}

type memberList struct {
	fields []*ctype.Field
	names  map[string]bool
}

// members = specifier-qualifiers [ member { "," member } ] ";" | static-assert ";"
func (c *checker) members(list *memberList, n *cc.StructDeclaration) {
	if n.Case == cc.StructDeclarationAssert {
		c.staticAssert(n.StaticAssertDeclaration)
		return
	}
	base := c.specifierQualifiers(n.SpecifierQualifierList)
	c.attributes(n.AttributeSpecifierList)
	if n.StructDeclaratorList == nil && base.Kind == ctype.Struct && base.Record.Tag == "" {
		c.addMember(list, n, &ctype.Field{Type: base}, base.Record.Names()...)
	}
	for item := n.StructDeclaratorList; item != nil; item = item.StructDeclaratorList {
		c.member(list, item.StructDeclarator, base)
	}
}

// member = declarator | [ declarator ] ":" constant
func (c *checker) member(list *memberList, n *cc.StructDeclarator, base *ctype.Type) {
	field := &ctype.Field{Type: base, IsBits: n.Case == cc.StructDeclaratorBitField}
	at := &n.Token
	var names []string
	if n.Declarator != nil {
		d := c.declarator(n.Declarator, base, false)
		at, field.Name, field.Type = d.name, d.name.SrcStr(), d.t
		names = []string{field.Name}
	}
	switch t := field.Type; {
	case field.IsBits && !t.IsInteger():
		c.fail(at, "a bit-field needs an integer type, not %s", t)
	case field.IsBits:
		width, most := c.integerConstant(n.ConstantExpression, "the width of a bit-field"), 8*c.Size(t)
		if width < 0 || width > int64(most) || width == 0 && field.Name != "" {
			c.fail(n.ConstantExpression, "a bit-field of type %s must be 1 to %d bits wide on %s", t, most, c.Model.Name)
		}
		field.Width = int(width)
	case t.Kind == ctype.Function:
		c.fail(at, "member %q cannot be a function, though it may point to one", field.Name)
	case !t.IsComplete() && t.Kind != ctype.Array:
		c.fail(at, "member %q has the incomplete type %s", field.Name, t)
	}
	c.addMember(list, at, field, names...)
}

func (c *checker) addMember(list *memberList, at cc.Node, field *ctype.Field, names ...string) {
	if n := len(list.fields); n > 0 && !list.fields[n-1].Type.IsComplete() {
		c.fail(at, "no member may follow %q, an array without a length", list.fields[n-1].Name)
	}
	for _, name := range names {
		if list.names[name] {
			c.fail(at, "there is already a member %q", name)
		}
		list.names[name] = true
	}
	list.fields = append(list.fields, field)
}

// enum = "enum" ( tag | [ tag ] "{" name [ "=" constant ] { "," name [ "=" constant ] } "}" )
func (c *checker) enum(n *cc.EnumSpecifier) *ctype.Type {
	if n.EnumTypeSpecifier != nil {
		c.unsupported(n, "an enum with an underlying type")
	}
	defines := n.Case == cc.EnumSpecifierDef
	found := c.findTag("enum", &n.Token2, defines, defines)
	var value, least, most int64
	limit := int64(1) << (8*c.Model.IntSize - 1)
	for list := n.EnumeratorList; list != nil; list = list.EnumeratorList {
		item := list.Enumerator
		if item.Token.SrcStr() == syntax.Placeholder {
			continue
		}
		if item.Case == cc.EnumeratorExpr {
			value = c.integerConstant(item.ConstantExpression, "the value of an enumeration constant")
		}
		if least, most = min(least, value), max(most, value); least < -limit || most >= 2*limit || least < 0 && most >= limit {
			c.fail(item, "%s is %d, which does not fit in an int on %s", item.Token.Src(), value, c.Model.Name)
		}
		t := intType
		if value >= limit {
			t = ctype.Basic(ctype.UInt)
		}
		c.declare(&item.Token, symbol{constant: &tree.Expr{Type: t, Bits: uint64(value)}})
		value++
	}
	if least < 0 {
		found.t = intType
	}
	return found.t
}
