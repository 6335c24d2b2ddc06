package lsp

import (
	"encoding/json"

	golsp "github.com/sourcegraph/go-lsp"
)

// This file adds the parts of the protocol that are newer than go-lsp.

type initializeParams struct {
	InitializationOptions json.RawMessage `json:"initializationOptions"`
	Capabilities          struct {
		Workspace struct {
			DidChangeWatchedFiles struct {
				DynamicRegistration bool `json:"dynamicRegistration"`
			} `json:"didChangeWatchedFiles"`
			InlayHint refreshSupport `json:"inlayHint"`
		} `json:"workspace"`
		TextDocument struct {
			Hover struct {
				ContentFormat []string `json:"contentFormat"`
			} `json:"hover"`
		} `json:"textDocument"`
	} `json:"capabilities"`
}

type refreshSupport struct {
	RefreshSupport bool `json:"refreshSupport"`
}

type serverCapabilities struct {
	golsp.ServerCapabilities
	CodeActionProvider     object `json:"codeActionProvider"`
	SemanticTokensProvider object `json:"semanticTokensProvider"`
	InlayHintProvider      bool   `json:"inlayHintProvider"`
	Workspace              object `json:"workspace"`
}

type object = map[string]any

type diagnostic struct {
	golsp.Diagnostic
	Tags               []int                `json:"tags,omitempty"`
	RelatedInformation []relatedInformation `json:"relatedInformation,omitempty"`
}

const tagUnnecessary = 1

type relatedInformation struct {
	Location golsp.Location `json:"location"`
	Message  string         `json:"message"`
}

type publishDiagnosticsParams struct {
	URI         golsp.DocumentURI `json:"uri"`
	Version     *int              `json:"version,omitempty"`
	Diagnostics []diagnostic      `json:"diagnostics"`
}

// rangeParams serves both code action and inlay hint requests.
type rangeParams struct {
	TextDocument golsp.TextDocumentIdentifier `json:"textDocument"`
	Range        golsp.Range                  `json:"range"`
	Context      struct {
		Only []string `json:"only"`
	} `json:"context"`
}

type codeAction struct {
	Title       string              `json:"title"`
	Kind        string              `json:"kind"`
	Diagnostics []diagnostic        `json:"diagnostics,omitempty"`
	IsPreferred bool                `json:"isPreferred,omitempty"`
	Edit        golsp.WorkspaceEdit `json:"edit"`
}

type markupContent struct {
	Kind  string `json:"kind"`
	Value string `json:"value"`
}

type hover struct {
	Contents markupContent `json:"contents"`
	Range    golsp.Range   `json:"range"`
}

type inlayHint struct {
	Position    golsp.Position `json:"position"`
	Label       string         `json:"label"`
	Tooltip     string         `json:"tooltip"`
	PaddingLeft bool           `json:"paddingLeft"`
}

type semanticTokens struct {
	Data []int `json:"data"`
}

const (
	codeServerNotInitialized = -32002
	codeRequestCancelled     = -32800
)
