package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/workspace"
)

// Coverage says what a run looked at, and what it could not.
type Coverage struct {
	// Files holds the files that were read, sorted.
	Files []string
	// Problems holds the reasons why something went unchecked.
	Problems []source.Problem
	// Skipped holds the named files that are not for wixcond.
	Skipped []source.Problem
	// Excluded counts the files that the config leaves out.
	Excluded int
}

// Err joins the problems into one error, or returns nil if there are none.
func (c Coverage) Err() error {
	var errs []error
	for _, p := range c.Problems {
		errs = append(errs, fmt.Errorf("%s: %w", p.Path, p.Err))
	}
	return errors.Join(errs...)
}

// each calls visit, from several goroutines, for every WiX or WPKG file in or
// below the paths. The problems that visit returns join the coverage.
func (s *Session) each(ctx context.Context, paths []string, withProducts bool, visit func(*File) []source.Problem) (Coverage, error) {
	targets, problems := s.find(paths)
	coverage := Coverage{Problems: problems}
	var mu sync.Mutex
	var next, done atomic.Int64
	work := func() error {
		for i := next.Add(1) - 1; i < int64(len(targets)) && ctx.Err() == nil; i = next.Add(1) - 1 {
			file, problem := s.open(targets[i], withProducts)
			var problems []source.Problem
			if file != nil {
				problems = visit(file)
				for _, unit := range file.View.Units {
					problems = append(problems, unit.Problems...)
				}
			}
			mu.Lock()
			coverage.note(targets[i], problem, problems)
			mu.Unlock()
			if s.options.Progress != nil {
				s.options.Progress(int(done.Add(1)), len(targets))
			}
		}
		return ctx.Err()
	}
	var group errgroup.Group
	// There are more workers than cores because they wait for each other's shared files.
	for range min(2*runtime.GOMAXPROCS(0), len(targets)) - 1 {
		group.Go(work)
	}
	err := errors.Join(work(), group.Wait())
	slices.Sort(coverage.Files)
	coverage.Problems, coverage.Skipped = sorted(coverage.Problems), sorted(coverage.Skipped)
	return coverage, err
}

func (c *Coverage) note(t Target, failure *source.Problem, problems []source.Problem) {
	switch {
	case failure == nil:
		c.Files, c.Problems = append(c.Files, t.Path), append(c.Problems, problems...)
	case errors.Is(failure.Err, errExcluded):
		c.Excluded++
	case !errors.Is(failure.Err, errUnrelated):
		c.Problems = append(c.Problems, *failure)
	case t.Named:
		c.Skipped = append(c.Skipped, *failure)
	}
}

func sorted(problems []source.Problem) []source.Problem {
	compare := func(a, b source.Problem) int {
		return cmp.Or(strings.Compare(a.Path, b.Path), cmp.Compare(a.Line, b.Line), strings.Compare(a.Err.Error(), b.Err.Error()))
	}
	slices.SortFunc(problems, compare)
	return slices.CompactFunc(problems, func(a, b source.Problem) bool { return compare(a, b) == 0 })
}

// find expands folders and projects into the files that they hold, each once.
func (s *Session) find(paths []string) ([]Target, []source.Problem) {
	w := walk{Session: s, named: map[string]bool{}}
	w.group.SetLimit(runtime.GOMAXPROCS(0))
	for _, path := range paths {
		if s.files.Text(path) != nil {
			w.add([]string{path}, true, nil)
			continue
		}
		path = Absolute(path)
		switch info, err := os.Stat(path); {
		case err != nil:
			w.add(nil, false, &source.Problem{Path: path, Err: source.Cause(err)})
		case info.IsDir():
			w.folder(s.spelling(path))
		case workspace.KindOf(path) == workspace.Project:
			w.add(s.files.ProjectFiles(s.spelling(path)), false, nil)
		default:
			w.add([]string{s.spelling(path)}, true, nil)
		}
	}
	_ = w.group.Wait() // the walk reports through its problems
	targets := make([]Target, 0, len(w.named))
	for path, named := range w.named {
		targets = append(targets, Target{path, named})
	}
	slices.SortFunc(targets, func(a, b Target) int { return strings.Compare(a.Path, b.Path) })
	return targets, w.problems
}

// spelling returns a path as its folder lists it, since Windows and macOS accept any case.
func (s *Session) spelling(path string) string {
	if runtime.GOOS != "linux" {
		if listed, ok := s.files.Resolve(filepath.Dir(path), filepath.Base(path)); ok {
			return listed
		}
	}
	return path
}

type walk struct {
	*Session
	group    errgroup.Group
	mu       sync.Mutex
	named    map[string]bool
	problems []source.Problem
}

func (w *walk) add(paths []string, named bool, problem *source.Problem) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, path := range paths {
		w.named[path] = w.named[path] || named
	}
	if problem != nil {
		w.problems = append(w.problems, *problem)
	}
}

func (w *walk) folder(dir string) {
	listing := w.files.List(dir)
	c, problem := w.configOf(dir)
	if listing.Err != nil && !c.Excludes(dir) {
		problem = &source.Problem{Path: dir, Err: listing.Err}
	}
	w.add(slices.Concat(listing.Sources, listing.XMLs), false, problem)
	for _, sub := range listing.Dirs {
		descend := func() error { w.folder(sub); return nil }
		if !w.group.TryGo(descend) {
			w.folder(sub)
		}
	}
}
