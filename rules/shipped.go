package rules

import (
	"embed"
	"errors"
	"strings"

	"github.com/peep/peep/internal/diag"
)

//go:embed shipped/*.rules
var shipped embed.FS

// ShippedNames returns the names of the rule sets built into peep, which are
// those of their targets.
func ShippedNames() []string {
	entries, _ := shipped.ReadDir("shipped") // embedded, so it cannot fail
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".rules")
	}
	return names
}

// Shipped parses the built-in rule set of that name.
func Shipped(name string) (*File, error) {
	text, err := shipped.ReadFile("shipped/" + name + ".rules")
	if err != nil {
		return nil, errors.New(diag.Unknown("rule set", name, ShippedNames()))
	}
	return Parse(name+".rules", string(text))
}
