package sessions

import (
	"errors"

	"github.com/peep/peep/backends"
	"github.com/peep/peep/cvm"
)

// combinerSets returns the passes of the description-driven optimizer, for an input in a language.
func (j *job) combinerSets(Language) ([]ruleSet, error) {
	return nil, errors.ErrUnsupported
}

// expand returns the naive code on which the job's optimizer starts.
func (j *job) expand(code *cvm.Program) (backends.Assembly, error) {
	return j.target.Expand(code)
}
