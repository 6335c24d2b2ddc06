package driver

import (
	"context"
	"path/filepath"
	"slices"
	"sync"

	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/rules"
	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/suppress"
)

// Result is the outcome of a check.
type Result struct {
	Coverage
	// Findings is sorted by place.
	Findings []*finding.Finding
	// Suppressed and Baselined count the findings that were left out.
	Suppressed, Baselined int
}

// Check runs the rules on the files in or below the paths. Its error is the context's.
func (s *Session) Check(ctx context.Context, paths []string) (Result, error) {
	var total Result
	var mu sync.Mutex
	coverage, err := s.each(ctx, paths, false, func(file *File) []source.Problem {
		result := s.checkFile(ctx, file)
		mu.Lock()
		defer mu.Unlock()
		total.Findings = append(total.Findings, result.Findings...)
		total.Suppressed += result.Suppressed
		total.Baselined += result.Baselined
		return result.Problems
	})
	total.Coverage = coverage
	slices.SortStableFunc(total.Findings, finding.Compare)
	return total, err
}

func (s *Session) checkFile(ctx context.Context, file *File) Result {
	comments := suppress.Read(file.Doc)
	level := func(rule string) finding.Severity { return s.level(file.config, rules.Find(rule)) }
	options := rules.Options{
		Dialect: file.Dialect, External: file.config.IsExternal, WantsInfo: s.options.Least <= finding.Info || comments != nil,
		Wanted: func(r *rules.Rule) bool {
			l := s.level(file.config, r)
			return l != finding.Off && (l >= s.options.Least || suppress.Names(comments, r.Name))
		},
	}
	var found rules.Result
	if file.IsWPKG {
		found = rules.CheckWPKG(file.Doc, options)
	} else {
		found = rules.CheckWiX(file.Doc, file.View, options, func() bool { return ctx.Err() != nil })
	}

	result := Result{Coverage: Coverage{Problems: found.Problems}}
	isOff := func(f *finding.Finding) bool { return level(f.Rule) == finding.Off }
	result.Findings, result.Suppressed = suppress.Apply(comments, slices.DeleteFunc(found.Findings, isOff), func(rule string, scope source.Range) bool {
		return level(rule) != finding.Off && !file.View.Skips(scope) && len(found.Problems) == 0
	})
	for _, f := range result.Findings {
		// A form that the rule reports below its own level never rises with it.
		if l := level(f.Rule); f.Severity == rules.Find(f.Rule).Severity() || l < f.Severity {
			f.Severity = l
		}
	}
	result.Findings = slices.DeleteFunc(result.Findings, func(f *finding.Finding) bool { return f.Severity < max(s.options.Least, finding.Info) })
	if len(result.Findings) == 0 {
		return result
	}
	slices.SortStableFunc(result.Findings, finding.Compare)
	accepted, problem := s.baselineOf(filepath.Dir(file.Doc.File.Path))
	if problem != nil {
		result.Problems = append(result.Problems, *problem)
	} else if accepted != nil {
		before := len(result.Findings)
		result.Findings = accepted.Filter(result.Findings)
		result.Baselined = before - len(result.Findings)
	}
	return result
}
