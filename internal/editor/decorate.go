package editor

import (
	"slices"
	"strings"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/display"
	"github.com/wixcond/wixcond/internal/driver"
	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/matrix"
	"github.com/wixcond/wixcond/internal/scenario"
	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/wix"
	"github.com/wixcond/wixcond/internal/workspace"
)

// Token is a word of a condition, within one line.
type Token struct {
	At    source.Range
	Class Class
}

// Tokens returns the words of the file's conditions, in order and without overlaps.
func Tokens(file *driver.File) []Token {
	var tokens []Token
	for _, c := range file.Conditions() {
		add := func(at cond.Span, class Class) {
			for _, piece := range c.Text.Between(at.Start, at.End) {
				token := Token{piece.At, class}
				if piece.Origin >= source.Variable {
					token.Class = BuildVariable
				}
				if piece.At.File == file.Doc.File && !strings.ContainsAny(piece.At.Text(), "\r\n") {
					tokens = append(tokens, token)
				}
			}
		}
		cond.Walk(c.Expr, func(e cond.Expr) bool {
			switch e := e.(type) {
			case *cond.Logic:
				add(e.OpAt, Keyword)
			case *cond.Not:
				add(e.OpAt, Keyword)
			case *cond.Compare:
				add(e.OpAt, Operator)
			case *cond.Operand:
				add(e.At, classOf(e, c))
			}
			return true
		})
	}
	slices.SortStableFunc(tokens, func(a, b Token) int { return source.Compare(a.At, b.At) })
	var merged []Token
	for _, token := range tokens {
		switch last := len(merged) - 1; {
		case last < 0 || token.At.Start > merged[last].At.End || token.At.Start == merged[last].At.End && token.Class != merged[last].Class:
			merged = append(merged, token)
		case token.At.Start == merged[last].At.End:
			merged[last].At.End = token.At.End
		}
	}
	return merged
}

func classOf(o *cond.Operand, c workspace.Parsed) Class {
	switch {
	case o.Kind == cond.String:
		return String
	case o.Kind == cond.Integer || o.Kind == cond.Version:
		return Number
	case o.Kind.IsState() && wix.StateSymbol(o).Kind == wix.FeatureKind:
		return Feature
	case o.Kind.IsState():
		return Component
	case facts.Names(c.Dialect.IsBurn()).Find(o.String(), c.WiX) != nil:
		return BuiltInName
	}
	return OwnName
}

// Hint says, after a scheduled action, in which scenarios it runs.
type Hint struct {
	Position       int
	Label, Tooltip string
}

// Hints returns the hints for the conditioned actions that end within a range.
func Hints(file *driver.File, within source.Range) []Hint {
	var hints []Hint
	for _, listed := range file.List() {
		if len(listed.Instances) == 0 {
			continue
		}
		c := listed.Instances[0]
		if c.Site.Role != facts.Action || c.Expr == nil || c.Governed.End < within.Start || c.Governed.End > within.End {
			continue
		}
		if verdicts, isMSI := matrix.Judge(listed.Instances, nil); isMSI {
			hints = append(hints, Hint{c.Governed.End, hintLabel(verdicts), display.Printable(verdicts.String())})
		}
	}
	return hints
}

// hintLabel lists the scenarios in which an action can run; a ? marks those where it depends.
func hintLabel(verdicts scenario.Verdicts) string {
	switch {
	case verdicts == scenario.Always(scenario.Yes):
		return "always"
	case !slices.ContainsFunc(verdicts[:], func(v scenario.Verdict) bool { return v.Answer != scenario.Depends }):
		return "any scenario?"
	}
	var names []string
	for i, v := range verdicts {
		switch v.Answer {
		case scenario.Yes:
			names = append(names, scenario.All[i].Name)
		case scenario.Depends:
			names = append(names, scenario.All[i].Name+"?")
		}
	}
	if names == nil {
		return "no scenario"
	}
	return strings.Join(names, ", ")
}
