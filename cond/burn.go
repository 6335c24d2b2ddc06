package cond

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

func (ev *evaluator) loadBurn(o *Operand) operand {
	switch {
	case o.Kind == Name:
		return operand{ev.env[o.Text], Name}
	case o.Kind == String && o.Text == "":
		// The engine takes length 0 to mean "to the end", so the value starts at the closing quote.
		return operand{Text(`"`), String}
	}
	return operand{Value{o.Kind, o.Text}, o.Kind}
}

func burnTruth(v Value, d Dialect) bool {
	switch v.Type {
	case Integer:
		n, _ := burnInteger(v)
		return n != 0
	case Version:
		packed, _ := packVersion(v.Text)
		return d == Burn || packed != 0
	}
	return v.Text != ""
}

func burnInteger(v Value) (int64, bool) {
	n, err := strconv.ParseInt(v.Text, 10, 64)
	return n, err == nil && isSigned(v.Text)
}

func compareBurn(c *Compare, x, y Value, d Dialect) (bool, string, error) {
	hasVersion := x.Type == Version || y.Type == Version
	hasInteger := x.Type == Integer || y.Type == Integer
	plainNotEqual := c.Op == NotEqual && !c.IgnoreCase
	switch {
	case !x.IsSet() || !y.IsSet() || hasVersion && hasInteger:
		return plainNotEqual || c.Op == NotEqual && d == Burn, asMismatch, nil
	case hasVersion:
		return compareBurnVersions(c, x.Text, y.Text, d)
	case hasInteger:
		a, aOK := burnInteger(x)
		b, bOK := burnInteger(y)
		if !aOK || !bOK {
			return plainNotEqual, asMismatch, nil
		}
		return compareIntegers(c.Op, a, b), asIntegers, nil
	}
	return compareText(c, x.Text, y.Text), asText, nil
}

func compareBurnVersions(c *Compare, x, y string, d Dialect) (bool, string, error) {
	a, aOK := packVersion(x)
	b, bOK := packVersion(y)
	switch {
	case d == Burn3 && (!aOK || !bOK):
		return c.Op == NotEqual && !c.IgnoreCase, asMismatch, nil
	case c.IgnoreCase:
		return false, "", fmt.Errorf("%s fails: Burn cannot apply ~ to a version", c)
	case d == Burn && c.Op >= Contains:
		return false, "", fmt.Errorf("%s fails: Burn cannot apply %s to a version", c, c.Op)
	case d == Burn:
		return ordered(c.Op, parseRelease(x).compare(parseRelease(y))), asVersions, nil
	case c.Op >= Contains:
		return compareIntegers(c.Op, int64(a), int64(b)), asVersions, nil
	}
	return ordered(c.Op, cmp.Compare(a, b)), asVersions, nil
}

// packVersion reads a WiX v3 version: up to four parts of 16 bits.
func packVersion(s string) (packed uint64, ok bool) {
	parts, ok := dottedNumbers(strings.TrimPrefix(s, "v"))
	for _, part := range parts {
		ok = ok && part <= 0xFFFF
		packed = packed<<16 | part
	}
	return packed, ok
}
