package trace

import (
	"encoding/json"
	"testing"
)

func FuzzTextKeepsItsBytes(f *testing.F) {
	for _, text := range []string{"", "a\t\"b\"\\\n", "caf\xe9 \x00\x1b\x7f", "é😀\xff", `\udc80`, "\\\x80", "\xed\xb2\x80"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var back Text
		quoted, err := json.Marshal(Text(text))
		if err == nil {
			err = json.Unmarshal(quoted, &back)
		}
		if err != nil || string(back) != text {
			t.Errorf("%q comes back from %s as %q (%v)", text, quoted, back, err)
		}
	})
}
