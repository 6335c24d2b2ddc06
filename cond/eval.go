package cond

import (
	"fmt"
	"strings"
)

// Value is what a symbol holds. The zero Value is unset.
type Value struct {
	// Type is String, Integer or Version. Only Burn tells them apart.
	Type Kind
	Text string
}

// Text returns a string value.
func Text(s string) Value { return Value{Type: String, Text: s} }

// IsSet reports whether v is anything but the zero Value.
func (v Value) IsSet() bool { return v != Value{} }

// Env gives symbols their values. Keys are written as in a condition: NAME,
// %PATH, &Feature, $Component. What Tarma would read from the machine is keyed
// by its expanded expression: <@HKLM\Key\Value>, <#alias>, <#file?section?key>,
// <$Component>, <$fverp(path)>. A missing key is unset.
type Env map[string]Value

// fold looks key up without regard to case, preferring the exact spelling.
func (env Env) fold(key string) Value {
	if v, ok := env[key]; ok {
		return v
	}
	best := ""
	for k := range env {
		if strings.EqualFold(k, key) && (best == "" || k < best) {
			best = k
		}
	}
	if best == "" {
		return Value{}
	}
	return env[best]
}

// Step is one operand tested, or one operator applied, by [Trace].
type Step struct {
	Expr Expr
	// How says which values met and how they were judged. It is empty for logical operators.
	How    string
	Result bool
}

// Eval returns the truth of e, which must have been parsed in dialect d. A nil
// e is false. Like the real engines it does not stop early, so an operand that
// fails at run time fails the whole condition.
func Eval(e Expr, d Dialect, env Env) (bool, error) {
	return (&evaluator{dialect: d, env: env}).eval(e)
}

// Trace evaluates like [Eval] and returns every step; the last is the result.
func Trace(e Expr, d Dialect, env Env) ([]Step, error) {
	ev := evaluator{dialect: d, env: env, tracing: true}
	_, err := ev.eval(e)
	return ev.steps, err
}

type evaluator struct {
	dialect Dialect
	env     Env
	tracing bool
	steps   []Step
	// depth and work bound Tarma's expansion of variables that refer to each other.
	depth, work int
}

// operand is an evaluated [Operand]: MSI and Tarma compare by how a value was written.
type operand struct {
	Value
	written Kind
}

// The ways in which two values are compared, as Trace words them.
const (
	asIntegers = "compared as integers"
	asText     = "compared as text"
	asVersions = "compared as versions"
	asMismatch = "not comparable, so only <> holds"
)

func (ev *evaluator) eval(e Expr) (bool, error) {
	switch e := e.(type) {
	case *Paren:
		return ev.eval(e.X)
	case *Not:
		x, err := ev.eval(e.X)
		return ev.record(e, "", !x, err)
	case *Logic:
		x, err := ev.eval(e.X)
		if err != nil {
			return false, err
		}
		y, err := ev.eval(e.Y)
		return ev.record(e, "", applyLogic(e.Op, x, y), err)
	case *Compare:
		return ev.compare(e)
	case *Operand:
		return ev.alone(e)
	}
	return false, nil
}

func (ev *evaluator) record(e Expr, how string, result bool, err error) (bool, error) {
	if err != nil {
		return false, err
	}
	if ev.tracing {
		ev.steps = append(ev.steps, Step{e, how, result})
	}
	return result, nil
}

func applyLogic(op Op, x, y bool) bool {
	switch op {
	case And:
		return x && y
	case Or:
		return x || y
	case Xor:
		return x != y
	case Eqv:
		return x == y
	default:
		return !x || y
	}
}

func (ev *evaluator) load(o *Operand) (operand, error) {
	switch {
	case o.Hole:
		return operand{}, ErrHole
	case ev.dialect == Tarma:
		return ev.loadTarma(o)
	case ev.dialect == MSI:
		return ev.loadMSI(o)
	}
	return ev.loadBurn(o), nil
}

func (ev *evaluator) alone(o *Operand) (bool, error) {
	v, err := ev.load(o)
	if err != nil {
		return false, err
	}
	var result bool
	switch ev.dialect {
	case MSI:
		result = msiTruth(v)
	case Tarma:
		result = tarmaTruth(v)
	default:
		result = burnTruth(v.Value, ev.dialect)
	}
	how := ""
	if ev.tracing {
		how = v.describe() + ", tested alone"
	}
	return ev.record(o, how, result, nil)
}

func (ev *evaluator) compare(c *Compare) (bool, error) {
	x, err := ev.load(c.X)
	if err != nil {
		return false, err
	}
	y, err := ev.load(c.Y)
	if err != nil {
		return false, err
	}
	var result bool
	var how string
	switch ev.dialect {
	case MSI:
		result, how = compareMSI(c, x, y)
	case Tarma:
		result, how = compareTarma(c, x, y)
	default:
		result, how, err = compareBurn(c, x.Value, y.Value, ev.dialect)
	}
	if ev.tracing {
		how = fmt.Sprintf("%s and %s, %s", x.describe(), y.describe(), how)
	}
	return ev.record(c, how, result, err)
}

func (o operand) describe() string {
	switch {
	case o.Type == Integer || o.Type == Version:
		return o.Text
	case o.Text == "" && o.written != String && o.Type != String:
		return "unset"
	}
	return `"` + o.Text + `"`
}
