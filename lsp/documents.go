package lsp

import (
	"context"
	"fmt"
	"slices"

	golsp "github.com/sourcegraph/go-lsp"

	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/workspace"
)

// document is a file that the client has open.
type document struct {
	uri     golsp.DocumentURI
	version int
	file    *source.File
	// published is what the client was last told about this version; nil is nothing yet.
	published []diagnostic
}

// document finds an open document, however the URI is spelt.
func (s *server) document(uri golsp.DocumentURI) *document {
	if d := s.documents[uri]; d != nil {
		return d
	}
	return s.documentAt(pathOf(uri))
}

func (s *server) documentAt(path string) *document {
	for _, d := range s.documents {
		if d.file.Path == path {
			return d
		}
	}
	return nil
}

func (s *server) didOpen(_ context.Context, params golsp.DidOpenTextDocumentParams) (any, error) {
	item := params.TextDocument
	if old := s.document(item.URI); old != nil {
		s.forget(old)
	}
	d := &document{uri: item.URI, version: item.Version, file: source.FromText(pathOf(item.URI), item.Text)}
	s.documents[d.uri] = d
	s.session.Refresh()
	s.session.SetText(d.file)
	s.recheckAll(d)
	return nil, nil
}

func (s *server) didChange(_ context.Context, params golsp.DidChangeTextDocumentParams) (any, error) {
	d := s.document(params.TextDocument.URI)
	if d == nil {
		return nil, fmt.Errorf("%s is not open", params.TextDocument.URI)
	}
	for _, change := range params.ContentChanges {
		text := change.Text
		if change.Range != nil {
			at := fromRange(d.file, *change.Range)
			text = d.file.Text[:at.Start] + text + d.file.Text[at.End:]
		}
		d.file = source.FromText(d.file.Path, text)
	}
	d.version, d.published = params.TextDocument.Version, nil
	s.session.SetText(d.file)
	s.recheckAll(d)
	return nil, nil
}

func (s *server) didSave(context.Context, golsp.DidSaveTextDocumentParams) (any, error) {
	s.refresh()
	s.refreshHints()
	return nil, nil
}

func (s *server) didClose(_ context.Context, params golsp.DidCloseTextDocumentParams) (any, error) {
	if d := s.document(params.TextDocument.URI); d != nil {
		s.forget(d)
		s.session.ClearText(d.file.Path)
		s.notify("textDocument/publishDiagnostics", publishDiagnosticsParams{URI: d.uri, Diagnostics: []diagnostic{}})
		s.recheckAll(nil)
	}
	return nil, nil
}

func (s *server) forget(d *document) {
	delete(s.documents, d.uri)
	s.unchecked = slices.DeleteFunc(s.unchecked, func(other *document) bool { return other == d })
}

func (s *server) didChangeWatchedFiles(_ context.Context, params golsp.DidChangeWatchedFilesParams) (any, error) {
	for _, change := range params.Changes {
		// A quick rewrite can keep a file's size and time, so the client's word is taken.
		path := pathOf(change.URI)
		if change.Type == golsp.Changed && workspace.KindOf(path) != workspace.Unrelated && s.documentAt(path) == nil {
			s.session.ClearText(path)
		}
	}
	s.refresh()
	return nil, nil
}

func (s *server) refresh() {
	s.session.Refresh()
	s.recheckAll(nil)
}

// recheckAll queues every open document, since any may depend on what changed.
func (s *server) recheckAll(first *document) {
	s.unchecked = s.unchecked[:0]
	if first != nil {
		s.unchecked = append(s.unchecked, first)
	}
	for _, d := range s.documents {
		if d != first {
			s.unchecked = append(s.unchecked, d)
		}
	}
}
