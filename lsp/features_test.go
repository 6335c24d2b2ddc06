package lsp

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"testing"

	golsp "github.com/sourcegraph/go-lsp"

	"github.com/wixcond/wixcond/internal/fixture"
)

func TestCodeActions(t *testing.T) {
	for title, want := range map[string]string{
		"Write =":                       `  <Launch Condition="Installed = 1 || AdminUser" /><Launch Condition="Privileged != 1" />`,
		"Fix all that keep the meaning": `  <Launch Condition="Installed = 1 OR AdminUser" /><Launch Condition="Privileged &lt;&gt; 1" />`,
		"Suppress syntax here":          "  <!-- wixcond-ignore syntax: reason -->\n" + `  <Launch Condition="Installed == 1 || AdminUser" /><Launch Condition="Privileged != 1" />`,
	} {
		c := start(t, "")
		const uri = "untitled:a"
		c.open(uri, fixture.Package(`  <Launch Condition="Installed == 1 || AdminUser" /><Launch Condition="Privileged != 1" />`))
		var actions []codeAction
		c.call("textDocument/codeAction", c.at(uri, "Installed ="), &actions)
		i := slices.IndexFunc(actions, func(a codeAction) bool { return a.Title == title })
		if i < 0 {
			t.Fatalf("no %q in %+v", title, actions)
		}
		if c.apply(uri, actions[i].Edit.Changes[uri]...); c.texts[uri] != fixture.Package(want) {
			t.Errorf("%s gives %s", title, c.texts[uri])
		}
	}
}

func TestHover(t *testing.T) {
	c, uri := openProduct(t)
	checks := c.uri("packages.xml")
	c.open(checks, `<packages><package><check type="logical" condition="not"><check type="file" condition="exists" path="[a](b)"/></check></package></packages>`)
	for _, h := range []struct {
		uri         golsp.DocumentURI
		after, want string
	}{
		{uri, "AND AU", "set to `\"0\"` from the start, at `parts.wxs:2`"},
		{uri, "UILev", "Values: 2, 3, 4, 5."},
		{uri, "Tools = ", "**3** means **being installed locally**"},
		{uri, "Installed AN", "- **depends**: install, upgrade, if `AUTO AND &Tools = 3`"},
		{uri, "$(Le", "Expands to `UILevel > 2`"},
		{checks, `type="file`, "The whole check: `NOT file \"[a](b)\" exists`"},
	} {
		var got hover
		if c.call("textDocument/hover", c.at(h.uri, h.after), &got); !strings.Contains(got.Contents.Value, h.want) {
			t.Errorf("after %q: %s", h.after, got.Contents.Value)
		}
	}
	var outside *hover
	if c.call("textDocument/hover", c.at(uri, "<SetProp"), &outside); outside != nil {
		t.Errorf("outside a condition: %+v", outside)
	}
}

func TestCompletion(t *testing.T) {
	c, uri := openProduct(t)
	c.replace(uri, "= 3", `= 3 AND (?Ag OR A = &quot;`)
	for after, want := range map[string]string{
		`<Launch Condition="`: "AUTO AND Installed", "&amp;To": "Tools", "?Ag": "Agent", "&quot;": "", `Value="`: "",
	} {
		var list golsp.CompletionList
		c.call("textDocument/completion", c.at(uri, after), &list)
		var got []string
		for _, item := range list.Items {
			if slices.Contains([]string{"AUTO", "AND", "Installed", "Tools", "Agent", "NETFRAMEWORK45"}, item.Label) {
				got = append(got, item.Label)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("after %s: %v", after, got)
		}
	}
}

func TestDefinitionsAndReferences(t *testing.T) {
	c, uri := openProduct(t)
	for _, r := range []struct{ method, after, want string }{
		{"definition", "AND AU", "parts.wxs:1:16"},
		{"definition", "&amp;To", "product.wxs:1:40"},
		{"definition", "$(Le", "product.wxs:1:73"},
		{"references", "AND AU", "parts.wxs:1:16 parts.wxs:1:66 product.wxs:2:82"},
	} {
		var locations []golsp.Location
		c.call("textDocument/"+r.method, c.at(uri, r.after), &locations)
		var got []string
		for _, l := range locations {
			got = append(got, fmt.Sprintf("%s:%d:%d", path.Base(string(l.URI)), l.Range.Start.Line, l.Range.Start.Character))
		}
		if strings.Join(got, " ") != r.want {
			t.Errorf("%s after %s: %v", r.method, r.after, got)
		}
	}
}

func TestSemanticTokens(t *testing.T) {
	c, uri := openProduct(t)
	var tokens semanticTokens
	c.call("textDocument/semanticTokens/full", object{"textDocument": object{"uri": uri}}, &tokens)
	lines, line, column := strings.Split(c.texts[uri], "\n"), 0, 0
	var got []string
	for token := range slices.Chunk(tokens.Data, 5) {
		if line += token[0]; token[0] > 0 {
			column = 0
		}
		column += token[1]
		got = append(got, lines[line][column:column+token[2]]+":"+tokenTypes[token[3]])
	}
	const want = "NOT:keyword Installed:variable AND:keyword AUTO:variable AND:keyword &amp;Tools:enumMember =:operator 3:number UILevel:variable &gt;:operator $(Least):macro"
	if strings.Join(got, " ") != want {
		t.Errorf("got %v", got)
	}
}

func TestHintsAndMatrix(t *testing.T) {
	c, uri := openProduct(t)
	everything := object{"textDocument": object{"uri": uri}, "range": golsp.Range{End: golsp.Position{Line: 99}}}
	var hints []inlayHint
	if c.call("textDocument/inlayHint", everything, &hints); len(hints) != 1 || hints[0].Label != "install?, upgrade?" || hints[0].Position != c.find(uri, `3" />`).End {
		t.Errorf("got %+v", hints)
	}
	c.notify("workspace/didChangeConfiguration", object{"settings": object{"wixcond": object{"hints": false}}})
	if c.call("textDocument/inlayHint", everything, &hints); len(hints) != 0 {
		t.Errorf("switched off, got %+v", hints)
	}
	var page struct{ HTML string }
	if c.call("wixcond/matrix", everything, &page); !strings.Contains(page.HTML, "AUTO &lt;&gt; 2") {
		t.Error("the matrix lacks the other file's condition")
	}
}
