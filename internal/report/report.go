// Package report writes findings for people and for other tools.
package report

import (
	"io"

	"github.com/wixcond/wixcond/internal/display"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/source"
)

// Report is the outcome of a check, ready to be written.
type Report struct {
	Findings []*finding.Finding
	Problems []source.Problem
	display.Style
}

// Formats holds the writers by the name that --format takes.
var Formats = map[string]func(Report, io.Writer) error{
	"text": Report.text, "json": Report.json, "sarif": Report.sarif, "github": Report.github, "msbuild": Report.msbuild,
}

// oneLine joins a finding's message, proof and help, for formats with a single field.
func oneLine(f *finding.Finding, separator string) string {
	text := display.Printable(f.Message)
	if proof := f.Proof(); proof != "" {
		text += separator + display.Printable(proof)
	}
	if f.Help != "" {
		text += separator + "help: " + display.Printable(f.Help)
	}
	return text
}
