package editor

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wixcond/wixcond/internal/driver"
	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/product"
	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/wix"
)

// Class is what a word in a condition is.
type Class int

// The classes. OwnName is a name that the product defines, or that nothing does.
const (
	OwnName Class = iota
	Keyword
	BuiltInName
	Feature
	Component
	Operator
	String
	Number
	BuildVariable
)

// Suggestion is one word to complete with.
type Suggestion struct {
	Word   string
	Class  Class
	Detail string
}

// Completion is the suggestions for the word being typed.
type Completion struct {
	Replace     source.Range
	Suggestions []Suggestion
	// Partial is set when there were too many to list.
	Partial bool
}

const mostSuggestions = 1500

// Complete suggests what can be typed at a position. It works from the raw
// text, since a condition being typed seldom parses.
func Complete(file *driver.File, position int) Completion {
	opening, products := openingAt(file, position)
	if opening == nil {
		return Completion{}
	}
	text := file.Doc.File.Text
	before := strings.TrimRightFunc(text[opening.At.Start:position], wix.IsIdentifierRune)
	after := strings.TrimLeftFunc(text[position:opening.At.End], wix.IsIdentifierRune)
	c := Completion{Replace: source.Range{File: file.Doc.File, Start: opening.At.Start + len(before), End: opening.At.End - len(after)}}
	endsIn := func(suffixes ...string) bool {
		return slices.ContainsFunc(suffixes, func(s string) bool { return strings.HasSuffix(before, s) })
	}
	switch isBurn := opening.Role.IsBurn(); {
	case (strings.Count(before, `"`)+strings.Count(before, "&quot;"))%2 == 1, endsIn("$(", "!(", "%", "<!", "<?"):
	case endsIn("&", "&amp;", "!") && !isBurn:
		c.Suggestions = symbols(products, wix.FeatureKind, Feature)
	case endsIn("$", "?") && !isBurn:
		c.Suggestions = symbols(products, wix.ComponentKind, Component)
	default:
		c.Suggestions = names(products, isBurn)
	}
	if c.Partial = len(c.Suggestions) > mostSuggestions; c.Partial {
		typed := strings.ToLower(text[c.Replace.Start:position])
		c.Suggestions = slices.DeleteFunc(c.Suggestions, func(s Suggestion) bool { return !strings.Contains(strings.ToLower(s.Word), typed) })
	}
	slices.SortFunc(c.Suggestions, func(a, b Suggestion) int {
		return cmp.Or(cmp.Compare(a.Class, b.Class), strings.Compare(a.Word, b.Word))
	})
	c.Suggestions = slices.Compact(c.Suggestions)
	c.Suggestions = c.Suggestions[:min(len(c.Suggestions), mostSuggestions)]
	return c
}

// openingAt returns the place for a condition at a position, and the products that have it.
func openingAt(file *driver.File, position int) (found *wix.Opening, products []*product.Product) {
	for _, p := range file.View.Products {
		if p.Entry == nil && found != nil {
			break
		}
		for _, unit := range p.Units {
			i := slices.IndexFunc(unit.Openings, func(o wix.Opening) bool {
				return o.At.File == file.Doc.File && o.At.Start <= position && position <= o.At.End && p.Links(o.Section)
			})
			if i >= 0 {
				found, products = &unit.Openings[i], append(products, p)
			}
		}
	}
	return found, products
}

func symbols(products []*product.Product, kind wix.Kind, class Class) []Suggestion {
	var found []Suggestion
	for _, p := range products {
		for _, unit := range p.Units {
			for id, declarations := range unit.Symbols[kind].All() {
				if p.Links(declarations[0].Section) && !strings.Contains(id, facts.Wildcard) {
					found = append(found, Suggestion{id, class, string(kind)})
				}
			}
		}
	}
	return found
}

func names(products []*product.Product, isBurn bool) []Suggestion {
	keywords := []string{"AND", "OR", "NOT", "XOR", "EQV", "IMP"}
	if isBurn {
		keywords = keywords[:3]
	}
	var found []Suggestion
	for _, word := range keywords {
		found = append(found, Suggestion{Word: word, Class: Keyword})
	}
	vocabulary := facts.Names(isBurn)
	for _, p := range products {
		for name := range p.Names(isBurn) {
			if vocabulary.Find(name, facts.AnyWiX) == nil {
				found = append(found, Suggestion{name, OwnName, kindOfName(name, nil, isBurn)})
			}
		}
	}
	for _, name := range vocabulary.All() {
		// Hundreds of library names would bury the rest, so only linked ones are offered.
		n := vocabulary.Find(name, products[0].Sections[0].WiX)
		if n.Needs == "" || n.Extension == "core" || slices.ContainsFunc(products, func(p *product.Product) bool { return p.Entry != nil && p.Provides(n) }) {
			found = append(found, Suggestion{name, BuiltInName, aboutProvided(n)})
		}
	}
	return found
}
