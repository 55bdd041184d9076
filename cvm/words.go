package cvm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/peep/peep/internal/diag"
)

// word is a blank-separated piece of a line, or a quoted string.
type word struct {
	text   string
	column int
}

// splitWords splits a line, up to any comment: "#", ";" or "//" to the end of
// the line, or "/*" to "*/".
func splitWords(line string) []word {
	var words []word
	for i := 0; i < len(line); {
		rest := line[i:]
		length := strings.IndexAny(rest, " \t\r\n#;")
		switch {
		case rest[0] == '#' || rest[0] == ';' || strings.HasPrefix(rest, "//"):
			return words
		case strings.HasPrefix(rest, "/*") && strings.Contains(rest[2:], "*/"):
			i += strings.Index(rest[2:], "*/") + 4
			continue
		case length == 0:
			i++
			continue
		case rest[0] == '"':
			if quoted, err := strconv.QuotedPrefix(rest); err == nil {
				length = len(quoted)
			}
		}
		if length < 0 {
			length = len(rest)
		}
		words = append(words, word{rest[:length], i + 1})
		i += length
	}
	return words
}

// choose returns the index of text among the names of a kind of thing.
func choose[T ~uint8](kind, text string, names []string) (T, error) {
	if i := slices.Index(names, text); i >= 0 {
		return T(i), nil
	}
	return 0, fmt.Errorf("%s", diag.Unknown(kind, text, names))
}

// maxCount bounds every size, count and label, so that sums cannot overflow.
const maxCount = 1 << 30

func parseCount(what, text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 || n > maxCount {
		return 0, fmt.Errorf("expected %s, found %q", what, text)
	}
	return n, nil
}

func parseLabel(text string) (int, error) {
	n, err := parseCount("", strings.TrimPrefix(text, "L"))
	if err != nil {
		return 0, fmt.Errorf("expected a label such as L1, found %q", text)
	}
	return n, nil
}

// name = letter { letter | digit } [ "." digit { digit } ]
func parseName(text string) (string, error) {
	const digits = "0123456789"
	const characters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_" + digits
	stem, number, dotted := strings.Cut(text, ".")
	if stem == "" || stem[0] <= '9' || strings.Trim(stem, characters) != "" ||
		dotted && (number == "" || strings.Trim(number, digits) != "") {
		return "", fmt.Errorf("expected a name, found %q", text)
	}
	return text, nil
}

func parseString(text string) (string, error) {
	value, err := strconv.Unquote(text)
	if err != nil || text[0] != '"' || value == "" {
		return "", fmt.Errorf("expected a string in double quotes that is not empty, found %s", text)
	}
	return value, nil
}
