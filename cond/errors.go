package cond

import (
	"errors"
	"fmt"
	"strings"
)

// Limits on a condition, far above the 255 characters that an MSI table holds.
const (
	maxLength  = 1 << 16
	maxNesting = 200
)

var (
	// ErrHole means that the answer depends on what fills a hole.
	ErrHole = errors.New("the condition depends on text that is not known yet")
	// ErrLimit is wrapped by the error for a condition too long or too deep to process.
	ErrLimit = errors.New("limit")
)

// SyntaxError describes the first place where a condition does not parse.
type SyntaxError struct {
	At      Span
	Message string
	// Help says how to write it instead. It may be empty.
	Help string
	// Replacement, unless empty, is the text for At that keeps the evident meaning.
	Replacement string
	// Foreign is set when the form belongs to another dialect.
	Foreign bool
	// Doubtful is set when it is not established that the real engine rejects the form.
	Doubtful bool
}

// Error returns the message.
func (e *SyntaxError) Error() string { return e.Message }

func syntaxError(at Span, format string, args ...any) *SyntaxError {
	return &SyntaxError{At: at, Message: fmt.Sprintf(format, args...)}
}

func (e *SyntaxError) help(text string) *SyntaxError {
	e.Help = text
	return e
}

func (e *SyntaxError) foreign() *SyntaxError {
	e.Foreign = true
	return e
}

func (e *SyntaxError) doubtful() *SyntaxError {
	e.Doubtful = true
	return e
}

func (e *SyntaxError) replaceWith(text string) *SyntaxError {
	e.Replacement = text
	if e.Help == "" {
		e.Help = "write " + strings.TrimSpace(text)
	}
	return e
}
