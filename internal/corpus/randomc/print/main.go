// Print writes the random program for a seed, so that a failure can be looked into:
//
//	go run ./internal/corpus/randomc/print 17 > random17.c
package main

import (
	"fmt"
	"os"
	"strconv"

	"github.com/peep/peep/internal/corpus/randomc"
)

func main() {
	seed, err := strconv.ParseUint(os.Args[len(os.Args)-1], 10, 64)
	if err != nil || len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: print SEED")
		os.Exit(2)
	}
	fmt.Print(randomc.Program(seed))
}
