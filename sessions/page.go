package sessions

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/peep/peep/internal/diag"
)

// script is that of a session file. It is a lesson if it has pages.
type script struct {
	prologue *page
	pages    []*page
}

// page is narration, and the commands that set its scene.
type page struct {
	title     string
	narration []string // paragraphs
	commands  []scriptLine
	claims    []scriptLine
	goal      int // how many instructions the learner's rules may leave, or 0
}

type scriptLine struct {
	text string
	pos  diag.Pos
}

// script = { command } { "=" title { ">" narration | "expect" text | "goal" number | command } }
func parseScript(file string, a *archive) (*script, error) {
	s := &script{prologue: &page{}}
	p, paragraphEnds := s.prologue, true
	for i, line := range strings.Split(a.script, "\n") {
		line = strings.TrimSpace(line)
		pos := diag.Pos{File: file, Line: a.scriptLine + i, Column: 1}
		word, rest, _ := strings.Cut(line, " ")
		var err error
		switch {
		case line == "" || line[0] == '#':
		case word == "=" && rest != "":
			p, paragraphEnds = &page{title: rest}, true
			s.pages = append(s.pages, p)
		case p == s.prologue && (line[0] == '>' || word == "expect" || word == "goal"):
			err = errors.New("this belongs on a page, which starts with a line `= Title`")
		case line == ">":
			paragraphEnds = true
		case line[0] == '>' && paragraphEnds:
			p.narration, paragraphEnds = append(p.narration, strings.TrimSpace(line[1:])), false
		case line[0] == '>':
			p.narration[len(p.narration)-1] += " " + strings.TrimSpace(line[1:])
		case word == "expect":
			p.claims = append(p.claims, scriptLine{rest, pos})
		case word == "goal":
			p.goal, err = number(rest, "count of instructions")
		default:
			for _, command := range SplitScript(line) {
				p.commands = append(p.commands, scriptLine{command, pos})
			}
		}
		if err != nil {
			return nil, &diag.Error{Pos: pos, Cause: err.Error(), Line: line}
		}
	}
	return s, nil
}

// playPage runs the commands of a page. It returns what should be on the screen
// afterwards, and all that they said. A file cannot be trusted, so a command that
// reaches outside peep is refused; that and any other failure is only a warning.
func (s *Session) playPage(ctx context.Context, p *page) (scene Result, said string) {
	for _, line := range p.commands {
		command, err := findCommand(strings.Fields(line.text)[0])
		var result Result
		if err == nil && command.reachesOut {
			err = fmt.Errorf("a session's script may not use `%s`", command.Name)
		} else if err == nil {
			result, err = s.do(ctx, line.text)
		}
		if err != nil && ctx.Err() == nil {
			s.warn(fmt.Sprintf("%s: %v", line.pos, err))
		}
		if said += result.text(); result.View != (View{}) {
			scene.View = result.View
		} else {
			scene.Report = result.Report
		}
	}
	return scene, said
}
