package lsp

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	golsp "github.com/sourcegraph/go-lsp"

	"github.com/wixcond/wixcond/internal/display"
	"github.com/wixcond/wixcond/internal/driver"
	"github.com/wixcond/wixcond/internal/editor"
	"github.com/wixcond/wixcond/internal/matrix"
	"github.com/wixcond/wixcond/internal/source"
)

// open returns an open document and its analysis, which is nil unless it is a WiX or WPKG file.
func (s *server) open(uri golsp.DocumentURI) (*document, *driver.File) {
	d := s.document(uri)
	if d == nil {
		return nil, nil
	}
	return d, s.session.Open(d.file.Path)
}

// at answers a request about a position, or gives null where there is no such file.
func (s *server) at(params golsp.TextDocumentPositionParams, answer func(file *driver.File, offset int) any) (any, error) {
	d, file := s.open(params.TextDocument.URI)
	if file == nil {
		return nil, nil
	}
	return answer(file, toOffset(d.file, params.Position)), nil
}

func (s *server) hover(_ context.Context, params golsp.TextDocumentPositionParams) (any, error) {
	return s.at(params, func(file *driver.File, offset int) any {
		text, at := editor.Hover(file, offset)
		if text == "" || at.File != file.Doc.File {
			return nil
		}
		kind := "markdown"
		if formats := s.client.Capabilities.TextDocument.Hover.ContentFormat; len(formats) > 0 && !slices.Contains(formats, kind) {
			kind = "plaintext"
		}
		return hover{markupContent{kind, text}, toRange(at)}
	})
}

var completionKinds = map[editor.Class]golsp.CompletionItemKind{
	editor.OwnName: golsp.CIKVariable, editor.Keyword: golsp.CIKKeyword, editor.BuiltInName: golsp.CIKConstant,
	editor.Feature: golsp.CIKEnumMember, editor.Component: golsp.CIKClass,
}

func (s *server) completion(_ context.Context, params golsp.TextDocumentPositionParams) (any, error) {
	return s.at(params, func(file *driver.File, offset int) any {
		c := editor.Complete(file, offset)
		list := golsp.CompletionList{IsIncomplete: c.Partial, Items: []golsp.CompletionItem{}}
		for i, suggestion := range c.Suggestions {
			list.Items = append(list.Items, golsp.CompletionItem{
				Label: suggestion.Word, Kind: completionKinds[suggestion.Class], Detail: suggestion.Detail, SortText: fmt.Sprintf("%04d", i),
				TextEdit: &golsp.TextEdit{Range: toRange(c.Replace), NewText: suggestion.Word},
			})
		}
		return list
	})
}

func (s *server) locations(places []source.Range) []golsp.Location {
	locations := []golsp.Location{}
	for _, at := range places {
		locations = append(locations, s.location(at))
	}
	return locations
}

func (s *server) definition(_ context.Context, params golsp.TextDocumentPositionParams) (any, error) {
	return s.at(params, func(file *driver.File, offset int) any { return s.locations(editor.Definitions(file, offset)) })
}

func (s *server) references(_ context.Context, params golsp.ReferenceParams) (any, error) {
	return s.at(params.TextDocumentPositionParams, func(file *driver.File, offset int) any {
		return s.locations(editor.References(file, offset, params.Context.IncludeDeclaration))
	})
}

var tokenTypes = []string{"variable", "keyword", "enumMember", "class", "operator", "string", "number", "macro"}

var tokenTypeOf = map[editor.Class]string{
	editor.OwnName: "variable", editor.BuiltInName: "variable", editor.Keyword: "keyword", editor.Feature: "enumMember", editor.Component: "class",
	editor.Operator: "operator", editor.String: "string", editor.Number: "number", editor.BuildVariable: "macro",
}

func (s *server) semanticTokens(_ context.Context, params rangeParams) (any, error) {
	_, file := s.open(params.TextDocument.URI)
	if file == nil {
		return nil, nil
	}
	tokens, last := semanticTokens{Data: []int{}}, golsp.Position{}
	for _, token := range editor.Tokens(file) {
		at, modifiers := toRange(token.At), 0
		if at.Start.Line != last.Line {
			last.Character = 0
		}
		if token.Class == editor.BuiltInName {
			modifiers = 1
		}
		tokens.Data = append(tokens.Data, at.Start.Line-last.Line, at.Start.Character-last.Character,
			at.End.Character-at.Start.Character, slices.Index(tokenTypes, tokenTypeOf[token.Class]), modifiers)
		last = at.Start
	}
	return tokens, nil
}

func (s *server) inlayHints(_ context.Context, params rangeParams) (any, error) {
	hints := []inlayHint{}
	d, file := s.open(params.TextDocument.URI)
	if file == nil || s.settings.Hints != nil && !*s.settings.Hints {
		return hints, nil
	}
	for _, hint := range editor.Hints(file, fromRange(d.file, params.Range)) {
		hints = append(hints, inlayHint{toPosition(d.file, hint.Position), hint.Label, hint.Tooltip, true})
	}
	return hints, nil
}

// matrix returns the HTML page of scenarios for the whole products of a document.
func (s *server) matrix(_ context.Context, params rangeParams) (any, error) {
	d, file := s.open(params.TextDocument.URI)
	if file == nil {
		return nil, nil
	}
	m := matrix.Matrix{Only: matrix.AllScenarios, Style: display.Style{Dir: filepath.Dir(d.file.Path)}, Products: matrix.BuildWhole(file)}
	var page strings.Builder
	err := m.HTML(&page)
	return object{"html": page.String()}, err
}
