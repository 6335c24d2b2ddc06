package rules

import (
	"slices"

	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/wix"
)

var insecureProperty = &Rule{
	Name:    "insecure-property",
	Level:   finding.Info,
	Summary: `A public property crosses to the execute sequence without Secure="yes"`,
	Doc: `When someone who is not an administrator runs an elevated installation, only secure properties
pass from the UI sequence to the execute sequence. That includes the results of searches, which run
only once.`,
	Bad: `<Property Id="OLDDIR">
  <RegistrySearch Root="HKLM" Key="Software\App" Name="Path" Type="raw" />
</Property>
<SetProperty Id="MIGRATE" Value="1" After="CostFinalize" Sequence="execute" Condition="OLDDIR" />`,
	Good: `<Property Id="OLDDIR" Secure="yes">
  <RegistrySearch Root="HKLM" Key="Software\App" Name="Path" Type="raw" />
</Property>
<SetProperty Id="MIGRATE" Value="1" After="CostFinalize" Sequence="execute" Condition="OLDDIR" />`,
	dialects:  msiOnly,
	condition: checkInsecure,
}

func checkInsecure(p *pass) {
	if !p.readsInExecute() || !p.Product.SeesLogic() || len(p.givers("SecureCustomProperties"))+len(p.givers("EnableUserControl")) > 0 {
		return
	}
	for _, o := range p.names {
		setters := p.setters(o.Text)
		if !facts.IsPublic(o.Text) || p.provided(o.Text) != nil || slices.ContainsFunc(setters, func(s *wix.Setter) bool { return s.Secure || s.How == wix.AsDirectory }) {
			continue
		}
		for _, s := range setters {
			if s.How == wix.BySearch || s.How != wix.Initial && p.Product.ActsOnlyInUI(s) {
				p.reportf(o.At, "%s is not secure, so in a managed installation its value may not reach the execute sequence", o.Text).
					related(s.At, o.Text+" is set here").help(`add Secure="yes" to its Property`)
				break
			}
		}
	}
}
