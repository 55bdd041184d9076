package sessions

import (
	"errors"

	"github.com/peep/peep/peephole/standalone"
)

// CompileRules returns the Go source of a stand-alone matcher for the options' one rule
// file, in a package of that name, or main if it is "".
func CompileRules(options Options, packageName string) (source string, err error) {
	j := &job{options: options}
	if j.target, err = j.chooseTarget(Assembly); err != nil {
		return "", err
	}
	if len(options.Rules) == 0 && j.target == nil {
		return "", errors.New("name the rules to compile with -r")
	}
	if j.sets, err = j.loadRuleSets(Assembly); err != nil {
		return "", err
	}
	if len(j.sets) > 1 {
		return "", errors.New("a matcher is made from one rule file; compile each by itself")
	}
	file, how := j.sets[0].file, standalone.Options{Package: packageName}
	if how.Cursor, err = options.cursor(file.Notation); err != nil {
		return "", err
	}
	if j.target != nil {
		how.Machine = j.target.Standalone()
	}
	text, err := standalone.Generate(file, how)
	return string(text), err
}
