package lsp

import (
	"context"
	"slices"
	"strings"

	golsp "github.com/sourcegraph/go-lsp"

	"github.com/wixcond/wixcond/internal/display"
	"github.com/wixcond/wixcond/internal/fix"
	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/suppress"
)

const (
	quickFix = "quickfix"
	fixAll   = "source.fixAll.wixcond"
)

func (s *server) codeActions(ctx context.Context, params rangeParams) (any, error) {
	actions := []codeAction{}
	d, file := s.open(params.TextDocument.URI)
	if file == nil {
		return actions, nil
	}
	result, err := s.check(ctx, d)
	if err != nil {
		return nil, err
	}
	wanted := func(kind string) bool {
		only := params.Context.Only
		return len(only) == 0 || slices.ContainsFunc(only, func(prefix string) bool { return strings.HasPrefix(kind+".", prefix+".") })
	}
	at, safeFixes := fromRange(d.file, params.Range), 0
	var suppressions []codeAction
	for _, f := range result.Findings {
		if f.AutomaticFix(false) != nil {
			safeFixes++
		}
		if !wanted(quickFix) || f.At.End < at.Start || at.End < f.At.Start {
			continue
		}
		mends := []diagnostic{s.diagnostic(f)}
		for i, offered := range f.Fixes {
			actions = append(actions, codeAction{display.Printable(offered.Title), quickFix, mends, i == 0 && !offered.Manual, d.edit(offered.Edits...)})
		}
		if edit, ok := suppress.Insert(file.Doc, f); ok {
			suppressions = append(suppressions, codeAction{"Suppress " + f.Rule + " here", quickFix, mends, false, d.edit(edit)})
		}
	}
	var kinds []string
	if safeFixes > 1 && len(actions) > 0 {
		kinds = append(kinds, quickFix)
	}
	if safeFixes > 0 && wanted(fixAll) {
		kinds = append(kinds, fixAll)
	}
	if kinds != nil {
		edit, err := s.fixEverything(ctx, d)
		if err != nil {
			return nil, err
		}
		for _, kind := range kinds {
			actions = append(actions, codeAction{Title: "Fix all that keep the meaning", Kind: kind, Edit: d.edit(edit)})
		}
	}
	return append(actions, suppressions...), nil
}

// fixEverything returns one edit that does what --fix would.
func (s *server) fixEverything(ctx context.Context, d *document) (source.Edit, error) {
	defer s.session.SetText(d.file)
	changes, _, err := fix.Plan(ctx, s.session, []string{d.file.Path}, false)
	if len(changes) == 0 {
		return source.Edit{At: source.Range{File: d.file}}, err
	}
	return d.file.EditTo(changes[0].New.Text), err
}

func (d *document) edit(edits ...source.Edit) golsp.WorkspaceEdit {
	var changes []golsp.TextEdit
	for _, e := range edits {
		changes = append(changes, golsp.TextEdit{Range: toRange(e.At), NewText: e.New})
	}
	return golsp.WorkspaceEdit{Changes: map[string][]golsp.TextEdit{string(d.uri): changes}}
}
