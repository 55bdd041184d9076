package check

import "github.com/peep/peep/rules"

// Kind is a kind of fault.
type Kind string

// The kinds of fault.
const (
	Duplicate    Kind = "duplicate"     // an earlier rule is the same
	Hidden       Kind = "hidden"        // other rules fire first wherever it would
	NeverMatches Kind = "never-matches" // no input satisfies its pattern and its condition
	BreaksDown   Kind = "breaks-down"   // it stops the run when it matches
	Cycle        Kind = "cycle"         // rules bring the list back to where it was
	Growth       Kind = "growth"        // rules rewrite until a limit stops them
	Steal        Kind = "steal"         // it destroys what another rule would have matched
)

// Finding is a fault in a rule, with an input on which the optimizer has shown it.
type Finding struct {
	Kind    Kind
	Certain bool          // if not, it is only worth a look
	Rule    *rules.Rule   // the rule to mend: of a steal, the thief
	Others  []*rules.Rule // those that hide it, loop with it, or are robbed by it

	Summary string // a sentence that names the rules
	Advice  string // a sentence, which a rule written out on further lines may follow

	Witness string // assembly text
	Rewrite int    // at which to open the debugger on the witness, or 0 for its end
	Got     string // what the rules make of the witness, where that helps
	Want    string // what they would make of it if the robbed or hidden rule went first

	Compared bool // Got and Want are both known, so an empty one means no lines

	// Assumes lists the conditions that were taken to hold for want of a machine.
	// The debugger needs a target to run such rules.
	Assumes []string
}
