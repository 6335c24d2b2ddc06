package rules

import (
	"slices"
	"strings"
	"unicode"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/wix"
)

var unquotedString = &Rule{
	Name:    "unquoted-string",
	Level:   finding.Warning,
	Summary: "A word that is meant as text has no quotes",
	Doc: `Without quotes, a word is a name, and an unknown name is unset. So REMOVE = ALL is true when
nothing is removed and false on uninstall. The preprocessor adds no quotes either: $(var.Platform) = x64
compares two unset properties, and is true in every MSI build.`,
	Bad: `<SetProperty Id="CLEANUP" Value="1" After="InstallValidate" Sequence="execute"
             Condition="REMOVE = ALL" />`,
	Good: `<SetProperty Id="CLEANUP" Value="1" After="InstallValidate" Sequence="execute"
             Condition='REMOVE = "ALL"' />`,
	dialects:  msiAndBurn,
	condition: checkUnquotedString,
}

var (
	platformWords = []string{"x86", "x64", "amd64", "arm64", "arm", "ia64", "win32", "win64"}
	valueWords    = append([]string{"all", "true", "false", "yes", "no", "on", "off", "debug", "release"}, platformWords...)
)

func checkUnquotedString(p *pass) {
	for _, c := range p.compares {
		word, other := c.Y, c.X
		if !p.isMeantAsText(word, other) {
			word, other = other, word
			// On the left, an unknown word is more likely a misspelt name, unless a variable put it there.
			if !p.isMeantAsText(word, other) || !p.has(source.Variable, word.At) && !isOneOf(word.Text, valueWords) {
				continue
			}
		}
		r := p.reportf(word.At, "%s has no quotes, so it is read as a name, which is unset", word.Text).claiming(c.Span()).help(`write "%s"`, word.Text)
		changes := wrap(word.At, `"`, `"`)
		switch fromBuild := other.Hole || p.has(source.Variable, other.At) && p.isUndefined(other.Text); {
		case other.Kind == cond.Name && fromBuild:
			r.help(`quote both sides, or decide it at build time with <?if?>`)
			if !isOneOf(word.Text, valueWords) {
				continue
			}
			changes = append(changes, wrap(other.At, `"`, `"`)...)
		case other.Kind.IsSymbol():
			r.shows(c, cond.Env{other.String(): cond.Text(word.Text)}, "")
		}
		r.unsafeFix("Add quotes", changes...)
	}
}

func isOneOf(word string, words []string) bool {
	return slices.ContainsFunc(words, func(w string) bool { return strings.EqualFold(w, word) })
}

func (p *pass) isMeantAsText(word, other *cond.Operand) bool {
	if word.Kind != cond.Name || word.Hole || strings.EqualFold(word.Text, "NULL") || !p.isUndefined(word.Text) {
		return false
	}
	values, _ := p.knownValues(other.Text)
	if n := p.provided(other.Text); n != nil {
		values = append(values, n.Values...)
	}
	switch {
	case !other.Kind.IsSymbol():
		// DEBUG = 1 tests a property; x64 = "x64" is a variable that lost its quotes.
		if other.Kind == cond.String && (other.Hole || p.has(source.Variable, other.At)) && isOneOf(word.Text, platformWords) && !facts.IsPublic(word.Text) {
			return true
		}
		return p.has(source.Variable, word.At) && (isOneOf(word.Text, platformWords) || other.Kind == cond.String && other.Text == word.Text)
	case isOneOf(word.Text, valueWords), slices.Contains(values, word.Text):
		return !p.isSupplied(word.Text)
	}
	return (p.isBeyondSetting(word.Text) || p.readsLikeValue(word, other, values)) && nearMiss(p, word.Text) == "" && !p.isSupplied(word.Text)
}

// readsLikeValue judges a word that unseen code could set: it is still taken for text
// if it is a feature's id, or a plain word where the other side holds plain words.
func (p *pass) readsLikeValue(word, other *cond.Operand, values []string) bool {
	if p.Dialect.IsBurn() || facts.IsPublic(word.Text) || other.Hole {
		return false
	}
	if p.Product.Declaration(wix.Symbol{Kind: wix.FeatureKind, ID: word.Text}) != nil {
		return true
	}
	for _, c := range p.compares {
		if c.X.String() == other.String() && c.Y.Kind == cond.String {
			values = append(values, c.Y.Text)
		}
	}
	return isPlainWord(word.Text) && (other.Text == "WixUI_InstallMode" || slices.ContainsFunc(values, isPlainWord))
}

// isPlainWord tells repair and Repair from names such as OldMode.
func isPlainWord(text string) bool {
	return len(text) > 1 && unicode.IsLetter(rune(text[0])) && !strings.ContainsFunc(text[1:], func(r rune) bool { return !unicode.IsLower(r) })
}
