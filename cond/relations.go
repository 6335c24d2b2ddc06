package cond

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// This file holds the relations that all dialects share, once they have chosen a type.

// ordered applies an equality or ordering operator to the sign of a comparison.
func ordered(op Op, sign int) bool {
	switch op {
	case Equal:
		return sign == 0
	case NotEqual:
		return sign != 0
	case Less:
		return sign < 0
	case LessEqual:
		return sign <= 0
	case Greater:
		return sign > 0
	default:
		return sign >= 0
	}
}

func compareIntegers(op Op, x, y int64) bool {
	switch op {
	case Contains:
		return x&y != 0
	case StartsWith:
		return x>>16&0xFFFF == y
	case EndsWith:
		return x&0xFFFF == y
	}
	return ordered(op, cmp.Compare(x, y))
}

func compareText(c *Compare, x, y string) bool {
	if c.IgnoreCase {
		x, y = strings.ToLower(x), strings.ToLower(y)
	}
	switch c.Op {
	case Contains:
		return strings.Contains(x, y)
	case StartsWith:
		return strings.HasPrefix(x, y)
	case EndsWith:
		return strings.HasSuffix(x, y)
	}
	return ordered(c.Op, compareUTF16(x, y))
}

// compareUTF16 orders as Windows does, by code unit.
func compareUTF16(x, y string) int {
	if isASCII(x) || isASCII(y) {
		return strings.Compare(x, y)
	}
	return slices.Compare(utf16.Encode([]rune(x)), utf16.Encode([]rune(y)))
}

func isASCII(s string) bool {
	return run(s, func(c byte) bool { return c < utf8.RuneSelf }) == len(s)
}

func isSigned(s string) bool { return allDigits(strings.TrimPrefix(s, "-")) }

// dottedNumbers reads one to four dot-separated numbers; missing parts are 0.
func dottedNumbers(s string) (parts [4]uint64, ok bool) {
	i := 0
	for field := range strings.SplitSeq(s, ".") {
		if i == len(parts) || !allDigits(field) {
			return parts, false
		}
		n, err := strconv.ParseUint(field, 10, 64)
		if err != nil {
			return parts, false
		}
		parts[i] = n
		i++
	}
	return parts, true
}
