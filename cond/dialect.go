// Package cond parses, prints and evaluates installer conditions in the
// languages of Windows Installer (MSI), Tarma Installer and WiX Burn.
//
// It knows nothing of XML or files: every position is a byte offset into the
// text given to [Parse].
package cond

import (
	"fmt"
	"slices"
	"strings"
)

// Dialect selects a condition language.
type Dialect int

// The dialects. Burn is the engine of WiX v4 and later, Burn3 that of WiX v3.
const (
	MSI Dialect = iota
	Tarma
	Burn
	Burn3
)

var dialectNames = []string{MSI: "msi", Tarma: "tarma", Burn: "burn", Burn3: "burn3"}

// String returns the name that [ParseDialect] accepts.
func (d Dialect) String() string {
	if d < 0 || int(d) >= len(dialectNames) {
		return fmt.Sprintf("Dialect(%d)", int(d))
	}
	return dialectNames[d]
}

// IsBurn reports whether d is either version of Burn.
func (d Dialect) IsBurn() bool { return d == Burn || d == Burn3 }

// ParseDialect returns the dialect called msi, tarma, burn or burn3.
func ParseDialect(name string) (Dialect, error) {
	if i := slices.Index(dialectNames, name); i >= 0 {
		return Dialect(i), nil
	}
	return 0, fmt.Errorf("unknown dialect %q; use %s", name, strings.Join(dialectNames, ", "))
}

// title is the dialect's name in messages.
func (d Dialect) title() string {
	switch d {
	case MSI:
		return "MSI"
	case Tarma:
		return "Tarma Installer"
	default:
		return "Burn"
	}
}
