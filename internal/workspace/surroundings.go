package workspace

import (
	"iter"
	"path/filepath"
	"slices"
	"sync"

	"github.com/wixcond/wixcond/internal/product"
	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/wix"
)

// surroundings implements [product.Surroundings] for one unit.
type surroundings struct {
	*Workspace
	dir     string
	project *project
}

func (w *Workspace) around(m member) surroundings {
	if m.project != nil {
		return surroundings{w, m.project.dir, m.project}
	}
	return surroundings{w, filepath.Dir(m.File.Path), nil}
}

func (s surroundings) Compiled() *product.Pool {
	if s.project == nil {
		return s.fragmentsUnder(s.dir)
	}
	return s.compiled.Get(s.project, func() *product.Pool {
		pool := new(product.Pool)
		for _, p := range s.withLibraries(s.project) {
			pool.Units = append(pool.Units, onlyFragments(s.projectMembers(p))...)
		}
		return pool
	})
}

func (s surroundings) Farther() iter.Seq[*product.Pool] {
	return func(yield func(*product.Pool) bool) {
		for _, dir := range s.rings(s.dir) {
			if !yield(s.fragmentsUnder(dir)) {
				return
			}
		}
	}
}

func (s surroundings) Neighbours() iter.Seq[*product.Product] {
	rings := s.rings(s.dir)
	return slices.Values(s.area(rings[len(rings)-1]).linked().all)
}

func (s surroundings) Generates(group string) bool {
	return s.project != nil && slices.Contains(s.project.Harvested, group)
}

func (s surroundings) Localized(id string) (source.Piece, bool) {
	return s.localizationsUnder(s.dir).find(id)
}

// onlyFragments leaves out files with an entry section, which no other product can link.
func onlyFragments(members []member) []*wix.Unit {
	var units []*wix.Unit
	for _, m := range members {
		if len(m.Entries()) == 0 {
			units = append(units, m.Unit)
		}
	}
	return units
}

// isUnclaimed reports whether a folder has no product of its own, so that its
// files are free to belong to one above or beside it.
func (w *Workspace) isUnclaimed(dir string) bool {
	l := w.List(dir)
	return !slices.ContainsFunc(w.projectsIn(l), func(p *project) bool { return !p.IsLibrary }) &&
		!slices.ContainsFunc(w.folderMembers(l), func(m member) bool { return len(m.Entries()) > 0 })
}

func (w *Workspace) fragmentsUnder(dir string) *product.Pool {
	return w.fragments.Get(dir, func() *product.Pool {
		pool := new(product.Pool)
		w.descend(dir, maxDescent, w.isUnclaimed, func(l *Listing) {
			pool.Units = append(pool.Units, onlyFragments(w.folderMembers(l))...)
		})
		return pool
	})
}

// productsOf links each entry section of a unit.
func (w *Workspace) productsOf(m member) []*product.Product {
	entries := m.Entries()
	if entries == nil {
		return nil
	}
	return w.products.Get(m.Unit, func() (products []*product.Product) {
		for _, entry := range entries {
			products = append(products, product.Link(entry, w.around(m)))
		}
		return products
	})
}

// area is all that is compiled in and below one folder.
type area struct {
	// includers holds, by file, the units that include it.
	includers map[*source.File][]member
	linked    func() linked
}

// linked holds an area's products, also by the files that they read.
type linked struct {
	all    []*product.Product
	byFile map[*source.File][]*product.Product
}

func (w *Workspace) area(dir string) *area {
	return w.areas.Get(dir, func() *area {
		var members []member
		seen := map[*wix.Unit]bool{}
		add := func(found []member) {
			for _, m := range found {
				if !seen[m.Unit] {
					seen[m.Unit], members = true, append(members, m)
				}
			}
		}
		w.descend(dir, maxDescent, nil, func(l *Listing) {
			for _, p := range w.projectsIn(l) {
				add(w.projectMembers(p))
			}
			add(w.folderMembers(l))
		})
		a := &area{includers: map[*source.File][]member{}, linked: sync.OnceValue(func() linked { return w.linkAll(members) })}
		for _, m := range members {
			for _, doc := range m.Included {
				a.includers[doc.File] = append(a.includers[doc.File], m)
			}
		}
		return a
	})
}

func (w *Workspace) linkAll(members []member) linked {
	l := linked{byFile: map[*source.File][]*product.Product{}}
	for _, m := range members {
		for _, p := range w.productsOf(m) {
			l.all = append(l.all, p)
			for _, unit := range p.Units {
				l.byFile[unit.File] = append(l.byFile[unit.File], p)
			}
		}
	}
	return l
}
