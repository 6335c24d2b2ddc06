package workspace

import (
	"path/filepath"
	"slices"
	"strings"
)

// Kind is what a file's name says it is.
type Kind uint8

// The kinds of file.
const (
	Unrelated    Kind = iota
	Source            // .wxs or .wxi
	Template          // .wxs.in, .wix and the like, which is WiX only if its content says so
	Localization      // .wxl
	Project           // .wixproj
	XML               // .xml, which may be a WPKG file
)

// leftovers end the names of files that sit beside WiX source without being any.
var leftovers = []string{".bak", ".cs", ".diff", ".log", ".md", ".old", ".orig", ".patch", ".rej", ".swp", ".tmp", ".txt"}

// KindOf classifies a file by its name.
func KindOf(name string) Kind {
	extension := strings.ToLower(filepath.Ext(name))
	switch extension {
	case ".wxs", ".wxi":
		return Source
	case ".wix":
		return Template
	case ".wxl":
		return Localization
	case ".wixproj":
		return Project
	}
	switch strings.ToLower(filepath.Ext(name[:len(name)-len(extension)])) {
	case ".wxs", ".wxi", ".wix":
		if !slices.Contains(leftovers, extension) && !strings.HasSuffix(extension, "~") {
			return Template
		}
	case ".wxl":
		return Localization
	}
	if extension == ".xml" {
		return XML
	}
	return Unrelated
}
