package matrix

import (
	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/scenario"
	"github.com/wixcond/wixcond/internal/workspace"
)

// Judge returns the verdicts of the texts that one place has, given some values.
// It reports false for a place that holds no MSI condition.
func Judge(instances []workspace.Parsed, given cond.Env) (scenario.Verdicts, bool) {
	if len(instances) == 0 || instances[0].Dialect != cond.MSI {
		return scenario.Verdicts{}, false
	}
	return judgeTexts(instances, given).At(instances[0].Condition), true
}

func judgeTexts(instances []workspace.Parsed, given cond.Env) scenario.Verdicts {
	merged := scenario.Always(scenario.Yes)
	for i, c := range instances {
		verdicts := scenario.Always(scenario.Depends)
		if c.Expr == nil && c.Err == nil {
			verdicts = scenario.Always(scenario.Yes)
		} else if c.Expr != nil {
			context := scenario.Of(c.Product)
			context.Given = given
			verdicts = scenario.Judge(c.Expr, context)
		}
		if i > 0 {
			verdicts = verdicts.Merge(merged)
		}
		merged = verdicts
	}
	return merged
}
