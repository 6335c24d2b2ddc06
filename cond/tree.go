package cond

// Span is the half-open byte range [Start, End) of a condition's text.
type Span struct{ Start, End int }

// Expr is a node of the syntax tree: an [*Operand], [*Compare], [*Not],
// [*Logic] or [*Paren].
type Expr interface {
	// Span returns the text that the node was parsed from.
	Span() Span
	// String prints the node with single spaces and upper-case keywords.
	String() string
}

// Kind says what an [Operand] is.
type Kind int

// The kinds of operand.
const (
	Name            Kind = iota // a property or variable
	Environment                 // %NAME
	ComponentAction             // $Component
	ComponentState              // ?Component
	FeatureAction               // &Feature
	FeatureState                // !Feature
	String                      // "text"
	Integer                     // 12, -1, or in Tarma 0x1F
	Version                     // 6.1, or in Burn v6.1
	Symbolic                    // Tarma's <...> and `...`
)

// prefixes holds the prefix of each kind from Environment to FeatureState.
const prefixes = "%$?&!"

// IsSymbol reports whether an operand of this kind is looked up by name.
func (k Kind) IsSymbol() bool { return k <= FeatureState }

// IsState reports whether k is the state or action of a feature or component.
func (k Kind) IsState() bool { return k >= ComponentAction && k <= FeatureState }

// Op is a logical or comparison operator.
type Op int

// The logical operators, loosest first, then the comparisons. On integers
// Contains, StartsWith and EndsWith test bits, the high word and the low word.
const (
	Imp Op = iota
	Eqv
	Xor
	Or
	And
	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	Contains
	StartsWith
	EndsWith
)

var opNames = [...]string{"IMP", "EQV", "XOR", "OR", "AND", "=", "<>", "<", "<=", ">", ">=", "><", "<<", ">>"}

// String returns the operator as it is written.
func (op Op) String() string { return opNames[op] }

// Orders reports whether op is <, <=, > or >=.
func (op Op) Orders() bool { return op >= Less && op <= GreaterEqual }

// Operand is a single value, alone or on one side of a comparison.
type Operand struct {
	At   Span
	Kind Kind
	// Text is a name without its prefix, a string without its quotes, or any
	// other operand as written.
	Text string
	// Hole is set when the operand overlaps a hole, so that Text is not final.
	Hole bool
}

// Compare is a comparison of two operands.
type Compare struct {
	X, Y       *Operand
	Op         Op
	OpAt       Span
	IgnoreCase bool // the operator has a leading ~
}

// Not is a negation.
type Not struct {
	OpAt Span
	X    Expr
}

// Logic joins two conditions with AND, OR, XOR, EQV or IMP.
type Logic struct {
	X, Y Expr
	Op   Op
	OpAt Span
}

// Paren is a condition in parentheses.
type Paren struct {
	At Span
	X  Expr
}

// Span implements [Expr].
func (o *Operand) Span() Span { return o.At }

// Span implements [Expr].
func (c *Compare) Span() Span { return Span{c.X.At.Start, c.Y.At.End} }

// Span implements [Expr].
func (n *Not) Span() Span { return Span{n.OpAt.Start, n.X.Span().End} }

// Span implements [Expr].
func (l *Logic) Span() Span { return Span{l.X.Span().Start, l.Y.Span().End} }

// Span implements [Expr].
func (p *Paren) Span() Span { return p.At }

// Walk calls visit for e and, wherever visit returns true, for the nodes below
// it, in source order. A nil e is not visited.
func Walk(e Expr, visit func(Expr) bool) {
	if e == nil || !visit(e) {
		return
	}
	switch e := e.(type) {
	case *Compare:
		visit(e.X)
		visit(e.Y)
	case *Not:
		Walk(e.X, visit)
	case *Logic:
		Walk(e.X, visit)
		Walk(e.Y, visit)
	case *Paren:
		Walk(e.X, visit)
	}
}
