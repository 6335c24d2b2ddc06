package matrix

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/driver"
	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/product"
	"github.com/wixcond/wixcond/internal/scenario"
	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/wix"
	"github.com/wixcond/wixcond/internal/workspace"
)

type builder struct {
	given cond.Env
	only  int
	// targets holds the files whose rows are shown; nil is all.
	targets map[*source.File]bool
	// linked holds the places that a product with an entry section has shown.
	linked map[source.Range]bool
}

// Build returns the products' rows that are written in the files.
func Build(files []*driver.File, given cond.Env, only int) []Product {
	b := builder{given: given, only: only, targets: map[*source.File]bool{}}
	for _, file := range files {
		b.targets[file.Doc.File] = file.Dialect == cond.MSI
	}
	return b.build(files)
}

// BuildWhole returns all rows of the products that a file is part of.
func BuildWhole(file *driver.File) []Product {
	return (&builder{only: AllScenarios}).build([]*driver.File{file})
}

func (b *builder) build(files []*driver.File) []Product {
	var whole, loose []*product.Product
	seen := map[*wix.Section]bool{}
	for _, file := range files {
		for _, p := range file.View.Products {
			if key := p.Sections[0]; !seen[key] && p.Entry != nil {
				seen[key], whole = true, append(whole, p)
			} else if !seen[key] {
				seen[key], loose = true, append(loose, p)
			}
		}
	}
	b.linked = map[source.Range]bool{}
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
	return (b.targets == nil || b.targets[at.File]) && (p.Entry != nil || !b.linked[at])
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
		if row.Verdicts = row.Verdicts.In(table).OfAction(slot.Action); !slot.Placed() {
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
	for c := range p.Conditions() {
		if c.Site.Role != facts.Action && b.shows(p, c.Place) {
			conditions = append(conditions, c)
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
