package cond

import (
	"fmt"
	"strconv"
)

func (ev *evaluator) loadMSI(o *Operand) (operand, error) {
	switch o.Kind {
	case String, Integer:
		return operand{Value{o.Kind, o.Text}, o.Kind}, nil
	case Version:
		return operand{}, fmt.Errorf("MSI has no dotted numbers such as %s", o.Text)
	}
	var text string
	if o.Kind == Environment {
		text = ev.env.fold(o.String()).Text
	} else {
		text = ev.env[o.String()].Text
	}
	// A known state is an integer; an unknown one acts as an unset property.
	if o.Kind.IsState() && isSigned(text) {
		return operand{Value{Integer, text}, Integer}, nil
	}
	return operand{Value{Text: text}, Name}, nil
}

func msiTruth(v operand) bool {
	if v.written == Integer {
		return clamp32(v.Text) != 0
	}
	return v.Text != ""
}

func compareMSI(c *Compare, x, y operand) (bool, string) {
	if x.written == Integer || y.written == Integer {
		a, aOK := msiInteger(x)
		b, bOK := msiInteger(y)
		if !aOK || !bOK {
			return c.Op == NotEqual, asMismatch
		}
		return compareIntegers(c.Op, a, b), asIntegers
	}
	if allDigits(x.Text) && allDigits(y.Text) {
		bothProperties := x.written == Name && y.written == Name
		oneProperty := x.written == Name || y.written == Name
		if bothProperties || oneProperty && c.Op < Contains {
			return compareIntegers(c.Op, clamp32(x.Text), clamp32(y.Text)), asIntegers
		}
	}
	if c.Op >= Contains && x.Text == "" {
		return false, asText
	}
	return compareText(c, x.Text, y.Text), asText
}

// msiInteger converts an operand that meets an integer. A quoted literal never converts.
func msiInteger(v operand) (int64, bool) {
	switch {
	case v.written == Integer:
		return clamp32(v.Text), true
	case v.written == Name && isSigned(v.Text):
		return wrap32(v.Text), true
	}
	return 0, false
}

func clamp32(signed string) int64 {
	n, _ := strconv.ParseInt(signed, 10, 32) // out of range gives the nearest bound
	return n
}

func wrap32(signed string) int64 {
	var n int32
	for _, c := range signed {
		if c != '-' {
			n = n*10 + c - '0'
		}
	}
	if signed[0] == '-' {
		n = -n
	}
	return int64(n)
}
