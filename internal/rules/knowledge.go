package rules

import (
	"slices"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/product"
	"github.com/wixcond/wixcond/internal/spell"
	"github.com/wixcond/wixcond/internal/wix"
)

// This file holds what several rules need to know about a name.

func (p *pass) vocabulary() *facts.Vocabulary { return facts.Names(p.Dialect.IsBurn()) }

// provided returns what the engine or a WiX library says about a name, or nil.
func (p *pass) provided(name string) *facts.Name { return p.vocabulary().Find(name, p.WiX) }

func (p *pass) setters(name string) []*wix.Setter { return p.Product.Setters(name, p.Dialect.IsBurn()) }

func (p *pass) givers(name string) []*wix.Setter { return p.Product.Givers(name, p.Dialect.IsBurn()) }

// isSupplied reports whether the config or a bundle says that the name comes from outside.
func (p *pass) isSupplied(name string) bool {
	return p.options.External(name) || !p.Dialect.IsBurn() && p.Product.PassedByBundle(name) != nil
}

// isUndefined reports whether nothing in sight declares, sets or supplies a name.
func (p *pass) isUndefined(name string) bool {
	return p.provided(name) == nil && len(p.setters(name)) == 0 && !product.HasModuleSuffix(name) &&
		!p.options.External(name) && p.Product.Unlinked(name, p.Dialect.IsBurn()) == nil
}

// isBeyondSetting reports whether an undefined name is certain to stay unset.
func (p *pass) isBeyondSetting(name string) bool {
	return (p.Dialect.IsBurn() || !facts.IsPublic(name)) && p.Product.SeesAll() && !p.Product.MaySetAnything()
}

// isCopiedByOwnAction reports whether the condition guards an action that
// copies the name, the usual way to take a value from the command line.
func (p *pass) isCopiedByOwnAction(name string) bool {
	if p.Site.Role != facts.Action {
		return false
	}
	action := p.Product.Action(p.Owner)
	return action != nil && action.Value == "["+name+"]"
}

// similar returns the names that lookup finds, the product's own first.
func (p *pass) similar(name string, lookup product.Lookup) []string {
	var found []string
	if p.Product.SeesLogic() {
		found = p.Product.SimilarNames(name, p.Dialect.IsBurn(), lookup)
	}
	return append(found, lookup(p.vocabulary().Spelling, name)...)
}

var (
	sameButForCase product.Lookup = (*spell.Index).Folded
	oneLetterOff   product.Lookup = (*spell.Index).Near
)

// definedAt points the report at the definition of a name, if the product has one.
func (r *report) definedAt(name string) *report {
	if setters := r.pass.setters(name); len(setters) > 0 {
		r.related(setters[0].At, name+" is defined here")
	}
	return r
}

// typeOf returns the type that an operand's value has whenever it is set, or "".
func (p *pass) typeOf(o *cond.Operand) facts.Type {
	if o.Hole || o.Kind != cond.Name {
		return ""
	}
	givers := p.givers(o.Text)
	if n := p.provided(o.Text); n != nil {
		// A product may repeat a library's search, but anything else makes the name its own.
		if slices.ContainsFunc(givers, func(s *wix.Setter) bool { return s.How != wix.BySearch && s.How != wix.ByUpgrade || n.Extension == "" }) {
			return ""
		}
		return n.Type
	}
	if len(givers) == 0 || !p.Product.SeesLogic() || p.Product.MaySetAnything() || p.options.External(o.Text) {
		return ""
	}
	for _, s := range givers {
		if s.Type != givers[0].Type || s.Overridable {
			return ""
		}
	}
	return givers[0].Type
}

func (p *pass) knownValues(name string) (values []string, complete bool) {
	return p.Product.Values(name, p.Dialect.IsBurn())
}

// dialogDomain holds a name to the values that the product's own authoring gives it.
func (p *pass) dialogDomain(o *cond.Operand) []cond.Value {
	if o.Kind != cond.Name {
		return nil
	}
	values, complete := p.knownValues(o.Text)
	if n := p.provided(o.Text); n != nil {
		values, complete = n.Values, n.Engine && len(n.Values) > 1
	} else if !slices.ContainsFunc(p.setters(o.Text), func(s *wix.Setter) bool { return s.How == wix.Initial }) {
		values = append(values, "")
	} else if len(p.givers(o.Text)) == 1 {
		complete = false // a default that nothing here changes is there to be overridden
	}
	if !complete {
		return nil
	}
	domain := make([]cond.Value, len(values))
	for i, value := range values {
		domain[i] = cond.Text(value)
	}
	return domain
}

// readsOnlyIn reports whether the condition is evaluated only during the given table.
func (p *pass) readsOnlyIn(table facts.Table) bool {
	return len(p.Rows) > 0 && !slices.ContainsFunc(p.Rows, func(r *wix.Row) bool { return r.Table != table })
}

// readsInExecute reports whether the value that counts is the execute sequence's.
func (p *pass) readsInExecute() bool {
	switch p.Site.Role {
	case facts.Component, facts.BeforeCosting, facts.Other:
		return true
	}
	return p.readsOnlyIn(facts.InstallExecute)
}
