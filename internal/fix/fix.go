// Package fix applies the fixes of findings until none is left to apply.
package fix

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/wixcond/wixcond/internal/driver"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/source"
)

// Change is one file before and after its fixes.
type Change struct {
	Old, New *source.File
	Fixes    int
}

// maxRounds bounds the passes. A condition yields its syntax errors one at a time.
const maxRounds = 200

// Plan fixes the files in the session's memory, and leaves them there. It
// returns the changes, sorted by path, and the findings that remain.
func Plan(ctx context.Context, s *driver.Session, paths []string, allowUnsafe bool) ([]Change, driver.Result, error) {
	changes := map[string]Change{}
	failed := map[string]error{}
	for round := 0; ; round++ {
		result, err := s.Check(ctx, paths)
		if err != nil {
			return nil, result, err
		}
		progress := false
		for file, batch := range choose(result.Findings, allowUnsafe) {
			if round == maxRounds {
				failed[file.Path] = errors.New("its fixes keep leading to others")
			}
			if failed[file.Path] != nil {
				continue
			}
			fixed, err := file.Apply(batch.edits)
			if err != nil {
				failed[file.Path] = err
				continue
			}
			change := changes[file.Path]
			if change.Old == nil {
				change.Old = file
			}
			change.New, change.Fixes = fixed, change.Fixes+batch.fixes
			changes[file.Path], progress = change, true
			s.SetText(fixed)
		}
		if progress {
			continue
		}
		var sorted []Change
		for _, path := range slices.Sorted(maps.Keys(changes)) {
			sorted = append(sorted, changes[path])
		}
		for _, path := range slices.Sorted(maps.Keys(failed)) {
			result.Problems = append(result.Problems, source.Problem{Path: path, Err: cannotFix(failed[path])})
		}
		return sorted, result, nil
	}
}

func cannotFix(cause error) error { return fmt.Errorf("cannot be fixed: %w", cause) }

// batch is the fixes for one file in one round.
type batch struct {
	edits []source.Edit
	fixes int
	// end is where the last fix, or its finding, ends.
	end int
}

// choose picks, from sorted findings, fixes that cannot disturb each other. The rest wait for the next round.
func choose(findings []*finding.Finding, allowUnsafe bool) map[*source.File]*batch {
	batches := map[*source.File]*batch{}
	for _, f := range findings {
		fix := f.AutomaticFix(allowUnsafe)
		if fix == nil {
			continue
		}
		b := batches[f.At.File]
		if b == nil {
			b = &batch{end: -1}
			batches[f.At.File] = b
		}
		b.add(f.At, fix.Edits)
	}
	return batches
}

func (b *batch) add(at source.Range, edits []source.Edit) {
	if at.Start <= b.end {
		return
	}
	for _, edit := range edits {
		if edit.At.Start <= b.end && slices.ContainsFunc(b.edits, func(other source.Edit) bool {
			return edit.At.Start <= other.At.End && other.At.Start <= edit.At.End
		}) {
			return
		}
	}
	b.edits, b.fixes, b.end = append(b.edits, edits...), b.fixes+1, at.End
	for _, edit := range edits {
		b.end = max(b.end, edit.At.End)
	}
}

// Write saves a change, unless the file has changed on disk since it was read.
func (c Change) Write() *source.Problem {
	err := errors.New("it changed on disk while it was being checked")
	if !c.Old.ChangedOnDisk() {
		err = source.WriteAtomic(c.New.Path, c.New.Bytes())
	}
	if err != nil {
		return &source.Problem{Path: c.New.Path, Err: cannotFix(err)}
	}
	return nil
}
