package diag

import "embed"

// Sources is the text of the files from which a stand-alone matcher takes its messages.
//
//go:embed diag.go unknown.go visible.go words.go
var Sources embed.FS
