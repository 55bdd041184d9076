package syntax

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"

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
