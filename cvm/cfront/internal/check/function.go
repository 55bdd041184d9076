package check

import (
	"slices"

	"modernc.org/cc/v4"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/cfront/internal/ctype"
	"github.com/peep/peep/cvm/cfront/internal/tree"
)

// function is the state of the definition under way.
type function struct {
	*tree.Function
	object    *tree.Object
	frameSize int
	// oldStyle says that the heading has no types, and so that integers and
	// pointers mix without casts.
	oldStyle bool

	labels              map[string]*label
	gotos               []*cc.Token
	onBreak, onContinue *tree.Label
	cases               *caseList
}

type label struct {
	tree.Label
	defined bool
}

// function-definition = specifiers declarator { declaration } block
func (c *checker) functionDefinition(n *cc.FunctionDefinition) {
	s := c.specifiers(n.DeclarationSpecifiers, false)
	d := c.declarator(n.Declarator, s.t, false)
	if d.t.Kind != ctype.Function || d.scope == nil {
		c.fail(&n.CompoundStatement.Token, "expected ';' or '=' after %q, which has no parameter list", d.name.Src())
	}
	if d.t.Prototyped && n.DeclarationList != nil {
		c.fail(n.DeclarationList, "expected ';' after the declaration of %q, or '{' to define it", d.name.Src())
	}
	c.needPassable(d.name, d.t.Elem)
	l := c.link(&s, d)
	c.define(l, d.name)
	l.exported = l.exported || s.has(cc.StorageClassSpecifierExtern)
	f := &function{Function: new(tree.Function), object: l.object, labels: map[string]*label{}}
	f.oldStyle = s.implicitInt || !d.t.Prototyped && len(d.params) > 0
	l.object.Function, l.object.Inline = f.Function, s.inline
	c.function, c.scope, c.line = f, d.scope, l.object.Line

	var prologue []*tree.Stmt
	if d.t.Prototyped {
		c.prototypedParameters(d)
	} else {
		prologue = c.oldParameters(d, n.DeclarationList)
	}
	f.Body = list(append(prologue, c.blockItems(n.CompoundStatement.BlockItemList)...))
	f.EndLine = c.source.Line(&n.CompoundStatement.Token2)
	for _, name := range f.gotos {
		if !f.labels[name.SrcStr()].defined {
			c.fail(name, "this function has no label %q", name.Src())
		}
	}
	c.closeScope()
	c.function, c.line = nil, 0
}

func (c *checker) newParameter(d declared) *tree.Object {
	return &tree.Object{Name: c.linkName(d.name), Type: d.t, Class: cvm.Param}
}

func (c *checker) addParameter(at cc.Node, object *tree.Object) {
	c.needComplete(at, object)
	c.needPassable(at, object.Type)
	object.Line = c.source.Line(at)
	c.function.Params = append(c.function.Params, object)
}

func (c *checker) prototypedParameters(d declared) {
	for i, param := range d.params {
		if param.name == nil {
			c.fail(d.name, "parameter %d of %q has no name", i+1, d.name.Src())
		}
		c.addParameter(param.name, c.scope.names[param.name.SrcStr()].object)
	}
}

// oldParameters declares the parameters of a definition in the old style. It
// returns statements that convert any which arrive as another type.
func (c *checker) oldParameters(d declared, declarations *cc.DeclarationList) (prologue []*tree.Stmt) {
	for _, param := range d.params {
		c.declare(param.name, symbol{object: c.newParameter(param)})
	}
	for ; declarations != nil; declarations = declarations.DeclarationList {
		c.oldDeclaration(d, declarations.Declaration)
	}
	prototype := c.function.object.Type
	if prototype.Prototyped && len(prototype.Params) != len(d.params) {
		c.fail(d.name, "%q has a different number of parameters in its declaration as %s", d.name.Src(), prototype)
	}
	for i, param := range d.params {
		object := c.scope.names[param.name.SrcStr()].object
		if object.Type == nil {
			object.Type = intType
		}
		own := object.Type.Unqualified()
		passed := c.PromoteArgument(own)
		if prototype.Prototyped {
			if !ctype.Compatible(prototype.Params[i], passed) && !ctype.Compatible(prototype.Params[i], own) {
				c.fail(param.name, "%q is %s here, but %s in the function's declaration", object.Name, own, prototype.Params[i])
			}
			passed = prototype.Params[i]
		}
		if own.Kind == ctype.Float && passed.Kind != ctype.Float {
			local := object
			object = &tree.Object{Name: local.Name, Type: passed, Class: cvm.Param, Numbered: true}
			local.Class, local.Line = cvm.Auto, c.line
			c.addLocal(param.name, local)
			narrow := store(addressOf(local), c.convert(c.read(variable(object)), own))
			prologue = append(prologue, &tree.Stmt{Kind: tree.Eval, Line: c.line, X: narrow})
		}
		c.addParameter(param.name, object)
	}
	return prologue
}

func (c *checker) oldDeclaration(f declared, n *cc.Declaration) {
	if n.Case != cc.DeclarationDecl {
		c.fail(n, "expected the declaration of a parameter")
	}
	s := c.parameterSpecifiers(n.DeclarationSpecifiers)
	for list := n.InitDeclaratorList; list != nil; list = list.InitDeclaratorList {
		d := c.declarator(list.InitDeclarator.Declarator, s.t, true)
		object := c.scope.names[d.name.SrcStr()].object
		switch {
		case object == nil:
			c.fail(d.name, "%q is not a parameter of %q; is a ';' or '{' missing before it?", d.name.Src(), f.name.Src())
		case object.Type != nil:
			c.fail(d.name, "parameter %q is declared twice", object.Name)
		case list.InitDeclarator.Initializer != nil:
			c.fail(d.name, "parameter %q cannot have an initial value", object.Name)
		}
		object.Type = adjusted(d.t)
	}
}

// needPassable refuses a struct that cannot be an argument or result.
func (c *checker) needPassable(at cc.Node, t *ctype.Type) {
	switch {
	case t.Kind != ctype.Struct:
	case !t.IsComplete():
		c.fail(at, "%s is not defined, so it cannot be passed or returned", t)
	case c.Size(t) == 0:
		c.unsupported(at, "passing or returning an empty struct")
	}
}

func (c *checker) label(name *cc.Token) *label {
	text := name.SrcStr()
	if c.function.labels[text] == nil {
		c.function.labels[text] = new(label)
	}
	return c.function.labels[text]
}

func list(stmts []*tree.Stmt) *tree.Stmt {
	return &tree.Stmt{Kind: tree.List, Stmts: slices.Clip(stmts)}
}
