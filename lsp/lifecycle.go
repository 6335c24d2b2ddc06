package lsp

import (
	"context"
	"encoding/json"
	"fmt"

	golsp "github.com/sourcegraph/go-lsp"

	"github.com/wixcond/wixcond/internal/driver"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/version"
)

// settings is the client's "wixcond" section. It wins over .wixcond.toml, as flags do.
type settings struct {
	Dialect string            `json:"dialect"`
	Defines map[string]string `json:"defines"`
	Hints   *bool             `json:"hints"`
}

func (s *server) initialize(_ context.Context, params initializeParams) (any, error) {
	s.client, s.initialized = params, true
	if err := s.openSession(settings{}); err != nil {
		return nil, err
	}
	s.configure(params.InitializationOptions)
	sync := golsp.TextDocumentSyncOptions{OpenClose: true, Change: golsp.TDSKIncremental, Save: &golsp.SaveOptions{}}
	return object{
		"serverInfo": object{"name": "wixcond", "version": version.Number},
		"capabilities": serverCapabilities{
			ServerCapabilities: golsp.ServerCapabilities{
				TextDocumentSync:   &golsp.TextDocumentSyncOptionsOrKind{Options: &sync},
				HoverProvider:      true,
				DefinitionProvider: true,
				ReferencesProvider: true,
				CompletionProvider: &golsp.CompletionOptions{TriggerCharacters: []string{"&", ";", "!", "$", "?", "("}},
			},
			CodeActionProvider:     object{"codeActionKinds": []string{quickFix, fixAll}},
			SemanticTokensProvider: object{"legend": object{"tokenTypes": tokenTypes, "tokenModifiers": []string{"defaultLibrary"}}, "full": true},
			InlayHintProvider:      true,
			// A file's context comes from the folders around it, so any set of workspace folders will do.
			Workspace: object{"workspaceFolders": object{"supported": true}},
		},
	}, nil
}

var watchedFiles = []string{
	"**/*.{wxs,wxi,wxl,wix,wixproj,props,targets,WXS,WXI,WXL}", "**/*.{wxs,wxi,wxl,wix}.*", "**/.wixcond.toml", "**/*baseline*",
}

func (s *server) watchFiles(context.Context, any) (any, error) {
	if !s.client.Capabilities.Workspace.DidChangeWatchedFiles.DynamicRegistration {
		return nil, nil
	}
	// A folder that is moved or deleted is reported by its own name alone.
	const createOrDelete = 1 | 4
	watchers := []object{{"globPattern": "**/*", "kind": createOrDelete}}
	for _, glob := range watchedFiles {
		watchers = append(watchers, object{"globPattern": glob})
	}
	registration := object{"id": "files", "method": "workspace/didChangeWatchedFiles", "registerOptions": object{"watchers": watchers}}
	s.ask("client/registerCapability", object{"registrations": []object{registration}})
	return nil, nil
}

func (s *server) shutdown(context.Context, any) (any, error) {
	s.shutDown = true
	return nil, nil
}

func (s *server) didChangeConfiguration(_ context.Context, params struct{ Settings json.RawMessage }) (any, error) {
	s.configure(params.Settings)
	s.refreshHints()
	return nil, nil
}

// configure takes settings, bare or under "wixcond". Bad ones are refused with a message, and the old ones stay.
func (s *server) configure(raw json.RawMessage) {
	var given struct {
		settings
		Section *settings `json:"wixcond"`
	}
	if len(raw) == 0 || string(raw) == "null" || string(raw) == "[]" { // Lua writes an empty table as []
		return
	}
	err := json.Unmarshal(raw, &given)
	if given.Section != nil {
		given.settings = *given.Section
	} else if err == nil && given.Dialect == "" && given.Defines == nil && given.Hints == nil {
		return // the settings of some other server
	}
	if err == nil {
		err = s.openSession(given.settings)
	}
	if err != nil {
		s.notify("window/showMessage", golsp.ShowMessageParams{Type: golsp.MTError, Message: fmt.Sprint("wixcond settings: ", err)})
	}
	s.recheckAll(nil)
}

// openSession starts afresh with the open documents.
func (s *server) openSession(wanted settings) error {
	session, err := driver.New(driver.Options{Dialect: wanted.Dialect, Defines: wanted.Defines, Least: finding.Info})
	if err != nil {
		return err
	}
	s.session, s.settings = session, wanted
	for _, d := range s.documents {
		session.SetText(d.file)
	}
	return nil
}

func (s *server) refreshHints() {
	if s.client.Capabilities.Workspace.InlayHint.RefreshSupport {
		s.ask("workspace/inlayHint/refresh", nil)
	}
}
