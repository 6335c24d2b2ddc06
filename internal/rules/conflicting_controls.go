package rules

import (
	"slices"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/limit"
	"github.com/wixcond/wixcond/internal/solver"
	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/wix"
	"github.com/wixcond/wixcond/internal/workspace"
)

var conflictingControls = &Rule{
	Name:    "conflicting-controls",
	Level:   finding.Warning,
	Summary: "A control is enabled and disabled, or shown and hidden, at once",
	Doc: `When both conditions of a pair hold, which one wins depends on the order of rows in a table.
Only conditions on the same names are compared, since the author may know how different names relate.`,
	Bad: `<UI><Dialog Id="Options" Width="370" Height="270">
  <Control Id="Port" Type="Edit" EnableCondition="REMOTE = 1" DisableCondition="REMOTE &lt;&gt; 0" />
</Dialog></UI>`,
	Good: `<UI><Dialog Id="Options" Width="370" Height="270">
  <Control Id="Port" Type="Edit" EnableCondition="REMOTE = 1" DisableCondition="REMOTE &lt;&gt; 1" />
</Dialog></UI>`,
	dialects:  msiOnly,
	condition: checkConflictingControls,
}

var opposites = map[string]string{"enable": "disable", "disable": "enable", "show": "hide", "hide": "show"}

// peer returns the tree of another condition that is in the same builds as
// this one, or nil if it may not be, or has holes, or does not parse.
func (p *pass) peer(c *wix.Condition) cond.Expr {
	other := workspace.Instance{Condition: c, Product: p.Product}.Parse(p.Dialect)
	if !p.Guard.Implies(c.Guard) && !c.Guard.Implies(p.Guard) || other.Text.Has(source.Hole, 0, len(other.Text.Text)) {
		return nil
	}
	return other.Expr
}

func checkConflictingControls(p *pass) {
	if p.Control == nil || p.has(source.Hole, p.whole()) {
		return
	}
	all := p.Control.Conditions
	if len(all) > limit.ControlConditions {
		p.passed = limit.Exceeded("the number of conditions on this control", limit.ControlConditions, "conditions")
		return
	}
	for _, c := range all[slices.Index(all, p.Condition)+1:] {
		if c.Verb == "" || c.Verb != opposites[p.Verb] {
			continue
		}
		other := p.peer(c)
		if other == nil || len(symbolsOf(other)) == 0 || !slices.Equal(symbolsOf(p.Expr), symbolsOf(other)) {
			continue
		}
		both := p.solve(solver.Solver{Domain: p.dialogDomain}, solver.And(solver.Of(p.Expr), solver.Of(other)))
		if both.Answer == solver.Yes {
			p.reportf(p.whole(), "the control %s is told to %s and to %s at once", p.Control.ID, p.Verb, c.Verb).
				witness(both.Witness, "both conditions are true").related(c.Place, "the condition to "+c.Verb+" it").
				help("make one condition the negation of the other")
			return
		}
	}
}
