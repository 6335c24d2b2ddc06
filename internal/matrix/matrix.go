// Package matrix lays out, for each product, what holds in which install scenario.
package matrix

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/display"
	"github.com/wixcond/wixcond/internal/driver"
	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/product"
	"github.com/wixcond/wixcond/internal/scenario"
	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/wix"
	"github.com/wixcond/wixcond/internal/workspace"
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

// Judge returns the verdicts of the texts that one place has, given some values.
// It reports false for a place that holds no MSI condition.
func Judge(instances []workspace.Parsed, given cond.Env) (scenario.Verdicts, bool) {
	if len(instances) == 0 || instances[0].Dialect != cond.MSI {
		return scenario.Verdicts{}, false
	}
	return judgeTexts(instances, given).In(scenario.Tables(instances[0].Condition)...), true
}

func judgeTexts(instances []workspace.Parsed, given cond.Env) scenario.Verdicts {
	merged := scenario.Always(scenario.Yes)
	for i, c := range instances {
		verdicts := scenario.Always(scenario.Depends)
		if c.Expr == nil && c.Err == nil {
			verdicts = scenario.Always(scenario.Yes)
		} else if c.Expr != nil {
			context := scenario.Of(c.Product)
			context.Given = given
			verdicts = scenario.Judge(c.Expr, context)
		}
		if i > 0 {
			verdicts = verdicts.Merge(merged)
		}
		merged = verdicts
	}
	return merged
}

type builder struct {
	given   cond.Env
	only    int
	targets map[*source.File]bool
	// linked holds the places that a product with an entry section has shown.
	linked map[source.Range]bool
}

// Build returns the products' rows that are written in the files.
func Build(files []*driver.File, given cond.Env, only int) []Product {
	b := builder{given: given, only: only, targets: map[*source.File]bool{}, linked: map[source.Range]bool{}}
	var whole, loose []*product.Product
	seen := map[*wix.Section]bool{}
	for _, file := range files {
		b.targets[file.Doc.File] = file.Dialect == cond.MSI
		for _, p := range file.View.Products {
			if key := p.Sections[0]; !seen[key] && p.Entry != nil {
				seen[key], whole = true, append(whole, p)
			} else if !seen[key] {
				seen[key], loose = true, append(loose, p)
			}
		}
	}
	var products []Product
	for _, p := range append(whole, loose...) {
		if built := b.product(p); len(built.Sections) > 0 {
			products = append(products, built)
		}
	}
	return products
}

var roleSections = []struct {
	roles []facts.Role
	Section
}{
	{[]facts.Role{facts.Launch}, Section{Title: "Launch conditions", Meaning: "setup may go on"}},
	{[]facts.Role{facts.Feature}, Section{Title: "Feature conditions", Meaning: "the level changes"}},
	{[]facts.Role{facts.Component}, Section{Title: "Component conditions", Meaning: "the component is enabled"}},
	{[]facts.Role{facts.BeforeCosting, facts.Other}, Section{Title: "Other conditions", Meaning: "the element applies"}},
}

func (b *builder) product(p *product.Product) Product {
	built := Product{Name: "Fragments that no product links", At: p.Sections[0].At}
	if p.Entry != nil {
		built.Name = cmp.Or(p.Entry.Name, "Unnamed product")
	}
	add := func(section Section, rows []Row) {
		section.Rows = slices.DeleteFunc(rows, func(r Row) bool { return b.only != AllScenarios && r.Verdicts[b.only].Answer == scenario.No })
		if len(section.Rows) > 0 {
			built.Sections = append(built.Sections, section)
		}
	}
	// The admin and advertise sequences run in none of the scenarios.
	for _, table := range []facts.Table{facts.InstallUI, facts.InstallExecute} {
		add(Section{Title: table.String(), Meaning: "the action runs"}, b.sequence(p, table))
	}
	conditions := b.conditions(p)
	for _, section := range roleSections {
		add(section.Section, b.grouped(p, conditions, section.roles))
	}
	return built
}

// shows reports whether a place belongs in a product's part of the matrix.
func (b *builder) shows(p *product.Product, at source.Range) bool {
	if p.Entry != nil {
		b.linked[at] = true
	}
	return b.targets[at.File] && (p.Entry != nil || !b.linked[at])
}

func (b *builder) sequence(p *product.Product, table facts.Table) []Row {
	var rows []Row
	for _, slot := range p.Sequence(table).Slots {
		if slot.Row == nil || !b.shows(p, slot.Row.At) {
			continue
		}
		if _, standard := facts.StandardActions()[slot.Action]; standard && len(slot.Row.Conditions) == 0 {
			continue
		}
		row := b.row(p, slot.Action, slot.Row.At, slot.Row.Conditions)
		if row.Verdicts = row.Verdicts.In(table); !slot.Placed() {
			row.Note = cmp.Or(row.Note, "its place in the order is unknown")
		}
		rows = append(rows, row)
	}
	return rows
}

func (b *builder) row(p *product.Product, name string, at source.Range, conditions []*wix.Condition) Row {
	row := Row{Name: name, At: at}
	var texts []workspace.Parsed
	for _, c := range conditions {
		texts = append(texts, workspace.Instance{Condition: c, Product: p}.Parse(cond.MSI))
	}
	if row.Verdicts = judgeTexts(texts, b.given); len(texts) == 0 {
		return row
	}
	row.Condition = texts[0].Text.Text
	switch _, invalid := texts[0].Err.(*cond.SyntaxError); {
	case invalid:
		row.Note = "does not parse"
	case len(texts) > 1:
		row.Note = "differs between builds"
	case texts[0].Guard != nil:
		row.Note = "only in some builds"
	}
	return row
}

func (b *builder) conditions(p *product.Product) []*wix.Condition {
	var conditions []*wix.Condition
	for _, unit := range p.Units {
		for _, inFile := range unit.Conditions {
			for _, c := range inFile {
				if p.Links(c.Section) && c.Site.Role != facts.Action && b.shows(p, c.Place) {
					conditions = append(conditions, c)
				}
			}
		}
	}
	slices.SortStableFunc(conditions, func(x, y *wix.Condition) int { return source.Compare(x.Place, y.Place) })
	return conditions
}

// grouped makes one row of the components that share a condition, as harvested ones do by the hundred.
func (b *builder) grouped(p *product.Product, conditions []*wix.Condition, roles []facts.Role) []Row {
	var rows []Row
	first, more := map[string]int{}, map[int]int{}
	for _, c := range conditions {
		if !slices.Contains(roles, c.Site.Role) {
			continue
		}
		if i, seen := first[c.Text.Text]; seen && c.Site.Role == facts.Component {
			more[i]++
			continue
		}
		first[c.Text.Text] = len(rows)
		rows = append(rows, b.row(p, cmp.Or(c.Owner, c.Element), c.Place, []*wix.Condition{c}))
	}
	for i, n := range more {
		rows[i].Name += fmt.Sprintf(" and %d more", n)
	}
	return rows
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
