package diag

import (
	"strconv"
	"strings"
)

// Count returns n with a regular noun that agrees with it: "1 rule", "2 rules".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// List joins words as prose does: "a, b and c".
func List(words []string) string { return join(words, " and ") }

// Choice joins words as alternatives: "a, b or c".
func Choice(words []string) string { return join(words, " or ") }

func join(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + conjunction + words[last]
}
