package matrix

import (
	"fmt"
	"io"
	"strings"

	"github.com/wixcond/wixcond/internal/display"
	"github.com/wixcond/wixcond/internal/scenario"
)

const (
	lineWidth = 100
	nameWidth = 38
)

var verdictInks = map[scenario.Answer]display.Ink{scenario.Yes: display.Green, scenario.No: display.Faint, scenario.Depends: display.Yellow}

// Text writes the matrix for a terminal of 100 columns.
func (m Matrix) Text(w io.Writer) error {
	var b strings.Builder
	for i, p := range m.Products {
		if i > 0 {
			b.WriteString("\n")
		}
		m.wrap(&b, "", display.Bold, fmt.Sprintf("%s (%s)", p.Name, m.Path(p.At.File.Path)))
		for _, section := range p.Sections {
			heading := fit(section.Title, nameWidth)
			for _, s := range m.Scenarios() {
				heading += "  " + scenario.All[s].Name
			}
			fmt.Fprintf(&b, "\n%s\n", m.Paint(display.Bold, heading))
			for _, row := range section.Rows {
				m.textRow(&b, row)
			}
		}
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func (m Matrix) textRow(b *strings.Builder, row Row) {
	b.WriteString("  " + fit(display.Printable(row.Name), nameWidth-2))
	gap := 2
	for _, s := range m.Scenarios() {
		word := Word(row.Verdicts[s])
		b.WriteString(strings.Repeat(" ", gap) + m.Paint(verdictInks[row.Verdicts[s].Answer], word))
		gap = len(scenario.All[s].Name) + 2 - len(word)
	}
	b.WriteString("\n")
	condition := strings.Join(strings.Fields(row.Condition), " ")
	if row.Note != "" {
		condition = strings.TrimSpace(condition + "  (" + row.Note + ")")
	}
	m.wrap(b, "      ", display.Faint, condition)
	for _, remainder := range m.Remainders(row) {
		m.wrap(b, "      = ", display.Faint, remainder)
	}
}

// fit pads or shortens printable text to a width.
func fit(text string, cells int) string {
	if display.Width(text) > cells {
		text, _ = display.Cut(text, cells-1)
		text += "…"
	}
	return text + strings.Repeat(" ", cells-display.Width(text))
}

// wrap writes text in lines that fit, breaking at spaces where it can.
func (m Matrix) wrap(b *strings.Builder, lead string, ink display.Ink, text string) {
	for text = display.Printable(text); text != ""; lead = strings.Repeat(" ", 8) {
		head, tail := display.Cut(text, lineWidth-len(lead))
		if i := strings.LastIndexByte(head, ' '); tail != "" && i > 0 {
			head, tail = head[:i], text[i+1:]
		}
		fmt.Fprintf(b, "%s%s\n", lead, m.Paint(ink, head))
		text = tail
	}
}
