package wix

import (
	"cmp"
	"strconv"

	"github.com/wixcond/wixcond/internal/facts"
)

var exitNumbers = map[string]int{"success": -1, "cancel": -2, "error": -3, "suspend": -4}

// readRow reads a child of a sequence element.
func (r *reader) readRow(s *scope, table facts.Table) {
	row := Row{Action: s.Tag, Number: exitNumbers[s.Value("OnExit")], Suppressed: s.isYes("Suppress"), Overridable: s.isYes("Overridable")}
	if s.Has("Sequence") {
		var err error
		if row.Number, err = strconv.Atoi(s.Value("Sequence")); err != nil {
			row.After = facts.Wildcard
		}
	}
	switch s.Tag {
	case "Custom":
		row.Action = s.Value("Action")
		for _, id := range s.Values("Action", nil) {
			s.refer(CustomActionKind, id, false)
		}
	case "Show":
		row.Action, row.ShowsDialog = s.Value("Dialog"), true
	}
	row.Overridable = row.Overridable || row.Action == "virtual "+withoutAccess(row.Action)
	row.Action = withoutAccess(row.Action)
	r.schedule(s, row, table)
}

// schedule adds the row, placed as the element says, to each table.
func (r *reader) schedule(s *scope, row Row, tables ...facts.Table) {
	row.Before, row.After = s.Value("Before"), cmp.Or(s.Value("After"), row.After)
	row.At, row.Guard = s.Range(), s.Guard
	s.owner = row.Action
	if _, standard := facts.StandardActions()[row.Action]; !standard {
		r.declare(s, RowKind, row.Action)
	}
	// An anchor that is not found may be a library's, so the row just stays unplaced.
	if _, standard := facts.StandardActions()[row.Before+row.After]; !standard {
		s.refer(RowKind, row.Before+row.After, true)
	}
	for _, table := range tables {
		row.Table = table
		s.rows = append(s.rows, new(row))
	}
	s.section.Rows = append(s.section.Rows, s.rows...)
}

func (r *reader) readSetProperty(s *scope) {
	row := Row{Action: cmp.Or(s.Value("Action"), "Set"+s.Value("Id"))}
	if s.Tag == "SetDirectory" {
		row.After = "CostFinalize"
		if s.wix != facts.WiX4 {
			row.After = "CostInitialize"
		}
	}
	switch s.Value("Sequence") {
	case "ui":
		r.schedule(s, row, facts.InstallUI)
	case "execute":
		r.schedule(s, row, facts.InstallExecute)
	default:
		r.schedule(s, row, facts.InstallUI, facts.InstallExecute)
	}
	r.declare(s, CustomActionKind, row.Action)
	r.assigns(s, row.Action, "Id")
}

func (r *reader) assigns(s *scope, action, attribute string) {
	r.set(s, attribute, Setter{How: ByAction, Action: action, Values: s.formatted("Value")})
	s.section.Actions = append(s.section.Actions, &CustomAction{ID: action, Property: s.Value(attribute), Value: s.Value("Value")})
}

func (r *reader) readCustomAction(s *scope) {
	id := withoutAccess(s.Value("Id"))
	if s.Has("Value") {
		if s.Has("Property") {
			r.assigns(s, id, "Property")
		} else {
			r.assigns(s, id, "Directory")
		}
		return
	}
	execute := s.Value("Execute")
	inScript := execute == "deferred" || execute == "rollback" || execute == "commit"
	runsCode := s.Has("DllEntry") || s.Has("Script") || s.Has("JScriptCall") || s.Has("VBScriptCall")
	// WiX's own entry points, such as WixQuietExec, set nothing that a condition reads.
	fromLibrary := facts.IsLibraryID("Binary", s.Value("BinaryKey")+s.Value("BinaryRef"))
	s.section.Actions = append(s.section.Actions, &CustomAction{ID: id, Code: runsCode && !inScript && !fromLibrary})
}
