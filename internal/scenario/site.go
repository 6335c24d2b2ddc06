package scenario

import (
	"slices"

	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/product"
	"github.com/wixcond/wixcond/internal/wix"
)

// Of returns what a product adds to the scenarios.
func Of(p *product.Product) Context {
	return Context{FoundByUpgrade: func(name string) bool {
		found := false
		for _, s := range p.Setters(name, false) {
			if s.How != wix.ByUpgrade && s.How != wix.Declared {
				return false
			}
			found = found || s.How == wix.ByUpgrade
		}
		return found
	}}
}

// In returns the verdicts for something that happens only while one of the tables runs.
func (v Verdicts) In(tables ...facts.Table) Verdicts {
	for i, s := range All {
		if !slices.Contains(tables, facts.InstallExecute) && (s.Silent || !slices.Contains(tables, facts.InstallUI)) {
			v[i] = Verdict{Answer: No}
		}
	}
	return v
}

// OfAction returns the verdicts for an action: the engine itself skips those
// that deal with other versions once the product is installed.
func (v Verdicts) OfAction(action string) Verdicts {
	for i, s := range All {
		if !s.findsProducts && (action == "FindRelatedProducts" || action == "RemoveExistingProducts") {
			v[i] = Verdict{Answer: No}
		}
	}
	return v
}

// At returns the verdicts of a condition at its site.
func (v Verdicts) At(c *wix.Condition) Verdicts { return v.In(Tables(c)...).OfAction(c.Element) }

// Tables returns the tables during which a condition is evaluated.
func Tables(c *wix.Condition) []facts.Table {
	switch {
	case c.Site.Role.InDialog():
		return []facts.Table{facts.InstallUI}
	case c.Site.Role != facts.Action:
		return []facts.Table{facts.InstallExecute}
	}
	var tables []facts.Table
	for _, row := range c.Rows {
		tables = append(tables, row.Table)
	}
	return tables
}
