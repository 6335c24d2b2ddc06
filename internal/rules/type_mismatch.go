package rules

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/finding"
)

var typeMismatch = &Rule{
	Name:    "type-mismatch",
	Level:   finding.Warning,
	Summary: "A value of known type is compared with another type",
	Doc: `Neither engine complains about mixed types; the result is just constant, or right by accident.
In MSI, VersionNT is an integer such as 601, a feature's state never equals a quoted string, and a
registry DWORD is text such as "#528040". In Burn, VersionNT is a version such as v6.1, and a version
never compares with a number.`,
	Bad: `<PropertyRef Id="NETFRAMEWORK45" />
<Launch Condition="Installed OR NETFRAMEWORK45 &gt;= 528040" Message=".NET 4.8 is required." />`,
	Good: `<PropertyRef Id="NETFRAMEWORK45" />
<Launch Condition='Installed OR NETFRAMEWORK45 &gt;= "#528040"' Message=".NET 4.8 is required." />`,
	dialects:  msiAndBurn,
	condition: checkTypeMismatch,
}

// mismatch describes a symbol that meets a constant of the wrong type.
type mismatch struct {
	holds  string     // what the symbol holds
	sample cond.Value // such a value
	remedy string     // the constant as it should be written, if that is clear
	help   string
}

func checkTypeMismatch(p *pass) {
	for _, c := range p.compares {
		symbol, _, constant, ok := symbolFirst(c)
		if !ok || constant.Text == "" || c.Op >= cond.Contains && constant.Kind == cond.String {
			continue
		}
		find := msiMismatch
		if p.Dialect.IsBurn() {
			find = burnMismatch
		}
		m := find(p, symbol, constant)
		if m == nil {
			continue
		}
		noun := map[cond.Kind]string{cond.String: "the text", cond.Integer: "the integer", cond.Version: "the version"}[constant.Kind]
		r := p.reportf(c.Span(), "%s holds %s, but is compared with %s %s", symbol, m.holds, noun, constant).
			shows(c, cond.Env{symbol.String(): m.sample}, "").help("%s", m.help)
		switch parts := versionParts(constant.Text); {
		case m.remedy != "":
			r.help("write %s", m.remedy).unsafeFix("Write "+m.remedy, change{constant.At, m.remedy})
		case p.Dialect == cond.MSI && isWindowsVersion(symbol) && parts != nil:
			adviseOnVersion(r, symbol, constant, parts)
		}
	}
}

func isInteger(text string) bool {
	_, err := strconv.ParseInt(text, 10, 64)
	return err == nil
}

func msiMismatch(p *pass, symbol, constant *cond.Operand) *mismatch {
	isString, isNumber := constant.Kind == cond.String, isInteger(constant.Text)
	switch typ := p.typeOf(symbol); {
	case symbol.Kind.IsState() && isString && isNumber:
		return &mismatch{holds: "an integer", sample: cond.Text(constant.Text), remedy: constant.Text}
	case symbol.Kind.IsState() && isString:
		return &mismatch{holds: "an integer", sample: cond.Text("3"), help: "2 is absent, 3 is local, 4 is run from source"}
	case typ == facts.Integer && isString && !isNumber:
		m := &mismatch{holds: "an integer", sample: cond.Text("1"), help: "compare it with an unquoted integer"}
		if n := p.provided(symbol.Text); n != nil && len(n.Values) > 1 {
			m.sample, m.help = cond.Text(n.Values[len(n.Values)-1]), "its values are "+strings.Join(n.Values, ", ")
		}
		return m
	case typ == facts.DWORD && isNumber:
		return &mismatch{holds: "a registry number, which is text that starts with #", sample: cond.Text("#" + constant.Text), remedy: `"#` + constant.Text + `"`}
	case constant.Kind != cond.Integer:
		return nil
	case typ == facts.Version:
		m := &mismatch{holds: "dotted text", sample: cond.Text("5.00"), help: "compare it with quoted text"}
		if n, _ := strconv.Atoi(constant.Text); symbol.Text == "VersionMsi" && n >= 100 && n <= 500 {
			m.remedy = fmt.Sprintf(`"%d.%02d"`, n/100, n%100)
		}
		return m
	case typ == facts.Path:
		return &mismatch{holds: "a path", sample: cond.Text(`C:\App\`), help: "test the name alone, which is true when it is set"}
	case typ == facts.GUID:
		return &mismatch{holds: "a product code", sample: cond.Text("{12345678-1234-1234-1234-123456789012}"), help: "test the name alone, which is true when it is set"}
	}
	return nil
}

func burnMismatch(p *pass, symbol, constant *cond.Operand) *mismatch {
	n, err := strconv.Atoi(constant.Text)
	msiStyle := err == nil && n >= 100 && n <= 1000 && (isWindowsVersion(symbol) || symbol.Text == "VersionMsi")
	switch typ := p.typeOf(symbol); {
	case typ == facts.Version && msiStyle:
		version := fmt.Sprintf("v%d.%d", n/100, n%100)
		return &mismatch{holds: "a version", sample: cond.Value{Type: cond.Version, Text: version}, remedy: version}
	case typ == facts.Version && constant.Kind == cond.Integer:
		return &mismatch{holds: "a version", sample: cond.Value{Type: cond.Version, Text: "v" + constant.Text}, help: "write a version, which starts with v"}
	case typ == facts.Integer && (constant.Kind == cond.Version || constant.Kind == cond.String && !isInteger(constant.Text)):
		m := &mismatch{holds: "a number", sample: cond.Value{Type: cond.Integer, Text: "1"}, help: "compare it with an unquoted integer"}
		if digits := strings.TrimPrefix(constant.Text, "#"); isInteger(digits) {
			m.sample.Text, m.remedy = digits, digits
		}
		return m
	}
	return nil
}
