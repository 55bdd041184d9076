package sessions

import (
	"github.com/peep/peep/backends"
	"github.com/peep/peep/cvm"
	"github.com/peep/peep/peephole"
	"github.com/peep/peep/rules"
)

// combinerSets returns the passes of the description-driven optimizer, for an input in a
// language. Those for compiled code may need a target that has pseudo-registers, which
// then becomes the job's.
func (j *job) combinerSets(language Language) []ruleSet {
	var passes []peephole.Pass
	if language == Assembly {
		passes = []peephole.Pass{j.target.PO(backends.CombineOptions{})}
	} else {
		j.target, passes = j.target.Combining()
	}
	sets := make([]ruleSet, len(passes))
	for i, pass := range passes {
		file := &rules.File{Name: pass.Rules[0].Pos.File, Notation: rules.Paper, Rules: pass.Rules}
		sets[i] = ruleSet{file: file, pass: i, builtIn: &passes[i]}.arranged()
	}
	return sets
}

// expand returns the naive code on which the job's optimizer starts.
func (j *job) expand(code *cvm.Program) (backends.Assembly, error) {
	return j.target.Expand(code)
}
