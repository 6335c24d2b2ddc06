package rules

import (
	"slices"
	"strings"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/spell"
)

var unknownName = &Rule{
	Name:    "unknown-name",
	Level:   finding.Warning,
	Summary: "Nothing sets this name",
	Doc: `An unknown name is no error to either engine; it is just unset. The rule reports a near miss of
a known name, a Burn name in MSI or the reverse, and a private property or Burn variable that nothing
can set. Any other public property may come from the command line, so it is an info. Names that
differ only in their digits are taken for a family. List names that a DLL or another program sets
under external in .wixcond.toml.`,
	Bad: `<Property Id="ALLOWUPDATE" Secure="yes" />
<SetProperty Id="CHANNEL" Value="auto" After="AppSearch" Condition="ALLOWUPDATEL = 1" />`,
	Good: `<Property Id="ALLOWUPDATE" Secure="yes" />
<SetProperty Id="CHANNEL" Value="auto" After="AppSearch" Condition="ALLOWUPDATE = 1" />`,
	dialects:  msiAndBurn,
	condition: checkUnknownName,
}

// counterparts pairs MSI's names with Burn's.
var counterparts = [][2]string{
	{"Installed", "WixBundleInstalled"}, {"REMOVE", "WixBundleAction"}, {"UILevel", "WixBundleUILevel"}, {"Msix64", "VersionNT64"},
	{"MsiNTProductType", "NTProductType"}, {"WindowsBuild", "WindowsBuildNumber"}, {"MsiSystemRebootPending", "RebootPending"},
	{"WIX_NATIVE_MACHINE", "NativeMachine"}, {"ProductVersion", "WixBundleVersion"}, {"AdminUser", "Privileged"},
}

func checkUnknownName(p *pass) {
	for _, o := range p.names {
		if !p.isUndefined(o.Text) || p.isClaimed(o.At) || reportOtherLanguage(p, o) || reportPseudoConstant(p, o) {
			continue
		}
		meant := nearMiss(p, o.Text)
		isInfo := meant == "" && !p.isBeyondSetting(o.Text)
		switch {
		case isInfo && (!p.options.WantsInfo || !p.Product.SeesAll() || p.Product.MaySetAnything()), p.isSupplied(o.Text):
		case isInfo:
			p.reportf(o.At, "nothing in this product sets %s, so only the command line can", o.Text).lower(finding.Info).
				help(`declare it with <Property Id="%s" Secure="yes" />`, o.Text)
		case meant != "":
			p.reportf(o.At, "nothing sets %s; did you mean %s?", o.Text, meant).showsMissed(o, meant).definedAt(meant).respell(o, meant)
		case p.Dialect.IsBurn():
			p.reportf(o.At, "nothing in this bundle sets %s", o.Text).showsUnset(o, "").help("define a Variable or a search for it")
		default:
			p.reportf(o.At, "nothing can set %s: the product does not, and a name with lower-case letters cannot come from the command line", o.Text).
				showsUnset(o, "").help("check the spelling, or use a public name, in upper case")
		}
	}
}

func reportOtherLanguage(p *pass, o *cond.Operand) bool {
	isBurn := p.Dialect.IsBurn()
	n := facts.Names(!isBurn).Find(o.Text, p.WiX)
	// A custom bootstrapper may well reuse the names of the options that it passes on.
	if n == nil || !n.Engine && (!isBurn || !p.isBeyondSetting(o.Text)) || facts.IsLibraryID("Directory", o.Text) && !isBurn || p.isSupplied(o.Text) {
		return false
	}
	message, from := "%s is a Burn variable, which is unset in a package unless MsiProperty passes it", 1
	if isBurn {
		message, from = "%s is an MSI property, which is unset in a bundle", 0
	}
	r := p.reportf(o.At, message, o.Text).showsUnset(o, "")
	if i := slices.IndexFunc(counterparts, func(pair [2]string) bool { return pair[from] == o.Text }); i >= 0 {
		r.help("the nearest name here is %s", counterparts[i][1-from])
	}
	return true
}

// reportPseudoConstant handles TRUE, FALSE and NULL, which are ordinary unset names.
func reportPseudoConstant(p *pass, o *cond.Operand) bool {
	switch word := strings.ToUpper(o.Text); {
	case word == "TRUE" && slices.Contains(p.bare, o):
		p.reportf(o.At, "%s is no constant but an unset name, so it is false", o.Text).showsUnset(o, "").
			help("write 1").unsafeFix("Write 1", change{o.At, "1"})
	case word == "FALSE" || word == "NULL" || (word == "NONE" || word == "NEVER") && o == p.Expr:
		p.reportf(o.At, "%s is no constant; this works only because no property has that name", o.Text).lower(finding.Info).help(`write 0 or ""`)
	default:
		return false
	}
	return true
}

// Among short names, one letter often makes another word.
const (
	shortestNearMiss = 6
	longName         = 12
)

var (
	forgottenPrefixes = []string{"WIXUI_", "WixUI_", "WIX_", "WIX_IS_", "WIX", "Wix", "WixBundle", "Msi", "MSI"}
	wordEndings       = []string{"ER", "ED", "ES", "ING"}
)

// nearMiss returns the known name that an undefined one was probably meant to be, or "".
func nearMiss(p *pass, name string) string {
	for _, known := range p.similar(name, oneLetterOff) {
		// REMOTE and ACTIONS are likelier names of their own than slips for REMOVE and ACTION.
		added, dropped := spell.Difference(name, known)
		isOtherWord := len(known) == shortestNearMiss && facts.IsPublic(name) && p.provided(known) != nil && len(added) == 1 && len(dropped) <= 1
		if len(known) >= shortestNearMiss && !isOtherWord && !sameFamily(name, known) && (spell.OneApart(name, known) || len(name) >= longName) {
			return known
		}
	}
	if len(name) < longName {
		return ""
	}
	for _, prefix := range forgottenPrefixes {
		if n := p.provided(prefix + name); n != nil {
			return n.Name
		}
	}
	// In a name of several words, one may have another ending: INSTALLER_ROOT for INSTALL_ROOT.
	words := strings.Split(name, "_")
	for i := 0; len(words) >= 3 && i < len(words)-1; i++ {
		for _, ending := range wordEndings {
			word, had := strings.CutSuffix(words[i], ending)
			if !had {
				word += ending
			}
			if known := p.similar(strings.Join(slices.Concat(words[:i], []string{word}, words[i+1:]), "_"), sameButForCase); len(known) > 0 {
				return known[0]
			}
		}
	}
	return ""
}

// sameFamily reports whether two names differ as VS2017 and VS2019 do, or DRIVE_C and DRIVE_D.
func sameFamily(a, b string) bool {
	x, y := spell.Difference(strings.ToUpper(a), strings.ToUpper(b))
	isDigits := strings.Trim(x+y, "0123456789") == ""
	return isDigits || len(a) == len(b) && a[len(a)-2] == '_' && a[:len(a)-1] == b[:len(b)-1]
}
