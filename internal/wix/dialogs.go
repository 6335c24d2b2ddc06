package wix

import (
	"cmp"
	"strings"

	"github.com/wixcond/wixcond/internal/facts"
)

// readDialog reads the elements of dialogs, and ignores all others.
func (r *reader) readDialog(s *scope) {
	switch s.Tag {
	case "Dialog":
		s.dialog = s.Value("Id")
	case "Control":
		r.readControl(s)
	case "RadioButtonGroup", "ListBox", "ListView":
		s.choice = r.set(s, "Property", Setter{How: ByControl, Dialog: s.dialog, Values: []string{}})
	case "RadioButton", "ListItem":
		if s.choice != nil && s.parentTag() != "ComboBox" {
			s.choice.Values = append(s.choice.Values, s.formatted("Value")...)
		}
	case "Publish":
		r.readEvent(s)
	}
}

func (r *reader) readControl(s *scope) {
	s.control = &Control{Dialog: s.dialog, ID: s.Value("Id"), Type: s.Value("Type"), Disabled: s.isYes("Disabled"), Hidden: s.isYes("Hidden")}
	s.section.Controls = append(s.section.Controls, s.control)
	setter := Setter{How: ByControl, Dialog: s.dialog}
	switch s.control.Type {
	case "CheckBox":
		setter.Values = []string{"", facts.Wildcard}
		if s.Has("CheckBoxValue") {
			setter.Values = append(s.formatted("CheckBoxValue"), "")
		}
		r.set(s, "CheckBoxPropertyRef", Setter{How: ByControl, Dialog: s.dialog, Values: []string{""}})
	case "RadioButtonGroup":
		setter.Values = []string{} // the buttons give the values
	case "Bitmap", "Icon", "PushButton":
		if s.control.Type != "PushButton" || s.isYes("Bitmap") || s.isYes("Icon") {
			s.refer("Binary", s.Value("Text"), true)
		}
	}
	r.set(s, "Property", setter)
}

func (r *reader) readEvent(s *scope) {
	s.event = &Event{Dialog: cmp.Or(s.Value("Dialog"), s.dialog), Control: s.Value("Control"), Name: s.Value("Event"), Value: s.Value("Value")}
	if s.control != nil {
		s.event.Control = s.control.ID
	}
	s.owner = s.event.Dialog + "." + s.event.Control
	s.section.Events = append(s.section.Events, s.event)
	r.set(s, "Property", Setter{How: ByEvent, Dialog: s.event.Dialog, Values: s.formatted("Value")})
	if name, ok := strings.CutPrefix(s.event.Name, "["); ok {
		// Decompiled and v2 source writes a property event as the table does.
		name = strings.TrimSuffix(name, "]")
		setter := &Setter{Name: name, How: ByEvent, Element: s.Tag, At: s.ValueRange("Event"), Section: s.section, Guard: s.Guard, Dialog: s.event.Dialog, Values: s.formatted("Value")}
		r.unit.Properties.add(name, setter)
	}
	if strings.Contains(s.event.Value, "[") {
		return
	}
	if s.event.Name == "DoAction" {
		_, standard := facts.StandardActions()[s.event.Value]
		s.refer(CustomActionKind, s.event.Value, standard)
	} else if s.event.OpensDialog() {
		s.refer(DialogKind, s.event.Value, false)
	}
}

// OpensDialog reports whether the event's value is the id of a dialog.
func (e *Event) OpensDialog() bool {
	return e.Name == "NewDialog" || e.Name == "SpawnDialog" || e.Name == "SpawnWaitDialog" || e.Name == "SelectionBrowse"
}
