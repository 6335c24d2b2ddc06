package driver

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/wixcond/wixcond/cond"
	"github.com/wixcond/wixcond/internal/config"
	"github.com/wixcond/wixcond/internal/source"
	"github.com/wixcond/wixcond/internal/workspace"
	"github.com/wixcond/wixcond/internal/wpkg"
	"github.com/wixcond/wixcond/internal/xmltree"
)

// File is a WiX or WPKG file, read in its context.
type File struct {
	Doc    *xmltree.Document
	IsWPKG bool
	// View is empty for a WPKG file.
	View workspace.View
	// Dialect is the language of its package conditions.
	Dialect cond.Dialect

	config *config.Config
}

// Target is a file to look at.
type Target struct {
	Path string
	// Named is set when the user asked for the file itself, not just its folder.
	Named bool
}

// Why a target is left alone.
var (
	errExcluded  = errors.New("excluded by the config")
	errUnrelated = errors.New("skipped: not WiX source or a WPKG file")
)

// Open reads a file and finds its products. It returns nil for a file that is
// excluded, unreadable, or not for wixcond.
func (s *Session) Open(path string) *File {
	file, _ := s.open(Target{path, true}, true)
	return file
}

func (s *Session) open(t Target, withProducts bool) (*File, *source.Problem) {
	c, problem := s.configOf(filepath.Dir(t.Path))
	if problem != nil {
		return nil, problem
	}
	file, err := s.read(t, c)
	if err != nil {
		return nil, &source.Problem{Path: t.Path, Err: err}
	}
	if file.Dialect = c.Dialect; s.dialect != nil {
		file.Dialect = *s.dialect
	}
	if !file.IsWPKG {
		file.View = s.files.View(file.Doc, withProducts)
	}
	return file, nil
}

func (s *Session) isExcluded(path string) bool {
	c, _ := s.configOf(filepath.Dir(path))
	return c.Excludes(path)
}

func (s *Session) read(t Target, c *config.Config) (*File, error) {
	if c.Excludes(t.Path) {
		return nil, errExcluded
	}
	kind := workspace.KindOf(t.Path)
	isWiX := kind == workspace.Source || c.IsSource(t.Path)
	if !isWiX {
		start, err := s.start(t.Path, kind)
		// A file whose name promises nothing may be anything, binary included.
		if err != nil && !t.Named && (kind == workspace.XML || !errors.Is(err, fs.ErrPermission)) {
			return nil, errUnrelated
		} else if err != nil {
			return nil, err
		}
		root := wpkg.RootName(start)
		isWiX = kind == workspace.Template && workspace.LooksLikeWiX(start) || t.Named && (root == "Wix" || root == "Include" && kind != workspace.XML)
		if !isWiX && (!wpkg.MayBeRoot(root) || kind == workspace.Template) {
			return nil, errUnrelated
		}
	}
	doc, err := s.files.Document(t.Path)
	if err != nil {
		return nil, err
	} else if !isWiX && !wpkg.Recognise(doc) {
		return nil, errUnrelated
	}
	return &File{Doc: doc, IsWPKG: !isWiX, config: c}, nil
}

// start returns enough of a file's text to tell what it is.
func (s *Session) start(path string, kind workspace.Kind) (string, error) {
	if file := s.files.Text(path); file != nil {
		return file.Text, nil
	}
	const usual, withLongHeader = 2 << 10, 256 << 10
	file, err := source.ReadStart(path, usual)
	if err == nil && len(file.Bytes()) == usual && (kind == workspace.Template || wpkg.RootName(file.Text) == "") {
		file, err = source.ReadStart(path, withLongHeader)
	}
	if err != nil {
		return "", err
	}
	return strings.TrimSpace(file.Text), nil
}

// Conditions returns the file's WiX conditions, parsed, once for each product that has them.
func (f *File) Conditions() []workspace.Parsed {
	var conditions []workspace.Parsed
	for _, instance := range f.View.Instances(f.Doc.File) {
		conditions = append(conditions, instance.Parse(f.Dialect))
	}
	return conditions
}
