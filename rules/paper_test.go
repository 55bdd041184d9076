package rules

import (
	"os"
	"slices"
	"strings"
	"testing"
)

const sample = `/* A heading, set apart by a blank line. */

/* A branch around a jump
 * is the opposite branch. */
flip-branch:
    "j%0   L%1",   /* not an explanation */
    "jbr L%2"
    "L%1:"              invert(%0,%3) && !(%1 == %2)
=>  "j%3 L%2",
    "L%1:";   // nor is this
"mov%0[bw\0] %%eax, %1\[x]" => ;
set invert = eql:neq, neq:eql, "":"a b";
`

func TestParse(t *testing.T) {
	file, err := Parse("dir/x.rules", sample)
	if err != nil {
		t.Fatal(err)
	}
	flip, unnamed := file.Rules[0], file.Rules[1]
	if flip.Title() != "flip-branch (dir/x.rules:5)" || unnamed.Title() != "x.rules:11" {
		t.Errorf("titles are %q and %q", flip.Title(), unnamed.Title())
	}
	if flip.Explanation != "A branch around a jump is the opposite branch." || unnamed.Explanation != "" {
		t.Errorf("explanations are %q and %q", flip.Explanation, unnamed.Explanation)
	}
	if !strings.HasPrefix(flip.Source, "/* A branch") || !strings.HasSuffix(flip.Source, `"L%1:";`) {
		t.Errorf("source is %q", flip.Source)
	}
	if got := flip.Pattern[0].Text; got != "j%0 L%1" {
		t.Errorf("blanks were not squeezed: %q", got)
	}
	if row, _ := flip.Condition.Operands[0].Set.Row(""); !slices.Equal(row, []string{"", "a b"}) {
		t.Errorf("the quoted row is %q", row)
	}
	var b Bindings
	b.Set(0, "w")
	b.Set(1, "A")
	if got := unnamed.Pattern[0].Expand(&b); got != "movw %eax,A[x]" {
		t.Errorf("the pattern expands to %q", got)
	}
	if class := unnamed.Pattern[0].Parts[1]; class.Text != "bw" || !class.Optional {
		t.Errorf("the class is %+v", class)
	}
}

func TestParseErrors(t *testing.T) {
	for text, want := range map[string]string{
		"a:\n \"mov %1\"\n=> \"clr %2\";":           "3:9: the replacement uses %2, which nothing binds",
		`"a %1" dead(r%2) => ;`:                     "1:14: the condition uses %2, which nothing binds",
		`"a %1" log2(%1,%2) || number(%1) => "%2";`: "1:38: the replacement uses %2",
		`"a %1" !log2(%1,%2) => "%2";`:              "1:25: the replacement uses %2",
		`"a %1" deadd(%1) => ;`:                     `1:8: unknown condition or set "deadd"; did you mean "dead"?`,
		`"a %1" range(%1,2) => ;`:                   "1:8: range takes 3 arguments, not 2",
		`"a" => "b"`:                                "1:11: expected `;` to end the rule that began on line 1, found the end of the file",
		`"a";`:                                      "1:4: expected `=>` and a replacement, found `;`",
		`"a => ;`:                                   "1:1: this string has no closing quote",
		`/* open`:                                   "1:1: this comment has no closing */",
		`name "a" => ;`:                             "1:6: expected `:` after the rule's name",
		`a: => ;`:                                   "1:4: expected a pattern line in quotes",
		`"%1[ab" => ;`:                              "1:4: this list has no closing ]",
		`"%1[z-a]" => ;`:                            "1:5: the range z-a runs backwards",
		`"%1%2" => ;`:                               "1:4: nothing says where %1 ends",
		`"L1: ret" => ;`:                            "1:1: a label is a line of its own",
		`"a" => "";`:                                "1:8: an empty line",
		"a: \"x\" => ;\na: \"y\" => ;":              `2:1: the rule on line 1 is already called "a"`,
		`set s = a:b, c;`:                           "1:14: this entry has 1 parts",
		`set s = a, a;`:                             `1:12: "a" is already in the set s`,
		`set s = a:b; "%1" s(x%1) => ;`:             "1:21: s(X) replaces X",
		`"a" ` + strings.Repeat("(", 5000) + " => ;": "nested more than 100 deep",
	} {
		_, err := Parse("r", text)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasSuffix(err.Error(), "^") {
			t.Errorf("%.60s\ngot  %v\nwant %s", text, err, want)
		}
	}
}

func TestTooManyRules(t *testing.T) {
	_, err := Parse("r", strings.Repeat("\"a\" => ;\n", MaxRules+1))
	if err == nil || !strings.Contains(err.Error(), "r:100001:1: more rules than the limit") {
		t.Errorf("got %v", err)
	}
}

func TestShippedSetsAreSmallNamedAndExplained(t *testing.T) {
	for _, name := range ShippedNames() {
		file, err := Shipped(name)
		if err != nil {
			t.Fatal(err)
		}
		if len(file.Rules) == 0 || len(file.Rules) > 40 {
			t.Errorf("%s has %d rules", name, len(file.Rules))
		}
		for _, rule := range file.Rules {
			if !rule.Named || rule.Explanation == "" {
				t.Errorf("%s lacks a name or an explanation", rule.Title())
			}
		}
	}
}

func TestEveryBuiltinIsDocumented(t *testing.T) {
	page, err := os.ReadFile("../docs/rules.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, b := range builtins {
		if !strings.Contains(string(page), "`"+b.Name+"(") {
			t.Errorf("docs/rules.md does not mention %s", b.Name)
		}
	}
}
