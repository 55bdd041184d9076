// Package workload makes inputs of any size for the benchmarks.
package workload

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
)

const declarations = `struct node { int key; char tag; struct node *next; };
int table[1000], total; unsigned mask; char text[1000]; struct node *nodes;
int note(int x, int y) { return total += x ^ y; }
`

const locals = "int i = 0, j = 0, n = 0; char *s = text; struct node *p = nodes;\n"

// statements are filled in with a variable for each V, an operator for each @, a
// comparison for each ?, and a number for each N.
var statements = []string{
	"V = V @ V @ N;",
	"total = note(V @ N, table[V]);",
	"for (i = 0; i < N; i++)\n    table[i] = table[i + N] @ V;",
	"if (V ? N && V ? V)\n    V++;\nelse\n    V -= N;",
	"for (s = text; *s && *s != N; s++)\n    V = V @ *s;",
	"for (p = nodes; p; p = p->next)\n    if (p->key ? V)\n        p->tag = N;",
	"while (V ? N) {\n    text[j++] = V @ N;\n    n >>= 1;\n}",
	"switch (V & 7) {\ncase 0: V = N; break;\ncase 1: mask |= N;\ncase 5: V = -V; break;\n}",
	"table[V @ N] = (mask >> 3) @ (V - table[j]);",
}

var (
	blanks  = regexp.MustCompile(`[V@?N]`)
	choices = map[string][]string{
		"V": {"a", "b", "i", "j", "n", "total"},
		"@": {"+", "-", "*", "&", "|", "^", "+"},
		"?": {"<", ">", "==", "!=", "<=", ">="},
	}
)

// C returns a program of about so many lines, in functions of about so many each. It
// needs no header, and is for compiling, not for running.
func C(lines, linesEach int) string {
	random := rand.New(rand.NewPCG(1, 2))
	fill := func(blank string) string {
		if blank == "N" {
			return strconv.Itoa(1 + random.IntN(120))
		}
		return choices[blank][random.IntN(len(choices[blank]))]
	}
	var text strings.Builder
	text.WriteString(declarations)
	for written := 0; written < lines; {
		fmt.Fprintf(&text, "int f%d(int a, int b) {\n%s", written, locals)
		for end := min(written+linesEach, lines) - 3; written < end; {
			statement := blanks.ReplaceAllStringFunc(statements[random.IntN(len(statements))], fill) + "\n"
			text.WriteString(statement)
			written += strings.Count(statement, "\n")
		}
		text.WriteString("return n; }\n")
		written += 3
	}
	return text.String()
}

var (
	symbol   = regexp.MustCompile(`\b(_\w+|i_\d+)\b`)
	constant = regexp.MustCompile(`\b\d\d+\b`)
)

// Varied returns at least so many lines, made of copies of sccz80's output. Each copy has
// its own symbols and labels, and other large constants.
func Varied(samples []string, lines int) string {
	var text strings.Builder
	for round := 0; lines > 0; round++ {
		sample := symbol.ReplaceAllString(samples[round%len(samples)], "${1}"+strconv.Itoa(1000+round))
		text.WriteString(constant.ReplaceAllStringFunc(sample, func(digits string) string {
			n, _ := strconv.Atoi(digits)
			return strconv.Itoa(n + 2*(round/len(samples)))
		}))
		lines -= strings.Count(sample, "\n")
	}
	return text.String()
}
