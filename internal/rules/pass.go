package rules

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/solver"
	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/workspace"
)

// pass is what a rule sees of one condition in one product.
type pass struct {
	workspace.Parsed
	options Options
	// names holds the properties or variables that it reads, less those with holes.
	names    []*cond.Operand
	states   []*cond.Operand
	compares []*cond.Compare
	// bare holds the operands that are tested on their own.
	bare []*cond.Operand

	rule      *Rule
	reports   []*report
	exhausted bool
}

func newPass(instance workspace.Instance, o Options) *pass {
	p := &pass{Parsed: instance.Parse(o.Dialect), options: o}
	note := func(operands ...*cond.Operand) {
		for _, o := range operands {
			if !o.Hole && o.Kind == cond.Name {
				p.names = append(p.names, o)
			} else if !o.Hole && o.Kind.IsState() {
				p.states = append(p.states, o)
			}
		}
	}
	cond.Walk(p.Expr, func(e cond.Expr) bool {
		switch e := e.(type) {
		case *cond.Compare:
			p.compares = append(p.compares, e)
			note(e.X, e.Y)
			return false
		case *cond.Operand:
			p.bare = append(p.bare, e)
			note(e)
		}
		return true
	})
	return p
}

func (p *pass) run(rules []*Rule) {
	for _, p.rule = range rules {
		if p.rule.condition != nil && (p.Expr != nil || p.rule.unparsed) && (p.rule.dialects == nil || slices.Contains(p.rule.dialects, p.Dialect)) {
			p.rule.condition(p)
		}
	}
	// One fault gives one finding: an earlier rule's claim silences a later one's.
	var kept []*report
	for _, r := range p.reports {
		if r.standsAlone || !slices.ContainsFunc(kept, r.yieldsTo) {
			kept = append(kept, r)
		}
	}
	p.reports = kept
}

// report is a finding under construction.
type report struct {
	*finding.Finding
	pass *pass
	// claim is the text whose fault this is, which may be more than it points at.
	claim cond.Span
	// standsAlone is set for a fault that has nothing to do with those in its text.
	standsAlone bool
}

func (r *report) yieldsTo(earlier *report) bool {
	return !earlier.standsAlone && earlier.Rule != r.Rule && earlier.Severity >= min(r.Severity, finding.Warning) &&
		earlier.claim.Start < r.claim.End && r.claim.Start < earlier.claim.End
}

// isClaimed reports whether an earlier rule has found an error or warning in a span.
func (p *pass) isClaimed(at cond.Span) bool {
	probe := &report{Finding: &finding.Finding{Rule: p.rule.Name, Severity: finding.Warning}, claim: at}
	return slices.ContainsFunc(p.reports, probe.yieldsTo)
}

func (p *pass) whole() cond.Span { return cond.Span{End: len(p.Text.Text)} }

// source returns part of the condition as it is written.
func (p *pass) source(at cond.Span) string { return p.Text.Text[at.Start:at.End] }

func (p *pass) has(origin source.Origin, at cond.Span) bool {
	return p.Text.Has(origin, at.Start, at.End)
}

func (p *pass) reportf(at cond.Span, format string, args ...any) *report {
	f := &finding.Finding{
		Rule: p.rule.Name, Severity: p.rule.Severity(), At: p.Text.Range(at.Start, at.End),
		Message: fmt.Sprintf(format, args...), Condition: p.Text.Text,
	}
	if f.At.File != p.Place.File {
		f.At = p.Place // the text came from an include
	}
	r := &report{Finding: f, pass: p, claim: at}
	for _, piece := range p.Text.Between(at.Start, at.End) {
		if piece.Origin == source.Variable && piece.Definition.File != nil {
			r.related(piece.Definition, piece.At.Text()+" gets its value here")
		}
	}
	p.reports = append(p.reports, r)
	return r
}

func (p *pass) solve(s solver.Solver, f solver.Formula) solver.Result {
	if p.exhausted {
		return solver.Result{}
	}
	s.Dialect = p.Dialect
	result := s.Solve(f)
	p.exhausted = result.Exhausted
	return result
}

// ask solves a formula in which every name may have any value.
func (p *pass) ask(f solver.Formula) solver.Result { return p.solve(solver.Solver{}, f) }

func (r *report) lower(to finding.Severity) *report {
	r.Severity = to
	return r
}

func (r *report) claiming(at cond.Span) *report {
	r.claim = at
	return r
}

func (r *report) alone() *report {
	r.standsAlone = true
	return r
}

func (r *report) help(format string, args ...any) *report {
	r.Help = fmt.Sprintf(format, args...)
	return r
}

func (r *report) related(at source.Range, message string) *report {
	if related := (finding.Related{At: at, Message: message}); !slices.Contains(r.Related, related) {
		r.Related = append(r.Related, related)
	}
	return r
}

// witness attaches values, with what happens for them.
func (r *report) witness(env cond.Env, outcome string) *report {
	r.Witness, r.Outcome = env, outcome
	return r
}

// shows attaches values with the result that the evaluator gives e for them.
func (r *report) shows(e cond.Expr, env cond.Env, remark string) *report {
	if holds, err := cond.Eval(e, r.pass.Dialect, env); err == nil {
		r.witness(env, fmt.Sprintf("this is %t%s", holds, remark))
	}
	return r
}

// change replaces a span of the condition's text; an empty span inserts.
type change struct {
	at   cond.Span
	text string
}

func insert(offset int, text string) change {
	return change{cond.Span{Start: offset, End: offset}, text}
}

func wrap(at cond.Span, before, after string) []change {
	return []change{insert(at.Start, before), insert(at.End, after)}
}

// fix offers changes that keep the evident meaning. It offers nothing if one
// cannot be made in the source, or would push the condition past its column.
func (r *report) fix(title string, changes ...change) *report {
	p, fix := r.pass, finding.Fix{Title: title}
	length := utf8.RuneCountInString(p.Text.Text)
	grown := length
	for _, c := range changes {
		edit, ok := p.Text.Replace(c.at.Start, c.at.End, c.text)
		if !ok || edit.At.File != p.Place.File {
			return r
		}
		fix.Edits, grown = append(fix.Edits, edit), grown+len(c.text)-(c.at.End-c.at.Start)
	}
	if p.Dialect != cond.MSI || grown <= columnWidth || length > columnWidth {
		r.Fixes = append(r.Fixes, fix)
	}
	return r
}

// unsafeFix offers changes that alter what the installer does.
func (r *report) unsafeFix(title string, changes ...change) *report {
	n := len(r.Fixes)
	if r.fix(title, changes...); len(r.Fixes) > n {
		r.Fixes[n].Unsafe = true
	}
	return r
}

// respell offers another name for an operand.
func (r *report) respell(o *cond.Operand, name string) *report {
	at := cond.Span{Start: o.At.End - len(o.Text), End: o.At.End}
	return r.unsafeFix("Change to "+name, change{at, name})
}
