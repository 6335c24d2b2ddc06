// Package facts holds what Windows Installer, Burn and WiX define, as tables:
// condition sites, built-in and library names, and standard actions.
//
// The tables were read from Microsoft's Windows Installer reference and from
// the sources of WiX 3.14 and WiX 4 to 7.
package facts

import (
	"embed"
	"strings"
)

//go:embed *.tsv
var tables embed.FS

// rows returns the cells below a table's header; "-" is an empty cell.
func rows(name string) [][]string {
	data, err := tables.ReadFile(name)
	if err != nil {
		panic(err) // the tables are compiled in
	}
	var rows [][]string
	for line := range strings.Lines(string(data)) {
		cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		for i, cell := range cells {
			if cell == "-" {
				cells[i] = ""
			}
		}
		rows = append(rows, cells)
	}
	return rows[1:]
}

func list(cell string) []string {
	if cell == "" {
		return nil
	}
	return strings.Split(cell, "|")
}

// Generation is a family of WiX versions that write conditions alike.
type Generation uint8

// The generations. A namespace cannot tell v4 from v7, and v2 is read as v3.
const (
	AnyWiX Generation = iota
	WiX3
	WiX4
)

func generation(cell string) Generation {
	switch cell {
	case "3":
		return WiX3
	case "4+":
		return WiX4
	}
	return AnyWiX
}

// Fits reports whether a fact about g applies to source of generation other.
func (g Generation) Fits(other Generation) bool {
	return g == AnyWiX || other == AnyWiX || g == other
}

// Wildcard stands for unknown text in a name or value.
const Wildcard = "*"

// Match reports whether name fits a pattern with wildcards.
func Match(pattern, name string) bool {
	head, tail, wild := strings.Cut(pattern, Wildcard)
	if !wild {
		return pattern == name
	}
	name, ok := strings.CutPrefix(name, head)
	for ok {
		if head, tail, wild = strings.Cut(tail, Wildcard); !wild {
			return strings.HasSuffix(name, head)
		}
		_, name, ok = strings.Cut(name, head)
	}
	return false
}
