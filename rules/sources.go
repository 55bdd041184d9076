package rules

import "embed"

// Sources is the text of the files from which a stand-alone matcher takes the
// built-in conditions.
//
//go:embed builtin.go scanner.go
var Sources embed.FS
