package wix

import (
	"strings"

	"github.com/wixcond/wixcond/cond"
)

// This file reads what defines a symbol and what refers to one. Where it errs,
// it links too much: that hides a finding, while too little would invent one.

// referable holds the core elements whose Id is a symbol, by kind.
var referable = map[string]Kind{
	"Component": ComponentKind, "ComponentGroup": ComponentGroupKind, "CustomAction": CustomActionKind, "Dialog": DialogKind,
	"Directory": DirectoryKind, "Feature": FeatureKind, "File": FileKind, "Property": PropertyKind,
	"FeatureGroup": "FeatureGroup", "UI": "UI", "Binary": "Binary", "Icon": "Icon", "Merge": "Merge", "Media": "Media",
	"CustomTable": "CustomTable", "EmbeddedChainer": "EmbeddedChainer", "PatchFamily": "PatchFamily", "PatchFamilyGroup": "PatchFamilyGroup",
	"PackageGroup": "PackageGroup", "PayloadGroup": "PayloadGroup", "Container": "Container", "BootstrapperApplication": "BootstrapperApplication",
	"BundleCustomData": "BundleCustomData", "BundleExtension": "BundleExtension", "BootstrapperExtension": "BootstrapperExtension",
	"SetVariable": SearchKind, "FileSearch": "FileSearch", "DirectorySearch": "DirectorySearch", "RegistrySearch": "RegistrySearch",
	"DigitalCertificate": "DigitalCertificate",
}

// referringAttributes holds the attributes that name a symbol, on whatever element.
var referringAttributes = map[string]Kind{
	"Directory": DirectoryKind, "WorkingDirectory": DirectoryKind, "ConfigurableDirectory": DirectoryKind,
	"SourceDirectory": DirectoryKind, "DestinationDirectory": DirectoryKind,
	"BinaryKey": "Binary", "BinaryRef": "Binary", "BinarySource": "Binary", "Icon": "Icon", "DiskId": "Media",
	"FileKey": FileKind, "FileRef": FileKind, "FileId": FileKind, "TargetFile": FileKind,
	"Feature": FeatureKind, "Dialog": DialogKind,
}

func (r *reader) declare(s *scope, kind Kind, id string) {
	table := r.unit.Symbols[kind]
	if table == nil {
		table = new(Table[*Declaration])
		r.unit.Symbols[kind] = table
	}
	table.add(id, &Declaration{s.section, s.ValueRange("Id")})
}

func (s *scope) refer(kind Kind, id string, optional bool) {
	if id != "" {
		s.section.References = append(s.section.References, Reference{Symbol{kind, withoutAccess(id)}, optional})
	}
}

// withoutAccess drops the word that v4+ allows before an id, as in "override Name".
func withoutAccess(id string) string {
	return id[strings.LastIndexByte(id, ' ')+1:]
}

func (r *reader) readLinks(s *scope) {
	base, isRef := strings.CutSuffix(s.Tag, "Ref")
	kind := referable[base]
	switch {
	case s.extension != "" && strings.HasSuffix(base, "Search"):
		kind = SearchKind
	case s.extension == "ui" && s.Tag == "WixUI":
		kind, isRef = "UI", true
	case s.extension != "":
		kind = ExtensionKind
	}
	var buffer [2]string
	if kind != "" {
		for _, id := range s.Values("Id", buffer[:0]) {
			if !isRef {
				r.declare(s, kind, withoutAccess(id))
			} else if s.extension == "ui" {
				s.refer(kind, id, true)
				s.refer(kind, id+"_X86", false) // a dialog set is defined once for each platform
			} else {
				s.refer(kind, id, kind == ExtensionKind)
			}
		}
	}
	for i := range s.Attr {
		key := s.Attr[i].Key
		if kind, ok := referringAttributes[key]; ok {
			for _, id := range s.Values(key, buffer[:0]) {
				s.refer(kind, id, s.extension != "" || kind == "Media" || key == "WorkingDirectory" || key == "Icon")
			}
		} else if key == "After" && kind == SearchKind {
			s.refer(SearchKind, s.Value(key), false)
		} else if s.extension != "" && key != "Id" && isIdentifier(s.Attr[i].Value) {
			s.refer(ExtensionKind, s.Attr[i].Value, true)
		}
	}
}

// IsIdentifierRune reports whether an id or name may hold r.
func IsIdentifierRune(r rune) bool {
	return r == '_' || r == '.' || '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
}

func isIdentifier(s string) bool {
	return s != "" && s != "yes" && s != "no" && !strings.ContainsFunc(s, func(r rune) bool { return !IsIdentifierRune(r) })
}

// idFromFileName is the id that WiX v3 gives a File that has none.
func idFromFileName(path string) string {
	name := path[strings.LastIndexAny(path, `\/`)+1:]
	name = strings.Map(func(r rune) rune {
		if IsIdentifierRune(r) || r == '*' {
			return r
		}
		return '_'
	}, name)
	if name != "" && (name[0] == '.' || '0' <= name[0] && name[0] <= '9') {
		return "_" + name
	}
	return name
}

// StateSymbol returns the feature or component that an operand such as &Feature names.
func StateSymbol(o *cond.Operand) Symbol {
	if o.Kind == cond.FeatureAction || o.Kind == cond.FeatureState {
		return Symbol{FeatureKind, o.Text}
	}
	return Symbol{ComponentKind, o.Text}
}

// IsAction reports whether an operand asks for the action of a feature or component, not its installed state.
func IsAction(o *cond.Operand) bool {
	return o.Kind == cond.FeatureAction || o.Kind == cond.ComponentAction
}
