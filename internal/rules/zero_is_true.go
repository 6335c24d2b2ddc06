package rules

import (
	"slices"
	"strings"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/wix"
)

var zeroIsTrue = &Rule{
	Name:    "zero-is-true",
	Level:   finding.Warning,
	Summary: "A name that can hold 0 is tested on its own",
	Doc: `On its own, an MSI property is true whenever it is set, even to 0. A numeric Burn variable is
false at 0, but one given on the command line becomes a string, and "0" is true. Nothing is reported
if the condition also compares the name, an action clears it, or it only asks whether there is a
value to write.`,
	Bad: `<Property Id="AUTOSTART" Value="0" Secure="yes" />
<SetProperty Id="RUNKEY" Value="1" After="AppSearch" Condition="AUTOSTART" />`,
	Good: `<Property Id="AUTOSTART" Value="0" Secure="yes" />
<SetProperty Id="RUNKEY" Value="1" After="AppSearch" Condition="AUTOSTART = 1" />`,
	dialects:  msiAndBurn,
	condition: checkZeroIsTrue,
}

func checkZeroIsTrue(p *pass) {
	for _, o := range p.bare {
		if o.Kind != cond.Name || o.Hole || p.isCompared(o.Text) || p.writesValueOf(o.Text) {
			continue
		}
		var r *report
		setters := p.setters(o.Text)
		zero := slices.IndexFunc(setters, func(s *wix.Setter) bool {
			return s.Name == o.Text && s.How == wix.Initial && slices.Contains(s.Values, "0") && !s.Guard.Excludes(p.Guard) && (!p.Dialect.IsBurn() || s.Type == facts.Text)
		})
		overridable := slices.IndexFunc(setters, func(s *wix.Setter) bool { return s.Name == o.Text && s.Overridable && s.Type == facts.Integer })
		switch n := p.provided(o.Text); {
		case slices.ContainsFunc(setters, func(s *wix.Setter) bool { return s.How == wix.ByAction && slices.Contains(s.Values, "") }):
			continue
		case zero >= 0:
			r = p.reportf(o.At, `%s starts as "0", and on its own any value is true`, o.Text).related(setters[zero].At, "its default is here")
		case overridable >= 0:
			r = p.reportf(o.At, `%s=0 on the command line makes it the string "0", which is true on its own`, o.Text).
				related(setters[overridable].At, "it is made overridable here")
		case p.Dialect == cond.MSI && n != nil && n.Engine && slices.Contains(n.Values, "0"):
			r = p.reportf(o.At, `%s is "0" or "1", and on its own either is true`, o.Text)
		default:
			continue
		}
		r.showsTerm(o, cond.Env{o.Text: cond.Text("0")}, "").help("compare it: %s = 1", o.Text)
		if values, _ := p.knownValues(o.Text); !slices.ContainsFunc(values, func(v string) bool { return v != "" && v != "0" && v != "1" }) {
			r.unsafeFix("Compare with 1", insert(o.At.End, " = 1"))
		}
	}
}

// writesValueOf reports whether what the condition governs copies the name's value, for which 0 is as good as any.
func (p *pass) writesValueOf(name string) bool {
	return p.isCopiedByOwnAction(name) || p.Site.Role == facts.Component && strings.Contains(p.Governed.Text(), "["+name+"]")
}
