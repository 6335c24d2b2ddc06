package scenario

import (
	"strings"
	"testing"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/facts"
)

// letters writes verdicts as y, - or ?, for install, upgrade, modify, repair, patch, uninstall and replaced.
func letters(v Verdicts) string {
	var b strings.Builder
	for _, verdict := range v {
		b.WriteString(map[Answer]string{Yes: "y", No: "-", Depends: "?"}[verdict.Answer])
	}
	return b.String()
}

func judgeText(t *testing.T, text string, given cond.Env) Verdicts {
	t.Helper()
	e, err := cond.Parse(text, cond.MSI)
	if err != nil {
		t.Fatal(err)
	}
	return Judge(e, Context{Given: given, FoundByUpgrade: func(name string) bool { return name == "OLDER" }})
}

func TestIdioms(t *testing.T) {
	for text, want := range map[string]string{
		`1`:             "yyyyyyy",
		`NOT Installed`: "yy-----",
		`NOT Installed AND NOT WIX_UPGRADE_DETECTED`:   "y------",
		`WIX_UPGRADE_DETECTED`:                         "-y-----",
		`REMOVE = "ALL"`:                               "-----yy",
		`REMOVE ~= "all" AND NOT UPGRADINGPRODUCTCODE`: "-----y-",
		`REMOVE <> "ALL"`:                              "yyyyy--",
		`NOT REMOVE`:                                   "yy?yy--",
		`UPGRADINGPRODUCTCODE`:                         "------y",
		`Installed AND NOT REMOVE AND NOT REINSTALL`:   "--?----",
		`REINSTALL AND NOT PATCH`:                      "---y---",
		`NOT Installed OR REINSTALL`:                   "yy-yy--",
		`REINSTALL = "ALL"`:                            "---??--",
		`Installed OR VersionNT >= 601`:                "??yyyyy",
		`NOT OLDER`:                                    "??yyyyy",
		`&Tools = 3`:                                   "???????",
		`REMOVE = ALL`:                                 "???????",
		`Installed XOR PATCH`:                          "--yy-yy",
		`Installed AND (A OR NOT A)`:                   "--yyyyy",
	} {
		if got := letters(judgeText(t, text, nil)); got != want {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
}

func TestWhatIsLeft(t *testing.T) {
	for text, want := range map[string]string{
		`NOT Installed AND STARTAPP = 1`:      "STARTAPP = 1",
		`(Installed OR A OR B) AND NOT PATCH`: "A OR B",
		`NOT (Installed OR A) AND (B OR C)`:   "NOT A AND (B OR C)",
		`A IMP Installed`:                     "NOT A",
		`NOT (Installed EQV A)`:               "A",
	} {
		if got := judgeText(t, text, nil)[0].If; got != want {
			t.Errorf("on install, %s leaves %q, want %q", text, got, want)
		}
	}
}

func TestGivenValuesNarrowButDoNotOverrule(t *testing.T) {
	given := cond.Env{"STARTAPP": cond.Text("1"), "REMOVE": cond.Text(""), "Installed": cond.Text("1"), "&Tools": cond.Text("2")}
	for text, want := range map[string]string{`NOT Installed AND STARTAPP = 1`: "yy-----", `NOT REMOVE`: "yyyyy--", `&Tools = 3`: "-------"} {
		if got := letters(judgeText(t, text, given)); got != want {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
}

func TestSites(t *testing.T) {
	always := Always(Yes)
	for want, got := range map[string]Verdicts{
		"yyyyyy-": always.In(facts.InstallUI),
		"yyyyyyy": always.In(facts.InstallUI, facts.InstallExecute),
		"-------": always.In(facts.AdminExecute),
		"yy-----": always.OfAction("RemoveExistingProducts"),
	} {
		if letters(got) != want {
			t.Errorf("got %s, want %s", letters(got), want)
		}
	}
}
