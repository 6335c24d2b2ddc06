package workspace

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wixcond/wixcond/internal/source"
)

// How far the search for a file's product goes.
const (
	maxClimb   = 3 // folders above the file's own
	maxDescent = 5 // folders below each of those
)

// Listing is what a folder holds, as sorted full paths.
type Listing struct {
	// Dirs leaves out links, which may loop, and the folders that no walk enters.
	Dirs                                   []string
	Sources, Projects, Localizations, XMLs []string
	Err                                    error

	names []string
}

// List returns the contents of a folder.
func (w *Workspace) List(dir string) *Listing {
	return w.listings.Get(dir, func() *Listing {
		l := new(Listing)
		if !filepath.IsAbs(dir) {
			return l // an untitled buffer is in no folder
		}
		var entries []fs.DirEntry
		entries, l.Err = readDir(dir)
		isSource := w.settings(dir).IsSource
		for _, entry := range entries {
			l.add(dir, entry.Name(), entry.IsDir(), isSource)
		}
		for path := range w.overlay {
			if name := filepath.Base(path); filepath.Dir(path) == dir && !slices.Contains(l.names, name) {
				l.add(dir, name, false, isSource)
			}
		}
		for _, paths := range [][]string{l.Dirs, l.Sources, l.Projects, l.Localizations, l.XMLs} {
			slices.Sort(paths)
		}
		return l
	})
}

// readDir is os.ReadDir without sorting the many names that do not matter.
func readDir(dir string) ([]fs.DirEntry, error) {
	// The trailing separator makes the open fail on a pipe, where it would block.
	file, err := os.Open(dir + string(filepath.Separator))
	if err != nil {
		return nil, source.Cause(err)
	}
	defer func() { _ = file.Close() }()
	entries, err := file.ReadDir(-1)
	return entries, source.Cause(err)
}

func (l *Listing) add(dir, name string, isDir bool, isSource func(string) bool) {
	l.names = append(l.names, name)
	var list *[]string
	switch kind := KindOf(name); {
	case isDir && (name == ".git" || name == "node_modules"), strings.HasPrefix(name, "._"):
		return // macOS keeps a file's metadata in ._NAME
	case isDir:
		list = &l.Dirs
	case kind == Source, kind == Template, isSource != nil && isSource(filepath.Join(dir, name)):
		list = &l.Sources
	case kind == Project:
		list = &l.Projects
	case kind == Localization:
		list = &l.Localizations
	case kind == XML:
		list = &l.XMLs
	default:
		return
	}
	*list = append(*list, filepath.Join(dir, name))
}

// spelling returns the name under which a folder holds an entry, ignoring case as Windows does.
func (l *Listing) spelling(name string) (string, bool) {
	if slices.Contains(l.names, name) {
		return name, true
	}
	best := ""
	for _, candidate := range l.names {
		if strings.EqualFold(candidate, name) && (best == "" || candidate < best) {
			best = candidate
		}
	}
	return best, best != ""
}

// Resolve finds the file that a path names as Windows would: with either
// slash and in any letter case.
func (w *Workspace) Resolve(dir, written string) (string, bool) {
	path := filepath.Clean(filepath.FromSlash(strings.ReplaceAll(written, `\`, "/")))
	if filepath.IsAbs(path) {
		relative, err := filepath.Rel(dir, path)
		if err != nil {
			_, err := os.Stat(path)
			return path, err == nil
		}
		path = relative
	}
	for name := range strings.SplitSeq(path, string(filepath.Separator)) {
		if name != "." && name != ".." {
			var ok bool
			if name, ok = w.List(dir).spelling(name); !ok {
				return "", false
			}
		}
		dir = filepath.Join(dir, name)
	}
	return dir, true
}

// isRepository reports whether dir is the top of a checkout.
func isRepository(dir string) bool {
	return slices.ContainsFunc([]string{".git", ".hg", ".svn"}, func(marker string) bool {
		_, err := os.Lstat(filepath.Join(dir, marker))
		return err == nil
	})
}

// isShared reports whether a folder's subfolders have nothing to do with each other.
func isShared(dir string) bool {
	home, _ := os.UserHomeDir()
	return dir == filepath.Dir(dir) || dir == home || dir == filepath.Clean(os.TempDir()) || dir == "/tmp"
}

// climb is a folder and those above it, nearest first.
type climb struct {
	dirs         []string
	inRepository bool
}

// above returns the folders in which a project or its imports may lie: up to
// the top of the repository, or without one, to just below a shared folder.
func (w *Workspace) above(dir string) climb {
	return w.climbs.Get(dir, func() climb {
		parent := filepath.Dir(dir)
		if atTop := isRepository(dir); atTop || isShared(dir) || isShared(parent) {
			return climb{[]string{dir}, atTop}
		}
		outer := w.above(parent)
		if !outer.inRepository {
			outer.dirs = outer.dirs[:min(len(outer.dirs), maxDescent)]
		}
		return climb{append([]string{dir}, outer.dirs...), outer.inRepository}
	})
}

// rings returns the ever wider folders in which to look for a file's product.
// With no repository to set a bound, it climbs only out of, or into, a folder
// that holds WiX files itself.
func (w *Workspace) rings(dir string) []string {
	c := w.above(dir)
	dirs := c.dirs[:min(len(c.dirs), 1+maxClimb)]
	holdsWiX := func(dir string) bool { return len(w.List(dir).Sources)+len(w.List(dir).Projects) > 0 }
	for i := 1; !c.inRepository && i < len(dirs); i++ {
		if !holdsWiX(dirs[i-1]) && !holdsWiX(dirs[i]) {
			return dirs[:i]
		}
	}
	return dirs
}

// descend visits dir and the folders below it that enter accepts.
func (w *Workspace) descend(dir string, depth int, enter func(dir string) bool, visit func(*Listing)) {
	listing := w.List(dir)
	visit(listing)
	if depth == 0 || isShared(dir) {
		return
	}
	for _, sub := range listing.Dirs {
		if enter == nil || enter(sub) {
			w.descend(sub, depth-1, enter, visit)
		}
	}
}
