package scenario

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/solver"
)

// Answer is yes, no or depends.
type Answer string

// The answers.
const (
	Yes     Answer = "yes"
	No      Answer = "no"
	Depends Answer = "depends"
)

// Verdict says whether a condition holds in one scenario.
type Verdict struct {
	Answer Answer
	// If is what is left of the condition, when the answer depends and that is known.
	If string
}

// Verdicts holds a verdict for each scenario of [All].
type Verdicts [Count]Verdict

// Always returns the same answer for every scenario.
func Always(a Answer) Verdicts {
	var all Verdicts
	for i := range all {
		all[i].Answer = a
	}
	return all
}

// Judge returns the verdicts of a condition.
func Judge(e cond.Expr, c Context) Verdicts {
	var verdicts Verdicts
	concerned := c.Concerns(e)
	for i, s := range All {
		if i > 0 && !concerned {
			verdicts[i] = verdicts[0]
			continue
		}
		var j judge
		j.solver, j.assumed = s.Assume(c)
		if verdicts[i].Answer = j.decide(e); verdicts[i].Answer == Depends {
			if rest, _ := j.simplify(e); rest != nil {
				verdicts[i].If = unparenthesised(rest).String()
			}
		}
	}
	return verdicts
}

// HoldsInNone reports whether e is false in every scenario in which its site is
// reached. It is much quicker than [Judge], because most conditions soon hold in one.
func HoldsInNone(e cond.Expr, c Context, reached Verdicts) bool {
	// Evaluating with every free name unset often spares the solver.
	for i, env := range plainRuns() {
		if holds, _ := cond.Eval(e, cond.MSI, env); holds && reached[i].Answer != No {
			return false
		}
	}
	f := solver.Of(e)
	for i, s := range All {
		if reached[i].Answer == No {
			continue
		} else if in, assumed := s.Assume(c); in.Solve(solver.And(f, assumed)).Answer != solver.No {
			return false
		}
	}
	return true
}

type judge struct {
	solver  solver.Solver
	assumed solver.Formula
}

func (j judge) decide(e cond.Expr) Answer {
	f := solver.Of(e)
	switch {
	case j.solver.Solve(solver.And(j.assumed, f)).Answer == solver.No:
		return No
	case j.solver.Solve(solver.And(j.assumed, solver.Not(f))).Answer == solver.No:
		return Yes
	}
	return Depends
}

// simplify returns what is left of e, or nil and its truth if the scenario decides it.
func (j judge) simplify(e cond.Expr) (rest cond.Expr, holds bool) {
	switch e := e.(type) {
	case *cond.Paren:
		if rest, holds = j.simplify(e.X); isLogic(rest) {
			rest = &cond.Paren{X: rest}
		}
		return rest, holds
	case *cond.Not:
		rest, holds = j.simplify(e.X)
		return negate(rest), !holds
	case *cond.Logic:
		return j.simplifyLogic(e)
	}
	if answer := j.decide(e); answer != Depends {
		return nil, answer == Yes
	}
	return e, false
}

func (j judge) simplifyLogic(e *cond.Logic) (cond.Expr, bool) {
	x, xHolds := j.simplify(e.X)
	y, yHolds := j.simplify(e.Y)
	if x != nil && y != nil {
		return &cond.Logic{X: x, Y: y, Op: e.Op}, false
	}
	// The result, for each truth of the side that is left, tells how it depends on that side.
	result := func(open bool) bool {
		holds, _ := cond.Eval(&cond.Logic{X: literal(xHolds && x == nil || open && x != nil), Y: literal(yHolds && y == nil || open && y != nil), Op: e.Op}, cond.MSI, nil)
		return holds
	}
	switch whenTrue := result(true); {
	case whenTrue == result(false):
		return nil, whenTrue
	case whenTrue:
		return cmp.Or(x, y), false
	}
	return negate(cmp.Or(x, y)), false
}

func literal(holds bool) cond.Expr {
	if holds {
		return &cond.Operand{Kind: cond.Integer, Text: "1"}
	}
	return &cond.Operand{Kind: cond.Integer, Text: "0"}
}

func isLogic(e cond.Expr) bool {
	_, ok := e.(*cond.Logic)
	return ok
}

func negate(e cond.Expr) cond.Expr {
	switch e := e.(type) {
	case nil:
		return nil
	case *cond.Not:
		return e.X
	}
	return &cond.Not{X: e}
}

func unparenthesised(e cond.Expr) cond.Expr {
	if p, ok := e.(*cond.Paren); ok {
		return unparenthesised(p.X)
	}
	return e
}

// Merge returns the verdicts of a place that has either condition, depending on the build.
func (v Verdicts) Merge(other Verdicts) Verdicts {
	for i := range v {
		if v[i] != other[i] {
			v[i] = Verdict{Answer: Depends}
		}
	}
	return v
}

// Group is the scenarios that share a verdict.
type Group struct {
	Verdict
	Scenarios []string
}

// Groups returns the distinct verdicts: yes, then those that depend, then no.
func (v Verdicts) Groups() []Group {
	var groups []Group
	for _, answer := range []Answer{Yes, Depends, No} {
		for i, verdict := range v {
			if verdict.Answer != answer {
				continue
			}
			at := slices.IndexFunc(groups, func(g Group) bool { return g.Verdict == verdict })
			if at < 0 {
				at, groups = len(groups), append(groups, Group{Verdict: verdict})
			}
			groups[at].Scenarios = append(groups[at].Scenarios, All[i].Name)
		}
	}
	return groups
}

// String words the verdict: yes, no, "if A = 1", or depends.
func (v Verdict) String() string {
	if v.If != "" {
		return "if " + v.If
	}
	return string(v.Answer)
}

// String words all verdicts in one line.
func (v Verdicts) String() string {
	var parts []string
	for _, g := range v.Groups() {
		part := string(g.Answer) + ": " + strings.Join(g.Scenarios, ", ")
		if g.If != "" {
			part += " (if " + g.If + ")"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "; ")
}
