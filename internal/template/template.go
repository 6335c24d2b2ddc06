// Package template hides the markers of template engines, so that a template
// can be scanned as the XML it will become.
package template

import "strings"

// The bytes that stand for a marker. Neither is allowed in XML.
const (
	// Output replaces a marker that yields text.
	Output = 0x1A
	// Control replaces a marker that branches or loops.
	Control = 0x1C
)

type style struct {
	open, close string
	// nameOnly markers hold a plain name, so they are not confused with prose.
	nameOnly bool
	// weak markers also occur in real WiX, so they count only in a file named as a template.
	weak      bool
	isControl func(body string) bool
}

var styles = []style{
	{open: "<%", close: "%>", isControl: isStatement},
	{open: "<#", close: "#>", isControl: isStatement, weak: true},
	{open: "{%", close: "%}", isControl: func(string) bool { return true }},
	{open: "{{{", close: "}}}"},
	{open: "{{", close: "}}", isControl: isDirective},
	{open: "[%", close: "%]", isControl: isDirective},
	{open: "${", close: "}"},
	{open: "$<", close: ">", weak: true},
	{open: "@@", close: "@@", nameOnly: true},
	{open: "@", close: "@", nameOnly: true},
	{open: "{", close: "}", nameOnly: true, weak: true},
	{open: "$", close: "$", nameOnly: true, weak: true},
	{open: "%", close: "%", nameOnly: true, weak: true},
}

func isStatement(body string) bool { return !strings.HasPrefix(body, "=") }

func isDirective(body string) bool {
	body = strings.TrimLeft(body, "-~+ \t\r\n")
	if body == "" || strings.IndexByte("#/^!", body[0]) >= 0 {
		return true
	}
	switch strings.ToLower(body[:nameLength(body)]) {
	case "if", "unless", "else", "elsif", "end", "range", "with", "for", "foreach", "while", "set":
		return true
	}
	return false
}

func nameLength(s string) int {
	for i := 0; i < len(s); i++ {
		c := s[i]
		if letter := 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_'; !letter && (i == 0 || c != '.' && (c < '0' || c > '9')) {
			return i
		}
	}
	return len(s)
}

// Mask returns text, at the same length, with every marker replaced by Output
// or Control bytes. Named says that the file's name marks it as a template. Any
// other file counts as one where it uses a style of marker at least twice.
func Mask(text string, named bool) string {
	for _, s := range styles {
		if named || !s.weak {
			text = s.mask(text, named)
		}
	}
	return text
}

func (s style) mask(text string, named bool) string {
	var masked []byte
	count := 0
	for at := 0; ; {
		start, end := s.find(text, at)
		if start < 0 {
			break
		}
		if masked == nil {
			masked = []byte(text)
		}
		fill := byte(Output)
		if s.isControl != nil && s.isControl(text[start+len(s.open):end-len(s.close)]) {
			fill = Control
		}
		for i := start; i < end; i++ {
			masked[i] = fill
		}
		at, count = end, count+1
	}
	if count == 0 || count == 1 && !named {
		return text
	}
	return string(masked)
}

// find returns the next marker at or after offset at, or -1.
func (s style) find(text string, at int) (start, end int) {
	// Searching for % first skips the many < and [ of plain XML.
	anchor := max(strings.IndexByte(s.open, '%'), 0)
	for {
		i := strings.Index(text[at:], s.open[anchor:])
		if i < 0 {
			return -1, -1
		}
		start, at = at+i-anchor, at+i+1
		if start < 0 || !strings.HasPrefix(text[start:], s.open) {
			continue
		}
		body := text[start+len(s.open):]
		n := nameLength(body)
		switch {
		case s.nameOnly && (n == 0 || !strings.HasPrefix(body[n:], s.close)):
			continue
		case s.open == "[%" && n > 0 && (strings.HasPrefix(body[n:], "]") || strings.HasPrefix(body[n:], "(x86)]")):
			continue // MSI's own [%ENVIRONMENT]
		}
		if n = strings.Index(body, s.close); n < 0 {
			return -1, -1
		}
		return start, start + len(s.open) + n + len(s.close)
	}
}

// IsMask reports whether c stands for part of a marker.
func IsMask(c byte) bool { return c == Output || c == Control }
