// Package product links units as the WiX linker would, and answers questions
// about the result: which names exist, who sets them, and in what order things
// run. It also knows what it cannot see, so that rules can hold back.
package product

import (
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/memo"
	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/wix"
)

// Surroundings gives a product the files around it. Each is read only on demand.
type Surroundings interface {
	// Compiled returns the fragments that are built with the product.
	Compiled() *Pool
	// Farther yields ever wider pools, for what Compiled does not define.
	Farther() iter.Seq[*Pool]
	// Mentioning returns the units around it, of any product, whose text holds a word.
	Mentioning(word string) []*wix.Unit
	// Generates reports whether the build harvests this component group.
	Generates(group string) bool
	// Localized returns a localized string, if every language agrees on it.
	Localized(id string) (source.Piece, bool)
}

// Product is an entry section with everything that it links. It is safe for concurrent use.
type Product struct {
	// Entry is nil for fragments that no known product links.
	Entry    *wix.Section
	Sections []*wix.Section
	Units    []*wix.Unit

	around Surroundings
	linked map[*wix.Section]bool
	// library holds the references that WiX and its extensions resolve.
	library map[wix.Symbol]bool
	uses    map[string]bool

	// missingFiles is set when an unresolved reference is of a kind that
	// harvesting makes; missingLogic, when anything else is out of sight.
	missingFiles, missingLogic bool
	harvests, hashedIDs        bool
	foreignCode                bool

	definitions memo.Map[name, *definition]
	sequences   memo.Map[facts.Table, *Sequence]
	codeRanks   memo.Map[facts.Table, rank]
	flow        func() *flow
	shown       func() map[string]rank
	passed      func() map[string]*wix.Setter
}

func newProduct(entry *wix.Section, around Surroundings) *Product {
	p := &Product{Entry: entry, around: around, linked: map[*wix.Section]bool{}, library: map[wix.Symbol]bool{}, uses: map[string]bool{}}
	p.flow, p.shown, p.passed = sync.OnceValue(p.readFlow), sync.OnceValue(p.readShown), sync.OnceValue(p.readPassed)
	return p
}

// Link returns the product of an entry section.
func Link(entry *wix.Section, around Surroundings) *Product {
	p := newProduct(entry, around)
	p.add(entry)
	resolved := map[wix.Reference]bool{}
	for i := 0; i < len(p.Sections); i++ {
		for _, needed := range p.Sections[i].Needs {
			p.add(needed)
		}
		for _, ref := range p.Sections[i].References {
			if !resolved[ref] {
				resolved[ref] = true
				p.resolve(p.Sections[i], ref)
			}
		}
	}
	p.listUnits()
	return p
}

// Loose returns the fragments of a unit as a product with no entry section.
func Loose(unit *wix.Unit, around Surroundings) *Product {
	p := newProduct(nil, around)
	for _, section := range unit.Sections {
		p.add(section)
	}
	p.missingLogic = true
	p.listUnits()
	return p
}

func (p *Product) add(section *wix.Section) {
	// Another product's entry section may share a file with this one, in another branch.
	if p.linked[section] || p.Entry != nil && section != p.Entry && section.Kind != wix.Fragment {
		return
	}
	p.linked[section], p.Sections = true, append(p.Sections, section)
	p.missingLogic = p.missingLogic || section.Unseen
	p.missingFiles = p.missingFiles || section.UnseenFiles
	p.harvests = p.harvests || section.Harvests
	p.hashedIDs = p.hashedIDs || section.HashedIDs
	p.foreignCode = p.foreignCode || section.ForeignCode
	for feature := range section.Uses {
		p.uses[feature] = true
	}
}

func (p *Product) listUnits() {
	seen := map[*wix.Unit]bool{}
	for _, section := range p.Sections {
		if !seen[section.Unit] {
			seen[section.Unit], p.Units = true, append(p.Units, section.Unit)
		}
	}
}

func (p *Product) resolve(from *wix.Section, ref wix.Reference) {
	found := slices.Concat(from.Unit.Declarations(ref.Symbol), p.Entry.Unit.Declarations(ref.Symbol))
	if found == nil {
		found = p.around.Compiled().find(ref.Symbol)
	}
	switch {
	case found != nil:
	case facts.IsLibraryID(string(ref.Kind), ref.ID):
		p.library[ref.Symbol] = true
		return
	case ref.Kind == wix.ComponentGroupKind && p.around.Generates(ref.ID):
		p.harvests = true
		return
	case ref.Optional:
		return
	case !strings.Contains(ref.ID, facts.Wildcard):
		for pool := range p.around.Farther() {
			if found = pool.find(ref.Symbol); found != nil {
				break
			}
		}
	}
	exact := false
	for _, d := range found {
		p.add(d.Section)
		exact = exact || d.Section.Unit.Symbols[ref.Kind].Get(ref.ID) != nil
	}
	if exact || ref.Optional {
		return
	}
	switch ref.Kind {
	case wix.ComponentGroupKind, wix.ComponentKind, wix.DirectoryKind, wix.FileKind, "Binary", "PayloadGroup":
		p.missingFiles = true
	default:
		p.missingLogic = true
	}
}

// Links reports whether a section is part of the product.
func (p *Product) Links(section *wix.Section) bool { return p.linked[section] }

// Is reports whether the product has an entry section of this kind.
func (p *Product) Is(kind wix.SectionKind) bool { return p.Entry != nil && p.Entry.Kind == kind }

// SeesLogic reports whether all that is out of sight looks like harvested files.
func (p *Product) SeesLogic() bool { return !p.missingLogic && !p.Is(wix.Patch) }

// SeesAll reports whether every part of the product is in the source.
func (p *Product) SeesAll() bool { return p.SeesLogic() && !p.missingFiles }

// Declaration returns where a linked section defines a symbol, or nil. A
// definition whose id has a hole counts if it could fit.
func (p *Product) Declaration(symbol wix.Symbol) *wix.Declaration {
	for _, unit := range p.Units {
		table := unit.Symbols[symbol.Kind]
		for _, d := range slices.Concat(table.Get(symbol.ID), table.Matching(symbol.ID)) {
			if p.linked[d.Section] {
				return d
			}
		}
	}
	return nil
}

// Lacks reports whether the product certainly has no such feature or component.
func (p *Product) Lacks(symbol wix.Symbol) bool {
	switch {
	case !p.SeesAll() || p.Declaration(symbol) != nil || HasModuleSuffix(symbol.ID):
		return false
	case symbol.Kind == wix.FeatureKind:
		return p.Is(wix.Package) && (symbol.ID != "WixDefaultFeature" || p.Entry.WiX != facts.WiX4)
	}
	hashed := len(symbol.ID) > 20 && slices.Contains([]string{"fil", "reg", "nkf", "cmp"}, symbol.ID[:3])
	return !p.harvests && (!hashed || !p.hashedIDs)
}

// HasModuleSuffix reports whether an id ends in the GUID of a merge module,
// whose contents the source does not show.
func HasModuleSuffix(id string) bool {
	guid := id[strings.LastIndexByte(id, '.')+1:]
	return len(guid) == 36 && guid != id && strings.Count(guid, "_") == 4
}

// Conditions yields the linked conditions, in no order.
func (p *Product) Conditions() iter.Seq[*wix.Condition] {
	return func(yield func(*wix.Condition) bool) {
		for _, unit := range p.Units {
			for _, inFile := range unit.Conditions {
				for _, c := range inFile {
					if p.linked[c.Section] && !yield(c) {
						return
					}
				}
			}
		}
	}
}
