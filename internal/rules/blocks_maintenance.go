package rules

import (
	"slices"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/product"
	"github.com/wixcond/wixcond/internal/scenario"
	"github.com/wixcond/wixcond/internal/solver"
	"github.com/wixcond/wixcond/internal/wix"
)

var blocksMaintenance = &Rule{
	Name:    "blocks-maintenance",
	Level:   finding.Warning,
	Summary: "A launch condition can stop the product from being uninstalled",
	Doc: `Launch conditions are checked on uninstall too. If one needs the result of a search, a user who
has removed the prerequisite can no longer remove or upgrade the product. Conditions on the platform,
such as VersionNT64, do not change and are not reported.`,
	Bad: `<Property Id="HOSTAPP" Secure="yes">
  <RegistrySearch Root="HKLM" Key="Software\Host" Name="Path" Type="raw" />
</Property>
<Launch Condition="HOSTAPP" Message="Install the host first." />`,
	Good: `<Property Id="HOSTAPP" Secure="yes">
  <RegistrySearch Root="HKLM" Key="Software\Host" Name="Path" Type="raw" />
</Property>
<Launch Condition="Installed OR HOSTAPP" Message="Install the host first." />`,
	dialects:  msiOnly,
	condition: checkBlocksMaintenance,
}

func checkBlocksMaintenance(p *pass) {
	if p.Site.Role != facts.Launch {
		return
	}
	searched := slices.DeleteFunc(slices.Clone(p.names), func(o *cond.Operand) bool { return !p.isSearchResult(o.Text) })
	if len(searched) == 0 || !slices.ContainsFunc(p.Product.Readings(p.Condition), p.runsOnUninstall) {
		return
	}
	// The searches are to blame if other results, with all else the same, would pass.
	otherResults := rewrite(p.Expr, func(e cond.Expr) cond.Expr {
		if o, ok := e.(*cond.Operand); ok && slices.Contains(searched, o) {
			return &cond.Operand{Text: o.Text + "'"}
		}
		return nil
	})
	s, uninstalling := scenario.All[scenario.Uninstall].Assume(scenario.Of(p.Product))
	result := p.solve(s, solver.And(uninstalling, solver.Not(solver.Of(p.Expr)), solver.Of(otherResults)))
	if result.Answer != solver.Yes {
		return
	}
	witness := cond.Env{}
	for _, symbol := range symbolsOf(p.Expr) {
		witness[symbol] = result.Witness[symbol]
	}
	changes := []change{insert(0, "Installed OR ")}
	operands, _ := chain(p.Expr, func(op cond.Op) bool { return op == cond.Or })
	if l, ok := p.Expr.(*cond.Logic); ok && l.Op != cond.Or || slices.ContainsFunc(operands, isAnd) {
		changes = wrap(p.whole(), "Installed OR (", ")")
	}
	r := p.reportf(p.whole(), "this launch condition depends on %s, and is checked on uninstall too", searched[0].Text).
		shows(p.Expr, witness, ", and the product cannot be removed").definedAt(searched[0].Text)
	r.help("start it with Installed OR").unsafeFix("Add Installed OR", changes...)
}

func (p *pass) isSearchResult(name string) bool {
	if n := p.provided(name); n != nil && len(p.givers(name)) == 0 {
		return n.Needs != "" && !slices.Contains([]string{"core", "util", "directx"}, n.Extension)
	}
	return slices.ContainsFunc(p.setters(name), func(s *wix.Setter) bool {
		return s.Name == name && (s.How == wix.BySearch && !s.ReadsPlatform || s.How == wix.ByUpgrade || s.Element == "DotNetCompatibilityCheck")
	})
}

// runsOnUninstall allows for a LaunchConditions action that has a condition of its own.
func (p *pass) runsOnUninstall(slot *product.Slot) bool {
	if slot.Row == nil || len(slot.Row.Conditions) == 0 {
		return true
	}
	e := p.peer(slot.Row.Conditions[0])
	return e != nil && scenario.Judge(e, scenario.Of(p.Product))[scenario.Uninstall].Answer == scenario.Yes
}
