package product

import (
	"cmp"
	"slices"

	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/wix"
)

// Sequence is the order of one table. It is a partial order: WiX leaves open
// which of two actions with the same anchor runs first.
type Sequence struct {
	// Slots holds every slot in a possible running order; unplaced ones come last.
	Slots    []*Slot
	byAction map[string][]*Slot
	byRow    map[*wix.Row]*Slot
}

// Slot is an action's place in a sequence.
type Slot struct {
	Table  facts.Table
	Action string
	// Row is nil for an action that keeps the place WiX gives it.
	Row *wix.Row
	rank
	number          int
	befores, afters []*Slot
}

// rank holds a slot's positions in two total orders, which run through
// unordered siblings in opposite directions. One slot is certainly before
// another when both agree. The zero rank is unplaced.
type rank struct{ forward, backward int }

func (r rank) before(other rank) bool {
	return r.forward > 0 && r.forward < other.forward && r.backward < other.backward
}

// earliest returns a rank that comes after exactly what both come after.
func (r rank) earliest(other rank) rank {
	return rank{min(r.forward, other.forward), min(r.backward, other.backward)}
}

// Before reports whether s certainly runs before other, in the same table. A nil slot has no order.
func (s *Slot) Before(other *Slot) bool {
	return s != nil && other != nil && s.Table == other.Table && s.before(other.rank)
}

// Placed reports whether the source says where the slot is.
func (s *Slot) Placed() bool { return s.forward > 0 }

// Find returns the slot of an action, or nil if it has none, or one for each of several branches.
func (s *Sequence) Find(action string) *Slot {
	slots := s.byAction[action]
	for _, other := range slots {
		if other != slots[0] && !samePlace(other, slots[0]) {
			return nil
		}
	}
	if len(slots) == 0 {
		return nil
	}
	return slots[0]
}

func samePlace(a, b *Slot) bool {
	return a.number == b.number && (a.number != 0 || a.Row.Before == b.Row.Before && a.Row.After == b.Row.After)
}

// Sequence returns the order of a table.
func (p *Product) Sequence(table facts.Table) *Sequence {
	return p.sequences.Get(table, func() *Sequence {
		s := &Sequence{byAction: map[string][]*Slot{}, byRow: map[*wix.Row]*Slot{}}
		s.collect(p, table)
		s.order(table)
		return s
	})
}

// Positions beyond the table's own numbers: exit actions run last, and WiX's
// stock dialogs stand just before ExecuteAction, except PrepareDlg.
const (
	exitNumber        = 40000
	stockDialogNumber = 1299
)

func (s *Sequence) add(slot *Slot) *Slot {
	s.Slots, s.byAction[slot.Action] = append(s.Slots, slot), append(s.byAction[slot.Action], slot)
	return slot
}

func (s *Sequence) collect(p *Product, table facts.Table) {
	var rows []*wix.Row
	// always holds the actions that every build schedules, or suppresses, itself.
	always, overridden := map[string]bool{}, map[string]bool{}
	for _, section := range p.Sections {
		for _, row := range section.Rows {
			if row.Table == table {
				rows = append(rows, row)
				always[row.Action] = always[row.Action] || row.Guard == nil
				overridden[row.Action] = overridden[row.Action] || !row.Overridable
			}
		}
	}
	standard := facts.StandardActions()
	for _, row := range rows {
		if row.Suppressed || row.Overridable && overridden[row.Action] {
			continue
		}
		slot := &Slot{Table: table, Action: row.Action, Row: row, number: row.Number}
		if row.Number < 0 {
			slot.number = exitNumber
		} else if row.Number == 0 && row.Before+row.After == "" {
			slot.number = standard[row.Action].Numbers[table]
		}
		s.byRow[row] = s.add(slot)
	}
	for _, action := range facts.StandardActionNames() {
		if number := standard[action].Numbers[table]; number > 0 && !always[action] {
			s.add(&Slot{Table: table, Action: action, number: number})
		}
	}
}

func (s *Sequence) order(table facts.Table) {
	for _, slot := range s.Slots {
		if slot.number != 0 {
			continue
		}
		name := cmp.Or(slot.Row.Before, slot.Row.After)
		anchor := s.Find(name)
		if s.byAction[name] == nil && name != "PrepareDlg" && facts.IsLibraryID(string(wix.DialogKind), name) {
			anchor = s.add(&Slot{Table: table, Action: name, number: stockDialogNumber})
		}
		if anchor != nil && slot.Row.Before != "" {
			anchor.befores = append(anchor.befores, slot)
		} else if anchor != nil {
			anchor.afters = append(anchor.afters, slot)
		}
	}

	// A slot whose anchor is unknown, or in a cycle, hangs from no root and stays unplaced.
	roots := slices.DeleteFunc(slices.Clone(s.Slots), func(slot *Slot) bool { return slot.number == 0 })
	byNumber := func(a, b *Slot) int { return cmp.Compare(a.number, b.number) }
	slices.SortStableFunc(roots, byNumber)
	var running []*Slot
	flatten(roots, false, func(slot *Slot) {
		running = append(running, slot)
		slot.forward = len(running)
	})
	// Reversed, this runs through the numbers upward and through each tie backward.
	slices.SortStableFunc(roots, func(a, b *Slot) int { return byNumber(b, a) })
	position := 0
	flatten(roots, true, func(slot *Slot) {
		position++
		slot.backward = position
	})
	s.Slots = append(running, slices.DeleteFunc(s.Slots, (*Slot).Placed)...)
}

func flatten(siblings []*Slot, reversed bool, visit func(*Slot)) {
	for i, slot := range siblings {
		if reversed {
			slot = siblings[len(siblings)-1-i]
		}
		flatten(slot.befores, reversed, visit)
		visit(slot)
		flatten(slot.afters, reversed, visit)
	}
}
