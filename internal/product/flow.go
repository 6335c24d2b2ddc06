package product

import (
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
	// opens holds, for a dialog, the dialogs that its buttons lead to.
	opens map[string][]string
	// code holds the actions that may set any property.
	code []string
	// steered holds the features that a dialog adds or removes itself.
	steered map[string]bool
}

type controlID struct{ dialog, control string }

func (p *Product) readFlow() *flow {
	f := &flow{
		actions: map[string]*wix.CustomAction{}, wixVariables: map[string][]wix.WixVariable{}, events: map[controlID][]*wix.Event{},
		controls: map[controlID][]*wix.Control{}, callers: map[string][]string{}, opens: map[string][]string{}, steered: map[string]bool{},
	}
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
				f.opens[e.Dialog] = append(f.opens[e.Dialog], e.Value)
			case e.Name == "DoAction":
				f.callers[e.Value] = append(f.callers[e.Value], e.Dialog)
			case e.Name == "AddLocal" || e.Name == "Remove" || e.Name == "AddSource":
				f.steered[e.Value] = true
			}
		}
	}
	return f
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
