package rules

import (
	"slices"

	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/scenario"
	"github.com/wixcond/wixcond/internal/solver"
	"github.com/wixcond/wixcond/internal/source"
)

var noScenario = &Rule{
	Name:    "no-scenario",
	Level:   finding.Info,
	Summary: "The condition holds in none of the install scenarios",
	Doc: `Some values make the condition true, but no usual install, upgrade, modify, repair, patch or
uninstall gives them. The scenarios describe usual command lines, so this is a hint and no proof.`,
	Bad: `<SetProperty Id="KEEPDATA" Value="1" After="AppSearch"
             Condition="NOT Installed AND UPGRADINGPRODUCTCODE" />`,
	Good: `<SetProperty Id="KEEPDATA" Value="1" After="AppSearch"
             Condition="Installed AND UPGRADINGPRODUCTCODE" />`,
	dialects:  msiOnly,
	condition: checkNoScenario,
}

func checkNoScenario(p *pass) {
	context, tables := scenario.Of(p.Product), scenario.Tables(p.Condition)
	if !context.Concerns(p.Expr) || p.has(source.Hole, p.whole()) || !slices.Contains(tables, facts.InstallUI) && !slices.Contains(tables, facts.InstallExecute) {
		return
	}
	for _, o := range p.names {
		if slices.Contains(scenario.Properties, o.Text) && len(p.givers(o.Text)) > 0 && !context.FoundByUpgrade(o.Text) {
			return // the product makes scenarios of its own
		}
	}
	if !scenario.HoldsInNone(p.Expr, context, scenario.Always(scenario.Yes).At(p.Condition)) {
		return
	}
	if result := p.ask(solver.Of(p.Expr)); result.Answer == solver.Yes {
		p.reportf(p.whole(), "this condition holds in no usual install, upgrade, modify, repair, patch or uninstall").
			shows(p.Expr, result.Witness, ", but no scenario has such values here").help("wixcond-check when shows the scenarios")
	}
}
