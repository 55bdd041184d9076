package check

import (
	"slices"
	"strings"

	"github.com/peep/peep/rules"
)

// neighbours chooses the rules to set against a rule. In a set of ordinary size
// that is all of them. A huge set would take quadratic time, so there it is those
// that stand nearby, those with the same fixed text, and those whose rarest word
// starts a word of the lines in question.
type neighbours struct {
	set    []*rule
	reach  int // about how many to return
	byWord map[string][]*rule
}

// maxPairs is about how many pairs of rules a check looks at.
const maxPairs = 2_000_000

func newNeighbours(set []*rule, pairs int) *neighbours {
	const least = 16
	n := &neighbours{set: set, reach: max(pairs/len(set), least), byWord: map[string][]*rule{}}
	if n.reach >= len(set) {
		return n
	}
	count := map[string]int{}
	for _, r := range set {
		for _, word := range fixedWords(r.Pattern) {
			count[word]++
		}
	}
	for _, r := range set {
		words, rarest := fixedWords(r.Pattern), ""
		if len(words) > 0 {
			rarest = slices.MinFunc(words, func(a, b string) int { return count[a] - count[b] })
		}
		for _, key := range []string{rarest, strings.Join(words, " ") + "\n"} {
			if len(n.byWord[key]) < n.reach {
				n.byWord[key] = append(n.byWord[key], r)
			}
		}
	}
	return n
}

func fixedWords(lines []rules.Template) (words []string) {
	for _, line := range lines {
		for _, part := range line.Parts {
			if part.Kind == rules.Literal {
				words = slices.AppendSeq(words, strings.FieldsFuncSeq(strings.ToLower(part.Text), func(c rune) bool { return !atom(c).isWord() }))
			}
		}
	}
	return words
}

// of returns the rules that might match some lines of r, in order.
func (n *neighbours) of(r *rule, lines []rules.Template) []*rule {
	if n.reach >= len(n.set) {
		return n.set
	}
	const longestWord = 64
	words := fixedWords(lines)
	found := slices.Concat(n.set[max(r.index-n.reach/2, 0):min(r.index+n.reach/2, len(n.set))], n.byWord[""], n.byWord[strings.Join(words, " ")+"\n"])
	for _, word := range words {
		for length := range min(len(word), longestWord) {
			found = append(found, n.byWord[word[:length+1]]...)
		}
	}
	slices.SortFunc(found, func(a, b *rule) int { return a.index - b.index })
	return slices.Compact(found)
}
