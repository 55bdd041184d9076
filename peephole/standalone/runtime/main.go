//go:build ignore

package matcher

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
)

// main is a filter. Its status is 1 if the rules loop, and 2 for bad usage or input.
func main() {
	check := func(err error, status int) {
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(status)
		}
	}
	if len(os.Args) > 1 {
		check(fmt.Errorf("usage: %s < INPUT > OUTPUT", os.Args[0]), 2)
	}
	input, err := io.ReadAll(os.Stdin)
	check(err, 2)
	if bytes.IndexByte(input[:min(len(input), 4)], 0) >= 0 {
		check(errors.New("the input looks like UTF-16 or UTF-32; save it as UTF-8"), 2)
	}
	text, err := Optimize(string(bytes.TrimPrefix(input, []byte("\ufeff"))))
	check(err, 1)
	_, err = os.Stdout.WriteString(text)
	check(err, 2)
}
