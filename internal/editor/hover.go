package editor

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/display"
	"github.com/wixcond/wixcond/internal/driver"
	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/matrix"
	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/wix"
	"github.com/wixcond/wixcond/internal/workspace"
	"github.com/wixcond/wixcond/internal/wpkg"
)

// Hover returns Markdown about a position, and the text that it is about. It is "" where there is nothing to say.
func Hover(file *driver.File, position int) (string, source.Range) {
	if file.IsWPKG {
		return hoverCheck(file, position)
	}
	cursors := cursorsAt(file, position)
	if len(cursors) == 0 {
		return "", source.Range{}
	}
	c := cursors[0]
	var parts []string
	at := cond.Span{End: len(c.Text.Text)}
	if text := c.describeOperand(); text != "" {
		parts, at = append(parts, text), c.operand.At
	}
	if c.Text.Has(source.Variable, 0, len(c.Text.Text)) {
		parts = append(parts, "Expands to "+display.Code(c.Text.Text))
	}
	if text := describeVerdicts(cursors); text != "" {
		parts = append(parts, text)
	}
	return strings.Join(parts, "\n\n---\n\n"), c.Text.Range(at.Start, at.End)
}

func describeVerdicts(cursors []cursor) string {
	var instances []workspace.Parsed
	for _, c := range cursors {
		instances = append(instances, c.Parsed)
	}
	verdicts, isMSI := matrix.Judge(instances, nil)
	if !isMSI || instances[0].Expr == nil {
		return ""
	}
	text := "When this condition holds:\n"
	for _, g := range verdicts.Groups() {
		text += fmt.Sprintf("\n- **%s**: %s", g.Answer, strings.Join(g.Scenarios, ", "))
		if g.If != "" {
			text += ", if " + display.Code(g.If)
		}
	}
	return text
}

func (c cursor) describeOperand() string {
	o := c.operand
	switch {
	case o == nil || o.Hole:
		return ""
	case o.Kind == cond.Name:
		return c.describeName(o.Text)
	case o.Kind == cond.Environment:
		return display.Code(o.String()) + " is an environment variable. Its name ignores case."
	case o.Kind.IsState():
		text := fmt.Sprintf("%s is %s, known after CostFinalize.\n", display.Code(o.String()), describeState(o))
		for _, value := range []string{"-1", "1", "2", "3", "4"} {
			if value != "1" || wix.StateSymbol(o).Kind == wix.FeatureKind {
				text += "\n- " + value + ": " + stateMeaning(o, value)
			}
		}
		return text
	case o.Kind != cond.Integer || c.compare == nil:
		return ""
	}
	for _, state := range []*cond.Operand{c.compare.X, c.compare.Y} {
		if meaning := stateMeaning(state, o.Text); state.Kind.IsState() && meaning != "" {
			return fmt.Sprintf("**%s** means **%s**, as %s.", o.Text, meaning, describeState(state))
		}
	}
	return ""
}

func describeState(o *cond.Operand) string {
	what := "the installed state"
	if wix.IsAction(o) {
		what = "the action"
	}
	return what + " of the " + strings.ToLower(string(wix.StateSymbol(o).Kind)) + " " + display.Code(o.Text)
}

func stateMeaning(o *cond.Operand, value string) string {
	if wix.IsAction(o) {
		return facts.StateMeanings[value].Action
	}
	return facts.StateMeanings[value].State
}

// mostSetters keeps the hover of a name that many dialogs set short.
const mostSetters = 8

func (c cursor) describeName(name string) string {
	isBurn := c.Dialect.IsBurn()
	n, setters := facts.Names(isBurn).Find(name, c.WiX), c.Product.Setters(name, isBurn)
	if givers := c.Product.Givers(name, isBurn); len(givers) > 0 {
		setters = givers
	}
	text := display.Code(name) + " is " + kindOfName(name, n, isBurn) + "."
	if n != nil {
		text += "\n\n" + aboutProvided(n)
	} else if len(setters) == 0 && c.Dialect != cond.Tarma {
		text += " Nothing that is linked here sets it."
	}
	if len(setters) > 0 {
		text += "\n"
	}
	for _, s := range setters[:min(len(setters), mostSetters)] {
		text += fmt.Sprintf("\n- %s, at %s", describeSetter(s), display.Code(fmt.Sprint(filepath.Base(s.At.File.Path), ":", s.At.File.LineOf(s.At.Start))))
	}
	if len(setters) > mostSetters {
		text += fmt.Sprintf("\n- and %d more", len(setters)-mostSetters)
	}
	return text
}

func kindOfName(name string, n *facts.Name, isBurn bool) string {
	noun := "property"
	if isBurn {
		noun = "Burn variable"
	}
	switch {
	case n != nil && n.Extension != "":
		return "a " + noun + " from WiX's " + n.Extension + " library"
	case n != nil:
		return "a built-in " + noun
	case isBurn:
		return "a " + noun
	case facts.IsPublic(name):
		return "a public property"
	}
	return "a private property"
}

func aboutProvided(n *facts.Name) string {
	text := "Type: " + string(n.Type) + "."
	if n.Values != nil {
		text += " Values: " + strings.Replace(strings.Join(n.Values, ", "), "..", " up to ", 1) + "."
	}
	if n.SetBy != "" && n.SetBy != facts.SetByDialog && n.About == "" {
		text += " Set by " + n.SetBy + "."
	}
	if n.Needs != "" {
		text += " Needs " + n.Needs + "."
	}
	return strings.TrimSpace(n.About + " " + text)
}

func describeSetter(s *wix.Setter) string {
	var values []string
	for _, value := range s.Values {
		if value == "" {
			values = append(values, "nothing")
		} else if !strings.Contains(value, facts.Wildcard) {
			values = append(values, display.Code(`"`+value+`"`))
		}
	}
	set := "set"
	if len(values) > 0 && len(values) == len(s.Values) {
		set += " to " + strings.Join(values, " or ")
	}
	switch s.How {
	case wix.Declared:
		return "declared with no value"
	case wix.Initial:
		return set + " from the start"
	case wix.ByUpgrade:
		return "set by FindRelatedProducts"
	case wix.AsDirectory:
		return "a directory, resolved by costing"
	case wix.ByControl, wix.ByEvent:
		return set + " in the dialog " + display.Code(cmp.Or(s.Dialog, s.Element))
	}
	return set + " by " + display.Code(cmp.Or(s.Action, s.Element))
}

func hoverCheck(file *driver.File, position int) (string, source.Range) {
	var found []*wpkg.Check
	for _, group := range wpkg.Read(file.Doc).Groups {
		group.Walk(func(c *wpkg.Check) {
			if !c.Implied && int(c.Element.Start) <= position && position < int(c.Element.End) {
				found = append(found, c)
			}
		})
	}
	if len(found) == 0 {
		return "", source.Range{}
	}
	formulas := slices.Compact([]string{display.Code(found[0].String()), display.Code(found[len(found)-1].String())})
	at := file.Doc.Range(found[0].Element.Span)
	at.End = int(found[0].Element.TagEnd)
	return strings.Join(formulas, "\n\nThe whole check: "), at
}
