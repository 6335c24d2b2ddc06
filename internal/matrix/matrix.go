// Package matrix lays out, for each product, what holds in which install scenario.
package matrix

import (
	"slices"
	"strings"

	"github.com/wixcond/wixcond/internal/display"
	"github.com/wixcond/wixcond/internal/scenario"
	"github.com/wixcond/wixcond/internal/source"
)

// Matrix is the verdicts for what some files hold.
type Matrix struct {
	Products []Product
	// Only is the index of the one scenario to show, or [AllScenarios].
	Only int
	display.Style
}

// AllScenarios is the value of Matrix.Only that shows every scenario.
const AllScenarios = -1

// Product is one product's part of a matrix.
type Product struct {
	Name     string
	At       source.Range
	Sections []Section
}

// Section is a sequence table, or one kind of condition.
type Section struct {
	Title string
	// Meaning says what a yes means here.
	Meaning string
	Rows    []Row
}

// Row is an action, or a condition with what it governs.
type Row struct {
	Name      string
	Condition string // empty for an action that has none
	At        source.Range
	Verdicts  scenario.Verdicts
	// Note says what is unusual about the row.
	Note string
}

// Scenarios returns the indexes of the scenarios that the matrix shows.
func (m Matrix) Scenarios() []int {
	var shown []int
	for i := range scenario.All {
		if m.Only == AllScenarios || m.Only == i {
			shown = append(shown, i)
		}
	}
	return shown
}

// Remainders words what is left of the row's condition in the shown scenarios
// where it depends. It is empty if that is just the whole condition again.
func (m Matrix) Remainders(r Row) []string {
	if m.Only != AllScenarios {
		r.Verdicts = scenario.Verdicts{r.Verdicts[m.Only]}
	}
	groups := slices.DeleteFunc(r.Verdicts.Groups(), func(g scenario.Group) bool { return g.If == "" })
	var remainders []string
	for _, g := range groups {
		if len(groups) > 1 {
			remainders = append(remainders, strings.Join(g.Scenarios, ", ")+": if "+g.If)
		} else if squeezed(g.If) != squeezed(r.Condition) {
			remainders = append(remainders, "if "+g.If)
		}
	}
	return remainders
}

var squeezer = strings.NewReplacer(" ", "", "(", "", ")", "")

func squeezed(condition string) string { return strings.ToUpper(squeezer.Replace(condition)) }

// Word returns the short word for a verdict in a cell.
func Word(v scenario.Verdict) string {
	if v.Answer == scenario.Depends {
		return "if"
	}
	return string(v.Answer)
}
