package syntax

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/peep/peep/internal/diag"
	"github.com/peep/peep/internal/textfile"
)

// ReadFile reads an included file from the file system.
func ReadFile(path string) (string, error) {
	switch info, err := os.Stat(path); {
	case errors.Is(err, syscall.ENOTDIR), err == nil && info.IsDir():
		return "", fs.ErrNotExist
	case err == nil && !info.Mode().IsRegular():
		return "", fmt.Errorf("%s is not a regular file", path)
	}
	return textfile.Read(path)
}

// file is a source file.
type file struct {
	name   string // in messages
	number int    // its index in files.all
	text   string // as the user sees it
	cleaned
}

// lineAt returns the line of an offset in the cleaned text.
func (f *file) lineAt(offset int) int {
	line, _ := slices.BinarySearch(f.starts, offset+1)
	return line
}

// pos returns the place of an offset in the cleaned text.
func (f *file) pos(offset int) diag.Pos {
	line := f.lineAt(offset)
	return diag.Pos{File: f.name, Line: line, Column: offset - f.starts[line-1] + 1}
}

// offset undoes pos, if there is a file and #line has not renumbered it.
func (f *file) offset(pos diag.Pos) (int, bool) {
	if f == nil || f.renumbered || pos.Line < 1 || pos.Line > len(f.starts) {
		return 0, false
	}
	return min(f.starts[pos.Line-1]+max(pos.Column-1, 0), len(f.code)), true
}

// files is the file system that the library sees: the built-in headers and the
// user's files, cleaned.
type files struct {
	read   func(path string) (string, error)
	all    []*file
	byPath map[string]*file // by the library's name for it; nil if there is none
	size   int

	marked     bool        // each line that can announces itself with a pragma
	unreadable error       // why a file that exists could not be included
	tooDeep    *diag.Error // where brackets first nest too deep, macros apart
}

// The library joins an included name to each folder that it searches, even an
// absolute name, which is therefore given this root to be known by.
const rootDir = "<root>"

// Open implements fs.FS.
func (s *files) Open(path string) (fs.File, error) {
	f, seen := s.byPath[path]
	if !seen {
		s.byPath[path] = nil
		name, text, err := s.fetch(path)
		if err == nil {
			f, err = s.add(path, name, text)
		}
		if fault, ok := errors.AsType[*diag.Error](err); ok {
			panic(fault)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			s.unreadable = err
		}
	}
	if f == nil {
		return nil, fs.ErrNotExist
	}
	return openFile{Reader: strings.NewReader(s.served(f))}, nil
}

func (s *files) fetch(path string) (name, text string, err error) {
	if i := strings.LastIndex(path, rootDir+"/"); i >= 0 {
		path = path[i+len(rootDir):]
	} else if header, ok := strings.CutPrefix(path, builtinDir+"/"); ok {
		data, err := headers.ReadFile("include/" + header)
		if err != nil {
			err = fs.ErrNotExist
		}
		return "<" + header + ">", string(data), err
	}
	text, err = s.read(path)
	return path, text, err
}

func (s *files) add(path, name, text string) (*file, error) {
	text, err := textfile.Decode(name, []byte(text))
	if _, placed := errors.AsType[*diag.Error](err); err != nil && !placed {
		err = &diag.Error{Pos: diag.Pos{File: name}, Cause: strings.TrimPrefix(err.Error(), name+": ")}
	}
	if err != nil {
		return nil, err
	}
	if s.size += len(text); s.size > textfile.MaxSize {
		return nil, &diag.Error{Pos: diag.Pos{File: name}, Cause: "the included files exceed the limit of 256 MiB"}
	}
	f := &file{name: name, number: len(s.all), text: normalize(text)}
	if f.cleaned, err = clean(name, f.text); err != nil {
		return nil, err
	}
	if s.tooDeep == nil {
		s.tooDeep = f.tooDeep
	}
	s.all, s.byPath[path] = append(s.all, f), f
	return f, nil
}

// Each file says when it is entered and left, as the library lets files include
// each other without end.
const (
	opening = "#pragma __peep enter\n#line 1\n"
	closing = "\n#pragma __peep leave\n"
)

// served returns the text of a file as the library gets it.
func (s *files) served(f *file) string {
	if !s.marked {
		return opening + f.code + closing
	}
	text := []byte(opening)
	number, continued := 0, false
	for line := range strings.Lines(f.code) {
		number++
		switch first := strings.TrimSpace(line); {
		case continued || first == "" || strings.HasPrefix(first, "("):
		case first[0] != '#':
			text = fmt.Appendf(text, `_Pragma("__peep at %d %d") `, f.number, number)
		case !f.renumbered:
			text = fmt.Appendf(text, "#pragma __peep at %d %d\n#line %[2]d\n", f.number, number)
		}
		text, continued = append(text, line...), strings.HasSuffix(line, "\\\n")
	}
	return string(text) + closing
}

// faultAt returns the error of a cause at a place as the library names it.
func (s *files) faultAt(pos diag.Pos, cause string) *diag.Error {
	f := s.byPath[pos.File]
	if f != nil {
		pos.File = f.name
	}
	if f == nil || f.renumbered {
		return &diag.Error{Pos: pos, Cause: cause}
	}
	return diag.At(pos, f.text, cause)
}

// openFile is as much of a file, and of its information, as the library uses.
type openFile struct {
	io.Reader
	fs.FileInfo
}

func (f openFile) Stat() (fs.FileInfo, error) { return f, nil }
func (openFile) IsDir() bool                  { return false }
func (openFile) Close() error                 { return nil }
