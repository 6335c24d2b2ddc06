package rules

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/wix"
)

var versionCompare = &Rule{
	Name:    "version-compare",
	Level:   finding.Warning,
	Summary: "A version or registry number is ordered as text",
	Doc: `MSI has no version comparison. It orders text character by character, so "10.0" comes before
"9.0", and the registry number "#10" before "#7". Burn does the same for two strings. The rule reports
only where a plausible value is misjudged, so "#461808", >= "#1" and VersionMsi are fine. It also
reports an unquoted 6.1, and a stray blank in such a literal.`,
	Bad: `<Property Id="TOOLVER" Secure="yes">
  <RegistrySearch Root="HKLM" Key="Software\Tool" Name="Version" Type="raw" />
</Property>
<Launch Condition='Installed OR TOOLVER &gt;= "9.0"' Message="Tool 9 is required." />`,
	Good: `<Property Id="TOOL9" Secure="yes">
  <DirectorySearch Id="ToolFolder" Path="[ProgramFilesFolder]Tool">
    <FileSearch Name="tool.exe" MinVersion="9.0" />
  </DirectorySearch>
</Property>
<Launch Condition="Installed OR TOOL9" Message="Tool 9 is required." />`,
	dialects:  msiAndBurn,
	condition: checkVersionCompare,
}

const searchForVersions = "search with FileSearch MinVersion or an UpgradeVersion range, and test that result"

func checkVersionCompare(p *pass) {
	for _, c := range p.compares {
		symbol, _, literal, ok := symbolFirst(c)
		switch {
		case p.Dialect.IsBurn():
			if ok && literal.Kind == cond.String && p.holdsBurnString(symbol.Text) {
				reportTextOrder(p, c, symbol, literal)
			}
		case c.X.Kind == cond.Version:
			reportUnquotedVersion(p, c, c.Y, c.X)
		case c.Y.Kind == cond.Version:
			reportUnquotedVersion(p, c, c.X, c.Y)
		case ok && literal.Kind == cond.String && !symbol.Kind.IsState():
			if !reportStrayBlank(p, c, symbol, literal) {
				reportTextOrder(p, c, symbol, literal)
			}
		case c.Op.Orders() && c.X.Kind == cond.Name && c.Y.Kind == cond.Name && !c.X.Hole && !c.Y.Hole && c.X.Text != c.Y.Text:
			if p.typeOf(c.X) == facts.Version || p.typeOf(c.Y) == facts.Version {
				p.reportf(c.Span(), "MSI compares %s with %s as text, not as versions", c.X, c.Y).help(searchForVersions).
					shows(c, cond.Env{c.X.Text: cond.Text("10.0.0"), c.Y.Text: cond.Text("9.0.0")}, "")
			}
		}
	}
}

// holdsBurnString reports whether nothing gives the variable a version's type.
func (p *pass) holdsBurnString(name string) bool {
	givers := p.givers(name)
	return len(givers) > 0 && !slices.ContainsFunc(givers, func(s *wix.Setter) bool {
		return s.Type != facts.Text && (s.Element != "RegistrySearch" || s.Type != "")
	})
}

func reportUnquotedVersion(p *pass, c *cond.Compare, other, literal *cond.Operand) {
	r := p.reportf(c.Span(), "MSI has no dotted numbers, so it cannot read %s as a version", literal.Text)
	parts := versionParts(literal.Text)
	if parts != nil && (isWindowsVersion(other) || c.Op.Orders()) {
		adviseOnVersion(r, other, literal, parts)
		return
	}
	r.help(`write "%s" to compare it as text`, literal.Text).unsafeFix("Add quotes", wrap(literal.At, `"`, `"`)...)
}

func reportStrayBlank(p *pass, c *cond.Compare, symbol, literal *cond.Operand) bool {
	meant := strings.TrimSpace(literal.Text)
	if parts := versionParts(strings.TrimPrefix(meant, "#")); meant == literal.Text || parts == nil || len(parts) == 1 && meant[0] != '#' {
		return false
	}
	trimmed := rewrite(c, func(e cond.Expr) cond.Expr {
		if e == literal {
			return &cond.Operand{Kind: cond.String, Text: meant}
		}
		return nil
	})
	for _, value := range []string{meant, "#0", "0.0"} {
		env := cond.Env{symbol.String(): cond.Text(value)}
		got, _ := cond.Eval(c, p.Dialect, env)
		if want, _ := cond.Eval(trimmed, p.Dialect, env); got != want {
			inner := cond.Span{Start: literal.At.Start + 1, End: literal.At.End - 1}
			p.reportf(c.Span(), "the blank in %s is part of the text that %s is compared with", literal, symbol).
				shows(c, env, "").help(`write "%s"`, meant).unsafeFix("Remove the blank", change{inner, meant})
			return true
		}
	}
	return false
}

func reportTextOrder(p *pass, c *cond.Compare, symbol, literal *cond.Operand) {
	number, isRegistryNumber := strings.CutPrefix(literal.Text, "#")
	parts := versionParts(number)
	if !c.Op.Orders() || parts == nil || isRegistryNumber != (len(parts) == 1) {
		return
	}
	values := plausibleValues(literal.Text)
	if n := p.provided(symbol.Text); n != nil && n.Values != nil {
		values = n.Values
	}
	for _, value := range values {
		env := cond.Env{symbol.String(): cond.Text(value)}
		got, _ := cond.Eval(c, p.Dialect, env)
		if got == holdsInVersionOrder(c, symbol, value, parts) || slices.Equal(padded(versionParts(value)), padded(parts)) {
			continue
		}
		switch {
		case p.Dialect.IsBurn():
			p.reportf(c.Span(), "Burn compares the string in %s with %s as text, not as a version", symbol, literal).
				shows(c, env, "").help("write v%s", number).unsafeFix("Write v"+number, change{literal.At, "v" + number})
		case isRegistryNumber:
			p.reportf(c.Span(), "MSI compares %s with %s as text, not as a number", symbol, literal).
				shows(c, env, "").help("test for the values that you accept, or for those that you do not, with = and <>")
		default:
			remark := ""
			if inTarma, err := cond.Eval(c, cond.Tarma, env); err == nil && inTarma != got {
				remark = "; Tarma Installer would say " + strconv.FormatBool(inTarma)
			}
			p.reportf(c.Span(), "MSI compares %s with %s as text, not as a version", symbol, literal).shows(c, env, remark).help(searchForVersions)
		}
		return
	}
}

// holdsInVersionOrder is the result that the author of c expects for a value of its symbol.
func holdsInVersionOrder(c *cond.Compare, symbol *cond.Operand, value string, literal []int) bool {
	sign := slices.Compare(padded(versionParts(strings.TrimPrefix(value, "#"))), padded(literal))
	if symbol == c.Y {
		sign = -sign
	}
	holds, _ := cond.Eval(&cond.Compare{X: &cond.Operand{Kind: cond.Integer, Text: strconv.Itoa(sign)}, Op: c.Op, Y: &cond.Operand{Kind: cond.Integer, Text: "0"}}, cond.MSI, nil)
	return holds
}

// plausibleValues returns neighbours of a literal in which one number has a digit more or less.
func plausibleValues(literal string) []string {
	number, isRegistryNumber := strings.CutPrefix(literal, "#")
	fields := strings.Split(number, ".")
	var values []string
	for i, field := range fields {
		var others []string
		// A padded number keeps its width, and so does a year or a release code.
		if keepsWidth := len(field) > 1 && field[0] == '0' || i == 0 && len(field) > 3; !keepsWidth {
			others = append(others, strings.Repeat("9", len(field)-1))
			if len(field) <= 2 || isRegistryNumber {
				others = append(others, "1"+strings.Repeat("0", len(field)))
			}
		}
		for _, other := range others {
			if other != "" {
				changed := slices.Concat(fields[:i], []string{other}, slices.Repeat([]string{"0"}, len(fields)-i-1))
				values = append(values, literal[:len(literal)-len(number)]+strings.Join(changed, "."))
			}
		}
	}
	return values
}

// versionParts reads one to four dot-separated numbers, or returns nil.
func versionParts(text string) []int {
	var parts []int
	for field := range strings.SplitSeq(text, ".") {
		n, err := strconv.ParseUint(field, 10, 31)
		if err != nil || len(parts) == 4 {
			return nil
		}
		parts = append(parts, int(n))
	}
	return parts
}

func padded(parts []int) []int { return append(slices.Clone(parts), 0, 0, 0, 0)[:4] }
