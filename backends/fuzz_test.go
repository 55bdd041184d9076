package backends

import (
	"strings"
	"testing"

	"github.com/peep/peep/cvm/cfront"
	"github.com/peep/peep/cvm/libc"
)

func FuzzAssembly(f *testing.F) {
	const source = `char s[] = "a\n"; double d = 1.5; int z[3]; int main(void) { return s[1] ? z[1] + (int)d : 0; }`
	for i, name := range Names() {
		target, _ := Lookup(name)
		if target.Model() == nil {
			continue
		}
		code, err := cfront.Compile("f.c", source, cfront.Options{Model: target.Model()})
		if err != nil {
			f.Fatal(err)
		}
		assembly, err := target.Expand(code)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(uint8(i), assembly.Text)
	}
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		target := lookup(t, Names()[int(which)%len(Names())])
		_, err := target.Run(t.Context(), "f.s", text, libc.Process{MaxInstructions: 1000})
		if err != nil && target.Model() != nil && !strings.HasPrefix(err.Error(), "f.s") {
			t.Errorf("an error with no place: %v", err)
		}
	})
}
