package cond

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// release is a version as Burn reads it from WiX v4 on. Any text is one; what
// cannot be read makes it invalid, and low.
type release struct {
	numbers [4]uint64
	labels  []string
	invalid bool
	rest    string
}

func parseRelease(s string) release {
	if s != "" && s[0]|0x20 == 'v' {
		s = s[1:]
	}
	var r release
	for i := range r.numbers {
		width := run(s, isDigit)
		n, err := strconv.ParseUint(s[:width], 10, 32)
		if err != nil {
			return r.spoiltBy(s)
		}
		r.numbers[i], s = n, s[width:]
		if i == len(r.numbers)-1 || !strings.HasPrefix(s, ".") {
			break
		}
		s = s[1:]
	}
	for separator := "-"; strings.HasPrefix(s, separator); separator = "." {
		s = s[1:]
		width := run(s, func(c byte) bool { return isDigit(c) || c == '-' || isLetter(c) && c != '_' })
		if width == 0 {
			return r.spoiltBy(s)
		}
		r.labels, s = append(r.labels, s[:width]), s[width:]
	}
	if s != "" && s[0] != '+' {
		return r.spoiltBy(s)
	}
	return r
}

func (r release) spoiltBy(rest string) release {
	r.invalid, r.rest = true, strings.ToLower(rest)
	return r
}

func (r release) compare(other release) int {
	return cmp.Or(
		slices.Compare(r.numbers[:], other.numbers[:]),
		falseFirst(len(r.labels) == 0, len(other.labels) == 0),
		slices.CompareFunc(r.labels, other.labels, compareLabels),
		falseFirst(!r.invalid, !other.invalid),
		strings.Compare(r.rest, other.rest),
	)
}

// compareLabels puts numbers below words.
func compareLabels(x, y string) int {
	a, aErr := strconv.ParseUint(x, 10, 32)
	b, bErr := strconv.ParseUint(y, 10, 32)
	if aErr == nil && bErr == nil {
		return cmp.Compare(a, b)
	}
	return cmp.Or(falseFirst(aErr != nil, bErr != nil), strings.Compare(strings.ToLower(x), strings.ToLower(y)))
}

func falseFirst(x, y bool) int {
	switch {
	case x == y:
		return 0
	case y:
		return -1
	}
	return 1
}
