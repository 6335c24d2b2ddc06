// Package msbuild reads what a .wixproj says about compiling: its sources,
// libraries, defines and include paths. It is no MSBuild: whatever depends on a
// condition, a function or the command line is unknown, and written as a wildcard.
package msbuild

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/wixcond/wixcond/internal/facts"
	"github.com/wixcond/wixcond/internal/xmltree"
)

// Project is a .wixproj. Its paths are as written, relative to its folder.
type Project struct {
	Path      string
	IsLibrary bool
	// Globs is set when every .wxs below the folder is compiled, as in an SDK-style project.
	Globs bool
	// Compile and Remove hold item patterns.
	Compile, Remove []string
	References      []string
	// Harvested holds the component groups that the build generates.
	Harvested   []string
	IncludeDirs []string
	// Defines holds what every build defines, and Possible what only some do.
	Defines  map[string]string
	Possible map[string][]string
}

// Files finds and scans the files that a project imports.
type Files interface {
	// Above returns the nearest file of this name in dir or above it, or nil.
	Above(dir, name string) *xmltree.Document
	// Relative returns the file at a path as written, or nil.
	Relative(dir, path string) *xmltree.Document
}

// Read evaluates a project file.
func Read(doc *xmltree.Document, files Files) *Project {
	path := doc.File.Path
	dir := filepath.Dir(path)
	p := &Project{Path: path, Defines: map[string]string{}, Possible: map[string][]string{}}
	e := evaluation{project: p, files: files, seen: map[*xmltree.Document]bool{}, properties: map[string]string{
		"msbuildprojectdirectory": dir,
		"msbuildprojectname":      strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)),
		"projectdir":              dir + string(filepath.Separator),
	}}
	p.Globs = doc.Root != nil && doc.Root.Get("Sdk") != ""
	p.Defines["ProjectDir"] = e.properties["projectdir"]
	e.file(files.Above(dir, "Directory.Build.props"), false)
	e.file(doc, false)
	e.file(files.Above(dir, "Directory.Build.targets"), false)

	p.IsLibrary = strings.EqualFold(e.properties["outputtype"], "Library")
	if strings.EqualFold(e.properties["enabledefaultcompileitems"], "false") || strings.EqualFold(e.properties["enabledefaultitems"], "false") {
		p.Globs = false
	}
	return p
}

type evaluation struct {
	project    *Project
	files      Files
	properties map[string]string // by lower-case name
	seen       map[*xmltree.Document]bool
}

func (e *evaluation) file(doc *xmltree.Document, conditional bool) {
	if doc == nil || doc.Root == nil || e.seen[doc] {
		return
	}
	e.seen[doc] = true
	const thisDir = "msbuildthisfiledirectory"
	outer := e.properties[thisDir]
	e.properties[thisDir] = filepath.Dir(doc.File.Path) + string(filepath.Separator)
	e.group(doc, doc.Root, conditional)
	e.properties[thisDir] = outer
}

func (e *evaluation) group(doc *xmltree.Document, parent *xmltree.Element, inherited bool) {
	for child := range parent.Elements() {
		conditional := inherited || child.Get("Condition") != ""
		switch {
		case parent.Tag == "PropertyGroup":
			e.property(child.Tag, strings.TrimSpace(child.OwnText()), conditional)
		case parent.Tag == "ItemGroup":
			e.item(child, conditional)
		case child.Tag == "Sdk" || child.Tag == "Import" && child.Get("Sdk") != "":
			e.project.Globs = true
		case child.Tag == "Import":
			if path := e.expand(child.Get("Project")); !strings.Contains(path, facts.Wildcard) {
				e.file(e.files.Relative(filepath.Dir(doc.File.Path), path), conditional)
			}
		default:
			// Choose, When and Target decide at build time whether their content counts.
			isGroup := child.Tag == "PropertyGroup" || child.Tag == "ItemGroup"
			e.harvested(child.Get("ComponentGroupName"))
			e.group(doc, child, conditional || !isGroup)
		}
	}
}

// maxPropertyBytes stops properties that double themselves; a longer one is unknown.
const maxPropertyBytes = 1 << 16

func (e *evaluation) expand(text string) string {
	var b strings.Builder
	for b.Len() <= maxPropertyBytes {
		before, after, found := strings.Cut(text, "$(")
		if b.WriteString(before); !found {
			return b.String()
		}
		end := 0
		for depth := 1; end < len(after) && depth > 0; end++ {
			depth += strings.Count(after[end:end+1], "(") - strings.Count(after[end:end+1], ")")
		}
		value, known := e.properties[strings.ToLower(strings.TrimSuffix(after[:end], ")"))]
		if !known {
			value = facts.Wildcard
		}
		b.WriteString(value)
		text = after[end:]
	}
	return facts.Wildcard
}

// list splits a list, without the items that are wholly unknown.
func (e *evaluation) list(text string) []string {
	var items []string
	for item := range strings.SplitSeq(e.expand(text), ";") {
		if item = strings.TrimSpace(item); item != "" && item != facts.Wildcard {
			items = append(items, item)
		}
	}
	return items
}

func (e *evaluation) property(name, text string, conditional bool) {
	switch name = strings.ToLower(name); name {
	case "defineconstants":
		e.defineConstants(text, conditional)
	case "includesearchpaths":
		e.project.IncludeDirs = append(e.project.IncludeDirs, e.list(text)...)
	default:
		if conditional {
			text = facts.Wildcard
		}
		e.properties[name] = e.expand(text)
	}
}

func (e *evaluation) defineConstants(text string, conditional bool) {
	p := e.project
	demote := func(name string) {
		if value, ok := p.Defines[name]; ok && name != "ProjectDir" {
			p.Possible[name] = []string{value}
			delete(p.Defines, name)
		}
	}
	if !strings.Contains(strings.ToLower(text), "$(defineconstants)") {
		for name := range p.Defines {
			demote(name)
		}
	}
	for _, item := range e.list(text) {
		name, value, _ := strings.Cut(item, "=")
		name, value = strings.TrimSpace(name), strings.ReplaceAll(value, "%3B", ";")
		if !conditional {
			p.Defines[name] = value
			delete(p.Possible, name)
			continue
		}
		demote(name)
		if !strings.Contains(value, facts.Wildcard) && !slices.Contains(p.Possible[name], value) {
			p.Possible[name] = append(p.Possible[name], value)
		}
	}
}

func (e *evaluation) item(item *xmltree.Element, conditional bool) {
	p, include := e.project, e.list(item.Get("Include"))
	switch item.Tag {
	case "Compile":
		p.Compile = append(p.Compile, include...)
		if !conditional {
			p.Remove = append(p.Remove, e.list(item.Get("Remove"))...)
		}
	case "ProjectReference":
		p.References = append(p.References, include...)
	case "HarvestDirectory":
		e.harvested(item.Get("ComponentGroupName"))
		for child := range item.Elements() {
			if child.Tag == "ComponentGroupName" {
				e.harvested(strings.TrimSpace(child.OwnText()))
			}
		}
	}
}

func (e *evaluation) harvested(group string) {
	e.project.Harvested = append(e.project.Harvested, e.list(group)...)
}
