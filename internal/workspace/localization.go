package workspace

import (
	"strings"

	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/template"
	"github.com/wixcond/wixcond/internal/xmltree"
)

// localizations holds, by id, a string's value in each .wxl file.
type localizations map[string][]source.Piece

func (w *Workspace) localizationsUnder(dir string) localizations {
	return w.strings.Get(dir, func() localizations {
		found := localizations{}
		w.descend(dir, maxDescent, func(sub string) bool { return w.isUnclaimed(sub, ring{dir: dir}) }, func(l *Listing) {
			for _, path := range l.Localizations {
				if doc, err := w.Document(path); err == nil && doc.Root != nil {
					found.read(doc)
				}
			}
		})
		return found
	})
}

func (l localizations) read(doc *xmltree.Document) {
	for e := range doc.Root.Elements() {
		if e.Tag != "String" {
			continue
		}
		value := source.Piece{Text: e.Get("Value") + e.OwnText(), At: doc.Range(e.Span)}
		l[e.Get("Id")] = append(l[e.Get("Id")], value)
	}
}

// find returns a string that is the same in every language and needs no further expansion.
func (l localizations) find(id string) (source.Piece, bool) {
	values := l[id]
	for _, v := range values {
		if v.Text != values[0].Text || strings.Contains(v.Text, "!(") || strings.Contains(v.Text, "$(") || template.Mask(v.Text, true) != v.Text {
			return source.Piece{}, false
		}
	}
	if values == nil {
		return source.Piece{}, false
	}
	return values[0], true
}
