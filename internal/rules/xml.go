package rules

import (
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/source"
)

var xml = &Rule{
	Name:    "xml",
	Level:   finding.Error,
	Summary: "The file is not well-formed XML",
	Doc: `Conditions are full of characters that XML keeps for itself. A raw & or < must be written
&amp; or &lt;, or stand in a CDATA section. The rest of the file is still checked. A template's
markers are not reported.`,
	Bad:    `<Launch Condition="Installed OR PhysicalMemory < 4096" Message="Use the full edition." />`,
	Good:   `<Launch Condition="Installed OR PhysicalMemory &lt; 4096" Message="Use the full edition." />`,
	file:   reportXMLErrors,
	checks: func(p *checkPass) { reportXMLErrors(&p.filePass) },
}

func reportXMLErrors(p *filePass) {
	for _, e := range p.doc.Errors {
		f := p.reportf(e.At, "%s", e.Message)
		if e.Replacement != "" {
			f.Fixes = []finding.Fix{{Title: "Write " + e.Replacement, Edits: []source.Edit{{At: e.At, New: e.Replacement}}}}
		}
	}
}
