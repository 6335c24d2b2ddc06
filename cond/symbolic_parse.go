package cond

import (
	"errors"
	"fmt"
	"strings"
)

// maxSymbolicDepth is Tarma's own limit on nested symbolic expressions.
const maxSymbolicDepth = 32

// symbolicPart is literal text, or an expression in angle brackets.
type symbolicPart struct {
	literal      string
	alternatives []alternative
}

// alternative is one side of the = in <A=B>.
type alternative struct {
	prefix    byte // one of #$%@!? or 0
	body      []symbolicPart
	function  string
	arguments [][]symbolicPart
}

type symbolicParser struct {
	text       string
	pos, depth int
}

// parseSymbolic reads the <...> or `...` that starts text, and returns its length.
func parseSymbolic(text string) (symbolicPart, int, error) {
	p := symbolicParser{text: text}
	part, err := p.part()
	return part, p.pos, err
}

func (p *symbolicParser) accept(c byte) bool {
	if p.pos < len(p.text) && p.text[p.pos] == c {
		p.pos++
		return true
	}
	return false
}

func (p *symbolicParser) part() (symbolicPart, error) {
	if p.accept('`') {
		literal, _, closed := strings.Cut(p.text[p.pos:], "`")
		if !closed {
			return symbolicPart{}, errors.New("this symbolic expression has no closing backtick")
		}
		p.pos += len(literal) + 1
		return symbolicPart{literal: literal}, nil
	}
	p.accept('<')
	if p.depth++; p.depth > maxSymbolicDepth {
		return symbolicPart{}, fmt.Errorf("symbolic expressions nest at most %d deep", maxSymbolicDepth)
	}
	var part symbolicPart
	for more := true; more; more = p.accept('=') {
		alt, err := p.alternative()
		if err != nil {
			return part, err
		}
		part.alternatives = append(part.alternatives, alt)
	}
	if !p.accept('>') {
		return part, errors.New("this symbolic expression has no closing >")
	}
	p.depth--
	return part, nil
}

func (p *symbolicParser) alternative() (alt alternative, err error) {
	if p.pos < len(p.text) && strings.IndexByte("#$%@!?", p.text[p.pos]) >= 0 {
		alt.prefix = p.text[p.pos]
		p.pos++
	}
	rest := p.text[p.pos:]
	if n := run(rest, isVariableByte); alt.prefix == '$' && n > 0 && strings.HasPrefix(rest[n:], "(") {
		alt.function = rest[:n]
		p.pos += n + 1
		alt.arguments, err = p.arguments()
		return alt, err
	}
	alt.body, err = p.parts(func(c byte) bool {
		return c == '=' || c == '>' || alt.prefix == 0 && !isVariableByte(c) && c != '<' && c != '`'
	})
	if err == nil && len(alt.body) == 0 && alt.prefix != '!' {
		err = errors.New("this symbolic expression lacks a name")
	}
	return alt, err
}

func (p *symbolicParser) arguments() ([][]symbolicPart, error) {
	var arguments [][]symbolicPart
	for more := true; more; more = p.accept(',') {
		open := 0
		argument, err := p.parts(func(c byte) bool {
			ends := open == 0 && (c == ',' || c == ')')
			switch c {
			case '(':
				open++
			case ')':
				open--
			}
			return ends
		})
		if err != nil {
			return nil, err
		}
		arguments = append(arguments, argument)
	}
	if !p.accept(')') {
		return nil, errors.New("this function call has no closing )")
	}
	return arguments, nil
}

// parts reads text and nested expressions up to the first byte that ends them.
func (p *symbolicParser) parts(ends func(byte) bool) ([]symbolicPart, error) {
	var parts []symbolicPart
	start := p.pos
	flush := func() {
		if start < p.pos {
			parts = append(parts, symbolicPart{literal: p.text[start:p.pos]})
		}
	}
	for p.pos < len(p.text) && !ends(p.text[p.pos]) {
		if !opensPart(p.text[p.pos:]) {
			p.pos++
			continue
		}
		flush()
		part, err := p.part()
		if err != nil {
			return nil, err
		}
		parts, start = append(parts, part), p.pos
	}
	flush()
	return parts, nil
}

func opensPart(s string) bool {
	return s[0] == '`' || s[0] == '<' && len(s) > 1 && strings.IndexByte(" =>", s[1]) < 0
}

func isVariableByte(c byte) bool { return isLetter(c) || isDigit(c) || c == '.' || c == holeByte }
