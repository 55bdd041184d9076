package textfile

import "embed"

// Sources is the text of the files from which a stand-alone matcher takes its limits.
//
//go:embed textfile.go
var Sources embed.FS
