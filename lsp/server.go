// Package lsp is the wixcond language server.
package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"runtime/debug"
	"time"

	golsp "github.com/sourcegraph/go-lsp"
	"github.com/sourcegraph/jsonrpc2"

	"github.com/wixcond/wixcond/internal/driver"
)

// Serve speaks the Language Server Protocol until the client exits or hangs up,
// or ctx ends. It returns nil only if the client asked for a shutdown first.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	return newServer().serve(ctx, in, out)
}

// server handles one message at a time, in order, and checks files whenever none is waiting.
type server struct {
	conn     *jsonrpc2.Conn
	inbox    *inbox
	handlers map[string]handler

	client                      initializeParams
	initialized, shutDown, done bool
	settings                    settings
	session                     *driver.Session

	documents map[golsp.DocumentURI]*document
	// unchecked holds the open documents whose diagnostics may be out of date, most urgent first.
	unchecked []*document
}

type handler func(ctx context.Context, params json.RawMessage) (any, error)

func handle[P any](f func(context.Context, P) (any, error)) handler {
	return func(ctx context.Context, raw json.RawMessage) (any, error) {
		var params P
		if err := json.Unmarshal(raw, &params); err != nil {
			return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
		}
		return f(ctx, params)
	}
}

func newServer() *server {
	s := &server{inbox: newInbox(), documents: map[golsp.DocumentURI]*document{}}
	s.handlers = map[string]handler{
		"initialize":                       handle(s.initialize),
		"initialized":                      handle(s.watchFiles),
		"shutdown":                         handle(s.shutdown),
		"workspace/didChangeConfiguration": handle(s.didChangeConfiguration),
		"workspace/didChangeWatchedFiles":  handle(s.didChangeWatchedFiles),
		"textDocument/didOpen":             handle(s.didOpen),
		"textDocument/didChange":           handle(s.didChange),
		"textDocument/didSave":             handle(s.didSave),
		"textDocument/didClose":            handle(s.didClose),
		"textDocument/codeAction":          handle(s.codeActions),
		"textDocument/hover":               handle(s.hover),
		"textDocument/completion":          handle(s.completion),
		"textDocument/definition":          handle(s.definition),
		"textDocument/references":          handle(s.references),
		"textDocument/semanticTokens/full": handle(s.semanticTokens),
		"textDocument/inlayHint":           handle(s.inlayHints),
		"wixcond/matrix":                   handle(s.matrix),
	}
	return s
}

// pollInterval is how often the disk is looked at for a client that cannot watch it.
const pollInterval = 2 * time.Second

func (s *server) serve(ctx context.Context, in io.Reader, out io.Writer) error {
	s.conn = jsonrpc2.NewConn(ctx, &stream{in: bufio.NewReader(in), out: bufio.NewWriter(out)}, s.inbox)
	defer func() { _ = s.conn.Close() }()
	for hungUp := false; !s.done; {
		if m := s.inbox.take(); m != nil {
			s.dispatch(ctx, m)
			continue
		}
		if hungUp {
			break
		}
		if len(s.unchecked) > 0 && !s.shutDown {
			s.checkNext(ctx)
			continue
		}
		var poll <-chan time.Time
		if len(s.documents) > 0 && !s.client.Capabilities.Workspace.DidChangeWatchedFiles.DynamicRegistration {
			poll = time.After(pollInterval)
		}
		select {
		case <-s.inbox.arrived:
		case <-poll:
			s.refresh()
		case <-s.conn.DisconnectNotify():
			hungUp = true
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	if !s.shutDown {
		return errors.New("the client left without a shutdown request")
	}
	return nil
}

func (s *server) dispatch(ctx context.Context, m *message) {
	defer s.inbox.finish(m)
	result, err := s.call(m)
	rpcErr, isRPC := errors.AsType[*jsonrpc2.Error](err)
	switch {
	case m.Notif:
		if err != nil && (!isRPC || rpcErr.Code != jsonrpc2.CodeMethodNotFound) {
			s.logf("%s: %v", m.Method, err)
		}
		return
	case m.ctx.Err() != nil:
		rpcErr = &jsonrpc2.Error{Code: codeRequestCancelled, Message: "cancelled"}
	case err != nil && !isRPC:
		rpcErr = &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: err.Error()}
	}
	// A reply fails only when the client is gone, which the main loop will see.
	if rpcErr != nil {
		_ = s.conn.ReplyWithError(ctx, m.ID, rpcErr)
	} else {
		_ = s.conn.Reply(ctx, m.ID, result)
	}
}

func (s *server) call(m *message) (result any, err error) {
	defer s.survive(&err)
	h := s.handlers[m.Method]
	switch {
	case m.Method == "exit":
		s.done = true
		return nil, nil
	case m.ctx.Err() != nil:
		return nil, nil
	case !s.initialized && m.Method != "initialize":
		return nil, &jsonrpc2.Error{Code: codeServerNotInitialized, Message: "initialize must come first"}
	case s.shutDown, s.initialized && m.Method == "initialize":
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: m.Method + " is not allowed now"}
	case h == nil:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "unknown method " + m.Method}
	case m.Params == nil:
		return h(m.ctx, json.RawMessage("null"))
	}
	return h(m.ctx, *m.Params)
}

// survive turns a panic into an error, and drops the caches, which it may have left half-filled.
func (s *server) survive(err *error) {
	if cause := recover(); cause != nil {
		log.Printf("panic: %v\n%s", cause, debug.Stack())
		*err = errors.Join(fmt.Errorf("internal error: %v", cause), s.openSession(s.settings))
	}
}

func (s *server) notify(method string, params any) {
	_ = s.conn.Notify(context.Background(), method, params) // fails only when the client is gone
}

// ask sends a request whose answer does not matter.
func (s *server) ask(method string, params any) {
	_, _ = s.conn.DispatchCall(context.Background(), method, params) // fails only when the client is gone
}

func (s *server) logf(format string, args ...any) {
	s.notify("window/logMessage", golsp.LogMessageParams{Type: golsp.MTError, Message: fmt.Sprintf(format, args...)})
}
