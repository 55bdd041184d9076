package randomc

import (
	"regexp"
	"strings"
	"testing"
)

// The conformance tests run the programs. These check how they are made.

func TestASeedAlwaysGivesTheSameProgram(t *testing.T) {
	seeds := map[string]uint64{}
	for seed := range uint64(200) {
		program := Program(seed)
		if Program(seed) != program {
			t.Fatalf("seed %d gave two programs", seed)
		}
		_, body, _ := strings.Cut(program, "\n")
		if other, ok := seeds[body]; ok {
			t.Fatalf("seeds %d and %d give one program", other, seed)
		}
		seeds[body] = seed
	}
}

func TestAFewProgramsHaveEveryFeature(t *testing.T) {
	var text strings.Builder
	for seed := range uint64(20) {
		text.WriteString(Program(seed))
	}
	for feature, pattern := range map[string]string{
		"bit-field":           `m\d : \d+;`,
		"compound shift":      ` <<= `,
		"compound division":   ` /= `,
		"increment":           `\+\+[gpv]\d`,
		"autoincrement":       `\*w\+\+`,
		"chained assignment":  `\d = \w+ = `,
		"aliasing argument":   `f\d\(&[gv]\d`,
		"store through":       `\(\*[gpv]\d+\) = `,
		"struct result":       `struct s\d f\d`,
		"member of a result":  `f\d\(.*\)\.m\d`,
		"nested call":         `f\d\([^()]*f\d\(`,
		"floating arithmetic": `\.\d\df?\) [-+*] `,
		"deep expression":     `\){12}`,
		"sparse switch":       `case \d{6}:`,
		"goto":                `goto L`,
		"continue":            `continue;`,
	} {
		if !regexp.MustCompile(pattern).MatchString(text.String()) {
			t.Errorf("no program has a %s", feature)
		}
	}
}

func TestPortability(t *testing.T) {
	of := func(t *dataType) value { return stored("x", t.scalar) }
	for _, c := range []struct {
		why  string
		a    value
		op   string
		b    value
		want portability
	}{
		{"it fits any int", of(int8Type), "*", of(uint8Type), portable},
		{"it overflows a 16-bit int", of(uint8Type), "*", of(uint8Type), undefined},
		{"it wraps alike", of(uint32Type), "*", of(int8Type), portable},
		{"only a 16-bit unsigned wraps", of(uint16Type), "+", of(uint16Type), modular},
		{"it overflows a 32-bit int", of(uint16Type), "*", of(uint16Type), undefined},
		{"a 64-bit long does not wrap", of(uint32Type), "+", of(longType), modular},
		{"it is unsigned only with a 16-bit int", of(uint16Type), "<", of(int8Type), undefined},
		{"the divisor may be zero", of(int8Type), "/", of(int8Type), undefined},
		{"the quotient may overflow", of(int32Type), "%", literal(-1), undefined},
		{"the count is too large for a 16-bit int", of(uint16Type), ">>", literal(16), undefined},
		{"a negative value is shifted left", of(int8Type), "<<", literal(1), undefined},
		{"it is exact", of(floatType), "*", of(floatType), portable},
		{"it may be rounded", of(floatType), "+", of(int32Type), undefined},
	} {
		if _, got := operate(c.a, c.op, c.b); got != c.want {
			t.Errorf("%s: got %d, want %d", c.why, got, c.want)
		}
	}
}
