package rules

import (
	"slices"
	"strings"

	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/product"
	"github.com/wixcond/wixcond/internal/wix"
)

var privateProperty = &Rule{
	Name:    "private-property",
	Level:   finding.Warning,
	Summary: "A private property is expected to carry a value that it cannot",
	Doc: `A property with a lower-case letter in its name is private. Its value does not pass from the
dialogs to the execute sequence, and it cannot be set on the command line, which is how a bundle's
MsiProperty sets it: the package gets the name in upper case. That is reported at the package's
condition, or at the MsiProperty if no package nearby uses either spelling.`,
	Bad: `<UI>
  <Publish Dialog="WelcomeDlg" Control="Next" Property="WantDocs" Value="1" />
</UI>
<SetProperty Id="DOCS" Value="html" After="CostFinalize" Sequence="execute" Condition="WantDocs" />`,
	Good: `<Property Id="WANTDOCS" Secure="yes" />
<UI>
  <Publish Dialog="WelcomeDlg" Control="Next" Property="WANTDOCS" Value="1" />
</UI>
<SetProperty Id="DOCS" Value="html" After="CostFinalize" Sequence="execute" Condition="WANTDOCS" />`,
	dialects:  msiOnly,
	condition: checkPrivateReads,
	file:      checkPrivatePasses,
}

const renameToPublic = `rename it to %s, and declare that with Secure="yes"`

func checkPrivateReads(p *pass) {
	for _, o := range p.names {
		n := p.provided(o.Text)
		if facts.IsPublic(o.Text) || n != nil && n.SetBy != facts.SetByDialog || p.options.External(o.Text) {
			continue
		}
		givers := p.givers(o.Text)
		isInitial := func(s *wix.Setter) bool { return s.How == wix.Initial }
		isChanged := slices.ContainsFunc(givers, func(s *wix.Setter) bool { return !isInitial(s) })
		switch inUI := p.onlySetInUI(givers); {
		case p.readsInExecute() && (inUI != nil && p.Product.SeesLogic() || n != nil && !isChanged):
			r := p.reportf(o.At, "%s is private and set only in the user interface, so the execute sequence never sees that value", o.Text)
			if !slices.ContainsFunc(givers, isInitial) {
				r.showsUnset(o, ", whatever the user chose")
			}
			if inUI != nil {
				r.related(inUI.At, o.Text+" is set here")
			}
			if n == nil {
				r.help(renameToPublic, strings.ToUpper(o.Text))
			}
		case !isChanged && n == nil:
			if passed := p.Product.PassedByBundle(o.Text); passed != nil {
				p.reportf(o.At, "%s is private, so the bundle's MsiProperty cannot set it", o.Text).
					related(passed.At, o.Text+" is passed here").help(renameToPublic, strings.ToUpper(o.Text))
			}
		}
	}
}

// onlySetInUI returns a setter that acts in the UI sequence, if none acts in the execute sequence.
func (p *pass) onlySetInUI(setters []*wix.Setter) (inUI *wix.Setter) {
	for _, s := range setters {
		switch {
		case s.How == wix.Initial:
		case p.Product.ActsIn(s, facts.InstallExecute):
			return nil
		case inUI == nil && p.Product.ActsIn(s, facts.InstallUI):
			inUI = s
		}
	}
	return inUI
}

// checkPrivatePasses reports the MsiProperty itself where no package nearby uses the name.
func checkPrivatePasses(p *filePass) {
	for _, unit := range p.view.Units {
		for name, setters := range unit.Passed.All() {
			// The few private names that Microsoft defines are left to the engine's judgement.
			if facts.IsPublic(name) || facts.Names(false).Find(name, facts.AnyWiX) != nil {
				continue
			}
			if slices.ContainsFunc(p.view.Products, func(bundle *product.Product) bool { return bundle.ReachesPackage(name) }) {
				continue
			}
			for _, s := range setters {
				if s.At.File == p.doc.File {
					p.reportf(s.At, "%s is private, so MsiProperty cannot set it", s.At.Text()).Help = "the package gets " + strings.ToUpper(name) + " instead; use that name in both"
				}
			}
		}
	}
}
