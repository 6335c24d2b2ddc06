package product

import (
	"math"
	"slices"

	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/wix"
)

// flow indexes the product's actions and dialogs.
type flow struct {
	actions      map[string]*wix.CustomAction
	wixVariables map[string][]wix.WixVariable
	events       map[controlID][]*wix.Event
	controls     map[controlID][]*wix.Control
	// callers holds, for an action, the dialogs that run it by DoAction.
	callers map[string][]string
	// shown holds the earliest rank at which each dialog can be on screen.
	shown map[string]rank
	// code holds the actions that may set any property, and firstCode their earliest rank.
	code      []string
	firstCode [facts.TableCount]rank
	// steered holds the features that a dialog adds or removes itself.
	steered map[string]bool
}

type controlID struct{ dialog, control string }

var never = rank{math.MaxInt, math.MaxInt}

func (p *Product) readFlow() *flow {
	f := &flow{
		actions: map[string]*wix.CustomAction{}, wixVariables: map[string][]wix.WixVariable{}, events: map[controlID][]*wix.Event{},
		controls: map[controlID][]*wix.Control{}, callers: map[string][]string{}, shown: map[string]rank{}, steered: map[string]bool{},
	}
	opens := map[string][]string{}
	for _, section := range p.Sections {
		for _, action := range section.Actions {
			if f.actions[action.ID] = action; action.Code {
				f.code = append(f.code, action.ID)
			}
		}
		for _, v := range section.WixVariables {
			f.wixVariables[v.ID] = append(f.wixVariables[v.ID], v)
		}
		for _, c := range section.Controls {
			id := controlID{c.Dialog, c.ID}
			f.controls[id] = append(f.controls[id], c)
		}
		for _, e := range section.Events {
			id := controlID{e.Dialog, e.Control}
			f.events[id] = append(f.events[id], e)
			switch {
			case e.OpensDialog():
				opens[e.Dialog] = append(opens[e.Dialog], e.Value)
			case e.Name == "DoAction":
				f.callers[e.Value] = append(f.callers[e.Value], e.Dialog)
			case e.Name == "AddLocal" || e.Name == "Remove" || e.Name == "AddSource":
				f.steered[e.Value] = true
			}
		}
	}
	for _, slot := range p.Sequence(facts.InstallUI).Slots {
		if slot.Row != nil && slot.Row.ShowsDialog {
			f.show(slot.Action, slot.rank, opens)
		}
	}
	for table := range facts.TableCount {
		f.firstCode[table] = never
		for _, action := range f.code {
			f.firstCode[table] = f.firstCode[table].earliest(p.firstRun(f, action, table))
		}
	}
	return f
}

func (f *flow) show(dialog string, at rank, opens map[string][]string) {
	if known, ok := f.shown[dialog]; ok {
		if at = at.earliest(known); at == known {
			return
		}
	}
	f.shown[dialog] = at
	for _, next := range opens[dialog] {
		f.show(next, at, opens)
	}
}

// firstShown returns the earliest rank of a dialog in the UI sequence. One that
// no Show leads to belongs to a stock dialog set, which comes after costing.
func (p *Product) firstShown(f *flow, dialog string) rank {
	if at, ok := f.shown[dialog]; ok {
		return at
	}
	if anchor := p.Sequence(facts.InstallUI).Find("MigrateFeatureStates"); anchor != nil {
		return anchor.rank
	}
	return rank{}
}

// firstRun returns the earliest rank at which an action runs in a table.
func (p *Product) firstRun(f *flow, action string, table facts.Table) rank {
	first := never
	for _, slot := range p.Sequence(table).byAction[action] {
		first = first.earliest(slot.rank)
	}
	if table == facts.InstallUI {
		for _, dialog := range f.callers[action] {
			first = first.earliest(p.firstShown(f, dialog))
		}
	}
	return first
}

// Action returns the definition of a custom action, or nil.
func (p *Product) Action(id string) *wix.CustomAction { return p.flow().actions[id] }

// Steers reports whether a dialog adds or removes the feature itself.
func (p *Product) Steers(feature string) bool { return p.flow().steered[feature] }

// Button returns the control that publishes an event, with all of its events.
// The control is nil if it is a stock dialog's, or differs between branches.
func (p *Product) Button(e *wix.Event) (*wix.Control, []*wix.Event) {
	f, id := p.flow(), controlID{e.Dialog, e.Control}
	if len(f.controls[id]) != 1 {
		return nil, f.events[id]
	}
	return f.controls[id][0], f.events[id]
}

// Readings returns the slots at which a condition is evaluated. It is empty
// for a dialog's conditions, and where the source does not say.
func (p *Product) Readings(c *wix.Condition) []*Slot {
	var slots []*Slot
	at := func(action string, tables ...facts.Table) {
		for _, table := range tables {
			slots = append(slots, p.Sequence(table).Find(action))
		}
	}
	switch c.Site.Role {
	case facts.Action:
		for _, row := range c.Rows {
			slots = append(slots, p.Sequence(row.Table).byRow[row])
		}
	case facts.Launch:
		at("LaunchConditions", facts.InstallUI, facts.InstallExecute)
	case facts.Feature, facts.Component:
		at("CostFinalize", facts.InstallUI, facts.InstallExecute)
	case facts.BeforeCosting:
		at("CostInitialize", facts.InstallExecute)
	}
	return slices.DeleteFunc(slots, func(s *Slot) bool { return s == nil })
}
