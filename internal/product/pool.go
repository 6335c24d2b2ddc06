package product

import (
	"sync"

	"github.com/wixcond/wixcond/internal/wix"
)

// Pool is a set of units in which references are looked up.
type Pool struct {
	Units []*wix.Unit

	indexed sync.Once
	// index holds the small units by symbol. The others are asked one by one,
	// so that an edit never copies the tables of a harvested file.
	index  map[wix.Symbol][]*wix.Unit
	others []*wix.Unit
}

const (
	unitsWorthIndexing  = 16
	symbolsWorthCopying = 2000
)

func (p *Pool) buildIndex() {
	p.index = map[wix.Symbol][]*wix.Unit{}
	for _, unit := range p.Units {
		symbols, patterns := 0, false
		for _, table := range unit.Symbols {
			symbols, patterns = symbols+table.Len(), patterns || table.HasPatterns()
		}
		if len(p.Units) < unitsWorthIndexing || symbols > symbolsWorthCopying || patterns {
			p.others = append(p.others, unit)
			continue
		}
		for kind, table := range unit.Symbols {
			for id := range table.All() {
				symbol := wix.Symbol{Kind: kind, ID: id}
				p.index[symbol] = append(p.index[symbol], unit)
			}
		}
	}
}

// find returns where a symbol is defined, or may be through a hole.
func (p *Pool) find(symbol wix.Symbol) []*wix.Declaration {
	p.indexed.Do(p.buildIndex)
	var exact, possible []*wix.Declaration
	for _, unit := range p.index[symbol] {
		exact = append(exact, unit.Symbols[symbol.Kind].Get(symbol.ID)...)
	}
	for _, unit := range p.others {
		table := unit.Symbols[symbol.Kind]
		exact, possible = append(exact, table.Get(symbol.ID)...), append(possible, table.Matching(symbol.ID)...)
	}
	if exact != nil {
		return exact
	}
	return possible
}
