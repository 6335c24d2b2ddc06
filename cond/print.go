package cond

import "strings"

// String returns the operand with its prefix or quotes. For a symbol this is
// its key in an [Env].
func (o *Operand) String() string {
	switch {
	case o.Kind == String:
		return `"` + o.Text + `"`
	case o.Kind != Name && o.Kind.IsSymbol():
		return prefixes[o.Kind-Environment:][:1] + o.Text
	}
	return o.Text
}

// String implements [Expr].
func (c *Compare) String() string {
	op := c.Op.String()
	if c.IgnoreCase {
		op = "~" + op
	}
	return c.X.String() + " " + op + " " + c.Y.String()
}

// String implements [Expr].
func (n *Not) String() string { return format(n) }

// String implements [Expr]. It adds the parentheses that a tree built by hand needs.
func (l *Logic) String() string { return format(l) }

// String implements [Expr].
func (p *Paren) String() string { return format(p) }

func format(e Expr) string {
	var b strings.Builder
	write(&b, e, Imp)
	return b.String()
}

// write prints e where only operators as tight as loosest may stand bare.
func write(b *strings.Builder, e Expr, loosest Op) {
	switch e := e.(type) {
	case *Paren:
		b.WriteByte('(')
		write(b, e.X, Imp)
		b.WriteByte(')')
	case *Not:
		b.WriteString("NOT ")
		write(b, e.X, And+1)
	case *Logic:
		if e.Op < loosest {
			write(b, &Paren{X: e}, Imp)
			return
		}
		// Dialects group IMP chains differently, so a parsed chain stays as it was written.
		write(b, e.X, e.Op)
		b.WriteString(" " + e.Op.String() + " ")
		write(b, e.Y, e.Op)
	default:
		b.WriteString(e.String())
	}
}
