package lsp

import (
	"context"
	"fmt"
	"path/filepath"
	"reflect"

	golsp "github.com/sourcegraph/go-lsp"

	"github.com/wixcond/wixcond/internal/display"
	"github.com/wixcond/wixcond/internal/driver"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/source"
)

const diagnosticSource = "wixcond"

var severities = map[finding.Severity]golsp.DiagnosticSeverity{finding.Error: golsp.Error, finding.Warning: golsp.Warning, finding.Info: golsp.Hint}

// checkNext publishes the diagnostics of the first unchecked document, unless a
// notification arrives meanwhile and may have made them stale.
func (s *server) checkNext(parent context.Context) {
	ctx, cancel := s.inbox.untilNotified(parent)
	defer cancel()
	d := s.unchecked[0]
	result, err := s.check(ctx, d)
	if ctx.Err() != nil && parent.Err() == nil {
		return
	}
	s.unchecked = s.unchecked[1:]
	if err != nil {
		result.Problems = []source.Problem{{Path: d.file.Path, Err: err}}
	}
	diagnostics := []diagnostic{}
	for _, f := range result.Findings {
		diagnostics = append(diagnostics, s.diagnostic(f))
	}
	for _, p := range result.Problems {
		diagnostics = append(diagnostics, uncheckedDiagnostic(d, p))
	}
	if !reflect.DeepEqual(diagnostics, d.published) {
		d.published = diagnostics
		s.notify("textDocument/publishDiagnostics", publishDiagnosticsParams{d.uri, &d.version, diagnostics})
	}
}

func (s *server) check(ctx context.Context, d *document) (result driver.Result, err error) {
	defer s.survive(&err)
	return s.session.Check(ctx, []string{d.file.Path})
}

func (s *server) diagnostic(f *finding.Finding) diagnostic {
	d := diagnostic{Diagnostic: golsp.Diagnostic{
		Range: toRange(f.At), Severity: severities[f.Severity], Code: f.Rule, Source: diagnosticSource, Message: display.Finding(f, "\n"),
	}}
	if f.Rule == "redundant" || f.Rule == "unused-ignore" {
		d.Tags = []int{tagUnnecessary}
	}
	for _, related := range f.Related {
		d.RelatedInformation = append(d.RelatedInformation, relatedInformation{s.location(related.At), display.Printable(related.Message)})
	}
	return d
}

// uncheckedDiagnostic shows a problem on its line, or on the first if it lies in another file.
func uncheckedDiagnostic(d *document, p source.Problem) diagnostic {
	line := 1
	if p.Path == d.file.Path {
		line = max(p.Line, 1)
	}
	message := fmt.Sprint("not fully checked: ", display.Style{Dir: filepath.Dir(d.file.Path)}.Problem(p))
	return diagnostic{Diagnostic: golsp.Diagnostic{Range: toRange(d.file.Line(line)), Severity: golsp.Error, Source: diagnosticSource, Message: message}}
}
