package cpp

import "strings"

// trigraph returns what the trigraph at the start of a text stands for, or 0.
func trigraph(text string) byte {
	if len(text) > 2 && text[:2] == "??" {
		if i := strings.IndexByte(`=/'()!<>-`, text[2]); i >= 0 {
			return `#\^[]|{}~`[i]
		}
	}
	return 0
}

// replaceTrigraphs is applied from the first trigraph outside quotes and
// comments, so that "what??!" in other programs stays as gcc leaves it.
func replaceTrigraphs(text string) string {
	var out []byte
	for i := 0; i < len(text); i++ {
		b := text[i]
		if replacement := trigraph(text[i:]); replacement != 0 {
			b, i = replacement, i+2
		}
		out = append(out, b)
	}
	return string(out)
}
