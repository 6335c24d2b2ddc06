package rules

import (
	"slices"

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

	rule    *Rule
	reports []*report
	// passed is the limit, if any, that kept a rule from finishing.
	passed error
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

func (p *pass) solve(s solver.Solver, f solver.Formula) solver.Result {
	if p.passed != nil {
		return solver.Result{}
	}
	s.Dialect = p.Dialect
	result := s.Solve(f)
	if result.Exhausted {
		p.passed = errOutOfSteps
	}
	return result
}

// ask solves a formula in which every name may have any value.
func (p *pass) ask(f solver.Formula) solver.Result { return p.solve(solver.Solver{}, f) }
