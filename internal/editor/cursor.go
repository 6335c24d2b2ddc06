// Package editor answers what an editor asks about a place in a file: hover,
// completion, definitions, references, highlighting and hints. It works in byte
// offsets, and knows nothing of the protocol.
package editor

import (
	"slices"
	"strings"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/driver"
	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/wix"
	"github.com/wixcond/wixcond/internal/workspace"
)

// cursor is what lies under a position in one instance of a condition.
type cursor struct {
	workspace.Parsed
	offset int // in Text
	// operand and compare are nil where the position is in neither.
	operand *cond.Operand
	compare *cond.Compare
}

// cursorsAt returns a cursor for each instance of the condition at a position.
func cursorsAt(file *driver.File, position int) []cursor {
	var cursors []cursor
	for _, instance := range file.View.Instances(file.Doc.File) {
		if _, inside := instance.Text.OffsetOf(file.Doc.File, position); !inside {
			continue
		}
		c := cursor{Parsed: instance.Parse(file.Dialect)}
		var ok bool
		if c.offset, ok = c.Text.OffsetOf(file.Doc.File, position); !ok {
			continue
		}
		cond.Walk(c.Expr, func(e cond.Expr) bool {
			if _, isLogic := e.(*cond.Logic); isLogic {
				return true
			} else if at := e.Span(); c.offset < at.Start || c.offset > at.End {
				return false
			}
			switch e := e.(type) {
			case *cond.Operand:
				c.operand = e
			case *cond.Compare:
				c.compare = e
			}
			return true
		})
		cursors = append(cursors, c)
	}
	return cursors
}

func (c cursor) symbol() *cond.Operand {
	if c.operand == nil || c.operand.Hole || !c.operand.Kind.IsSymbol() {
		return nil
	}
	return c.operand
}

// definitions returns where the product defines or sets the symbol under the cursor.
func (c cursor) definitions() []source.Range {
	var places []source.Range
	switch o := c.symbol(); {
	case o == nil:
	case o.Kind == cond.Name:
		for _, s := range c.Product.Setters(o.Text, c.Dialect.IsBurn()) {
			places = append(places, s.At)
		}
		if places == nil {
			if s := c.Product.Unlinked(o.Text, c.Dialect.IsBurn()); s != nil {
				places = append(places, s.At)
			}
		}
	case o.Kind.IsState():
		if d := c.Product.Declaration(wix.StateSymbol(o)); d != nil {
			places = append(places, d.At)
		}
	}
	return places
}

// Definitions returns where the name or build variable at a position is defined or set.
func Definitions(file *driver.File, position int) []source.Range {
	var places []source.Range
	for _, c := range cursorsAt(file, position) {
		if pieces := c.Text.Between(c.offset, min(c.offset+1, len(c.Text.Text))); len(pieces) > 0 && pieces[0].Definition.File != nil {
			places = append(places, pieces[0].Definition)
		} else {
			places = append(places, c.definitions()...)
		}
	}
	return distinct(places)
}

// References returns every use, in the conditions of the file's products, of the symbol at a position.
func References(file *driver.File, position int, withDefinitions bool) []source.Range {
	var places []source.Range
	for _, c := range cursorsAt(file, position) {
		wanted := c.symbol()
		if wanted == nil {
			continue
		}
		if withDefinitions {
			places = append(places, c.definitions()...)
		}
		for other := range c.Product.Conditions() {
			if other.Site.Role.IsBurn() != c.Dialect.IsBurn() || !strings.Contains(other.Text.Text, wanted.Text) {
				continue
			}
			parsed := workspace.Instance{Condition: other, Product: c.Product}.Parse(file.Dialect)
			cond.Walk(parsed.Expr, func(e cond.Expr) bool {
				if o, ok := e.(*cond.Operand); ok && sameSymbol(o, wanted) {
					places = append(places, parsed.Text.Range(o.At.Start, o.At.End))
				}
				return true
			})
		}
	}
	return distinct(places)
}

func sameSymbol(a, b *cond.Operand) bool {
	if a.Kind.IsState() && b.Kind.IsState() {
		return wix.StateSymbol(a) == wix.StateSymbol(b)
	}
	return a.Kind == b.Kind && a.Text == b.Text
}

func distinct(places []source.Range) []source.Range {
	slices.SortFunc(places, source.Compare)
	return slices.Compact(places)
}
