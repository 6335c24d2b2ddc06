package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/display"
	"github.com/wixcond/wixcond/internal/matrix"
	"github.com/wixcond/wixcond/internal/scenario"
)

func (a *app) whenCommand() *cobra.Command {
	var in inputs
	var only string
	var settings []string
	long := "Show in which install scenarios each action runs and each MSI condition holds.\n\"if\" marks an answer that depends on other values.\n"
	for _, s := range scenario.All {
		long += "\n  " + s.Name + strings.Repeat(" ", 11-len(s.Name)) + s.About
	}
	cmd := &cobra.Command{
		Use:   "when [PATH...]",
		Short: "Show in which install scenarios each condition holds",
		Long:  long,
		RunE: func(_ *cobra.Command, args []string) error {
			if only != "" {
				if err := oneOf("--scenario", only, scenario.Names()); err != nil {
					return err
				}
			}
			given, err := parseSettings(settings, cond.MSI)
			if err != nil {
				return err
			}
			l, err := a.readListing(&in, args, true)
			if err != nil {
				return err
			}
			m := matrix.Matrix{Only: slices.Index(scenario.Names(), only), Style: a.style()}
			m.Products = matrix.Build(l.files, given, m.Only)
			switch in.format {
			case "json":
				err = display.JSON(a.out, whenJSON(m, l, given))
			case "markdown":
				err = m.Markdown(a.out)
			case "html":
				err = m.HTML(a.out)
			default:
				err = m.Text(a.out)
			}
			if a.reportCoverage(&in, l.coverage); len(m.Products) == 0 && len(l.files) > 0 {
				a.notef("no actions, and no launch, feature or component conditions, to show")
			}
			return err
		},
	}
	in.addFlags(cmd, "text", "json", "markdown", "html")
	cmd.Flags().StringVar(&only, "scenario", "", "show only what can run in this `scenario`")
	cmd.Flags().StringArrayVar(&settings, "set", nil, "take a property's value as given, as `NAME=VALUE`; NAME= is unset")
	choices(cmd, "scenario", scenario.Names())
	return cmd
}

type jsonVerdicts struct {
	Scenarios map[string]scenario.Answer `json:"scenarios"`
	// Remaining holds what is left of the condition where the answer depends.
	Remaining map[string]string `json:"remaining,omitempty"`
}

func verdictsJSON(verdicts scenario.Verdicts) jsonVerdicts {
	j := jsonVerdicts{map[string]scenario.Answer{}, map[string]string{}}
	for i, v := range verdicts {
		if j.Scenarios[scenario.All[i].Name] = v.Answer; v.If != "" {
			j.Remaining[scenario.All[i].Name] = v.If
		}
	}
	return j
}

func whenJSON(m matrix.Matrix, l listing, given cond.Env) any {
	type condition struct {
		jsonCondition
		jsonVerdicts
	}
	type row struct {
		Product string `json:"product"`
		Section string `json:"section"`
		Name    string `json:"name"`
		display.Place
		Text string `json:"text"`
		jsonVerdicts
	}
	conditions, rows := []condition{}, []row{}
	for _, listed := range l.conditions {
		verdicts, isMSI := matrix.Judge(listed.Instances, given)
		if isMSI && (m.Only == matrix.AllScenarios || verdicts[m.Only].Answer != scenario.No) {
			conditions = append(conditions, condition{conditionJSON(m.Style, listed), verdictsJSON(verdicts)})
		}
	}
	for _, p := range m.Products {
		for _, section := range p.Sections {
			for _, r := range section.Rows {
				rows = append(rows, row{p.Name, section.Title, r.Name, m.Place(r.At), r.Condition, verdictsJSON(r.Verdicts)})
			}
		}
	}
	return map[string]any{"conditions": conditions, "rows": rows}
}
