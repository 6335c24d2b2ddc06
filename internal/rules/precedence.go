package rules

import (
	"fmt"
	"slices"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/finding"
	"github.com/wixcond/wixcond/internal/solver"
)

var precedence = &Rule{
	Name:    "precedence",
	Level:   finding.Warning,
	Summary: "AND and OR are mixed so that a guard covers one branch only",
	Doc: `AND binds tighter than OR, so G AND A OR B is true whenever B is. Two shapes are taken as
deliberate: a leading escape, as in Installed OR A AND B, and an OR in which every branch is an AND.
The rule also reports XOR, EQV and IMP mixed without parentheses, where Microsoft's page and Wine's
engine group them differently.`,
	Bad: `<SetProperty Id="DRIVER" Value="x64" After="AppSearch"
             Condition='VersionNT64 AND PRINT = 1 OR PRINT = "Y"' />`,
	Good: `<SetProperty Id="DRIVER" Value="x64" After="AppSearch"
             Condition='VersionNT64 AND (PRINT = 1 OR PRINT = "Y")' />`,
	condition: checkPrecedence,
}

func isAnd(e cond.Expr) bool {
	l, ok := e.(*cond.Logic)
	return ok && l.Op == cond.And
}

func checkPrecedence(p *pass) {
	eachChain(p.Expr, func(whole *cond.Logic, branches []cond.Expr) {
		if whole.Op == cond.Or {
			checkAndInOr(p, whole, branches)
		}
	})
	if p.Dialect == cond.MSI {
		checkRareOperators(p, p.Expr)
	}
}

func checkAndInOr(p *pass, whole *cond.Logic, branches []cond.Expr) {
	first := slices.IndexFunc(branches, isAnd)
	others := slices.DeleteFunc(slices.Clone(branches), isAnd)
	if first < 0 || len(others) == 0 || bareName(branches[0]) != nil {
		return
	}
	and := branches[first].(*cond.Logic)
	// The guard is the outer part of the AND, and the other reading lets it cover every branch.
	guard, inner := and.X, slices.Clone(branches)
	inner[first] = and.Y
	if first > 0 {
		terms, _ := chain(and, func(op cond.Op) bool { return op == cond.And })
		guard, inner[first] = join(cond.And, terms[1:]), terms[0]
	}
	regrouped := &cond.Logic{X: guard, Y: join(cond.Or, inner), Op: cond.And}
	difference := p.ask(solver.Differ(solver.Of(whole), solver.Of(regrouped)))
	if difference.Answer == solver.No {
		return
	}
	r := p.reportf(whole.Span(), "AND binds tighter than OR, so %s does not apply to %s", p.source(guard.Span()), p.source(others[0].Span())).
		alone().help("add parentheses to say which grouping is meant")
	if difference.Answer == solver.Yes {
		r.shows(whole, difference.Witness, "")
	}
	if len(others) == len(branches)-1 && (first == 0 || first == len(branches)-1) {
		group := cond.Span{Start: inner[0].Span().Start, End: inner[len(inner)-1].Span().End}
		r.unsafeFix("Make "+p.source(guard.Span())+" apply to every branch", wrap(group, "(", ")")...)
	}
	var asItIs []change
	for _, branch := range branches {
		if isAnd(branch) {
			asItIs = append(asItIs, wrap(branch.Span(), "(", ")")...)
		}
	}
	// Applied unasked, this would silence the finding and keep the bug.
	n := len(r.Fixes)
	if r.fix("Keep the meaning, and add parentheses that show it", asItIs...); len(r.Fixes) > n {
		r.Fixes[n].Manual = true
	}
}

// checkRareOperators compares Microsoft's grouping of OR, XOR, EQV and IMP with the others that an engine may use.
func checkRareOperators(p *pass, root cond.Expr) {
	cond.Walk(root, func(e cond.Expr) bool {
		whole, ok := e.(*cond.Logic)
		if !ok || whole.Op >= cond.Or {
			return true
		}
		operands, links := chain(whole, func(op cond.Op) bool { return op <= cond.Or })
		for _, operand := range operands {
			checkRareOperators(p, operand)
		}
		other := operands[0]
		for i, link := range links {
			other = &cond.Logic{X: other, Y: operands[i+1], Op: link.Op}
		}
		if left, chained := whole.X.(*cond.Logic); chained && whole.Op == cond.Imp && left.Op == cond.Imp {
			other = &cond.Logic{X: left.X, Y: &cond.Logic{X: left.Y, Y: whole.Y, Op: cond.Imp}, Op: cond.Imp}
		} else if slices.IsSortedFunc(links, func(a, b *cond.Logic) int { return int(b.Op - a.Op) }) {
			return false // tighter operators come first, so every grouping agrees
		}
		if difference := p.ask(solver.Differ(solver.Of(whole), solver.Of(other))); difference.Answer == solver.Yes {
			holds, _ := cond.Eval(whole, cond.MSI, difference.Witness)
			p.reportf(whole.Span(), "engines disagree on how %s groups without parentheses", whole.Op).alone().
				witness(difference.Witness, fmt.Sprintf("this is %t in one grouping and %t in the other", holds, !holds)).
				help("add parentheses to say which grouping is meant")
		}
		return false
	})
}
