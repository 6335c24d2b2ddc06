package cond

import (
	"slices"
	"strconv"
	"strings"
)

func (ev *evaluator) loadTarma(o *Operand) (operand, error) {
	switch o.Kind {
	case String, Integer, Version:
		return operand{Value{o.Kind, o.Text}, o.Kind}, nil
	case Name:
		text, err := ev.variable(o.Text)
		return operand{Value{Text: text}, Name}, err
	case Symbolic:
		text, err := ev.expandText(o.Text)
		if o.Text[0] == '`' {
			return operand{Text(text), String}, err
		}
		return operand{Value{Text: text}, Name}, err
	}
	return operand{Value{Text: ev.env.fold(o.String()).Text}, Name}, nil
}

func tarmaTruth(v operand) bool {
	if n, ok := tarmaInteger(v); ok {
		return n != 0
	}
	return v.Text != ""
}

func tarmaInteger(v operand) (int64, bool) {
	if v.written == String {
		return 0, false
	}
	if isHex(v.Text) {
		n, err := strconv.ParseInt(v.Text[2:], 16, 64)
		return n, err == nil
	}
	n, err := strconv.ParseInt(v.Text, 10, 64)
	return n, err == nil && isSigned(v.Text)
}

// compareTarma chooses between integer, version and string comparison. Tarma's
// pages do not give the whole rule, so this is an assumption; docs/dialects.md
// states it.
func compareTarma(c *Compare, x, y operand) (bool, string) {
	a, aIsInteger := tarmaInteger(x)
	b, bIsInteger := tarmaInteger(y)
	if aIsInteger && bIsInteger {
		return compareIntegers(c.Op, a, b), asIntegers
	}
	v, vOK := tarmaVersion(x)
	w, wOK := tarmaVersion(y)
	if vOK && wOK && c.Op < Contains && !c.IgnoreCase {
		return ordered(c.Op, slices.Compare(v[:], w[:])), asVersions
	}
	return compareText(c, x.Text, y.Text), asText
}

// tarmaVersion reads two to four dotted numbers, or an unquoted integer.
func tarmaVersion(v operand) ([4]uint64, bool) {
	if n, ok := tarmaInteger(v); ok {
		return [4]uint64{uint64(n)}, n >= 0
	}
	parts, ok := dottedNumbers(v.Text)
	return parts, ok && strings.Contains(v.Text, ".")
}
