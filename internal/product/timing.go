package product

import (
	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/wix"
)

// firstSet returns the earliest rank at which a setter acts in a table: never
// if it does not, and the zero rank if that may be at any time.
func (p *Product) firstSet(s *wix.Setter, table facts.Table) rank {
	f := p.flow()
	switch s.How {
	case wix.Declared:
		return never
	case wix.BySearch:
		return p.firstRun(f, "AppSearch", table)
	case wix.ByUpgrade:
		return p.firstRun(f, "FindRelatedProducts", table)
	case wix.ByAction:
		return p.firstRun(f, s.Action, table)
	case wix.ByControl, wix.ByEvent:
		if table.IsUI() {
			return p.firstShown(f, s.Dialog)
		}
		return never
	}
	return rank{}
}

// ActsIn reports whether a setter may give a value while a table runs.
func (p *Product) ActsIn(s *wix.Setter, table facts.Table) bool {
	return p.firstSet(s, table) != never
}

// ActsAfter reports whether a setter certainly has not acted, in the slot's own
// table, by the time the slot's condition is read.
func (p *Product) ActsAfter(s *wix.Setter, slot *Slot) bool {
	first := p.firstSet(s, slot.Table)
	return slot.Placed() && (first == slot.rank || slot.before(first))
}

// CodeRunsAfter reports whether nothing that may set any property has run, in
// the slot's own table, by the time the slot's condition is read.
func (p *Product) CodeRunsAfter(slot *Slot) bool {
	first := p.flow().firstCode[slot.Table]
	return !p.foreignCode && (first == slot.rank || slot.before(first))
}

// CodeRunsIn reports whether anything that may set any property runs in a table.
func (p *Product) CodeRunsIn(table facts.Table) bool {
	return p.foreignCode || p.flow().firstCode[table] != never
}
