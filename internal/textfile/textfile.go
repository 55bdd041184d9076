// Package textfile reads a user's file within peep's limits, in the encodings
// that editors save.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"github.com/peep/peep/internal/diag"
)

// The limits on any input, in bytes.
const (
	MaxSize = 256 << 20
	MaxLine = 1 << 20
)

// Read returns the text of the file at path.
func Read(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", failure(path, err)
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.Size() > MaxSize {
		return "", tooLarge(path)
	}
	return ReadFrom(path, file)
}

// ReadFrom returns the text of a stream, which messages call name.
func ReadFrom(name string, r io.Reader) (string, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSize+1))
	if err != nil {
		return "", failure(name, err)
	}
	if len(data) > MaxSize {
		return "", tooLarge(name)
	}
	text, err := decode(data)
	if err != nil {
		return "", failure(name, err)
	}
	return text, checkLines(name, text)
}

// decode obeys a byte-order mark and drops it. Unmarked bytes stay as they are.
func decode(data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) {
		decoded, err := unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().Bytes(data)
		return string(decoded), err
	}
	return strings.TrimPrefix(string(data), "\ufeff"), nil
}

func checkLines(name, text string) error {
	number := 0
	for line := range strings.Lines(text) {
		number++
		if len(strings.TrimRight(line, "\r\n")) > MaxLine {
			return &diag.Error{Pos: diag.Pos{File: name, Line: number, Column: 1}, Cause: "the line is longer than the limit of 1 MiB"}
		}
	}
	return nil
}

func tooLarge(name string) error {
	return fmt.Errorf("%s: the input is larger than the limit of 256 MiB", name)
}

// failure names the file once, without the system call that failed.
func failure(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}
