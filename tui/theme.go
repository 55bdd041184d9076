package tui

import (
	"io"
	"os"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"

	"github.com/peep/peep/rules"
)

// look is the part that a piece of text plays on the screen.
type look uint8

const (
	plain look = iota
	faint
	strong
	accent
	good
	bad
	warning
	selected
	found
	keyword
	constant
	quoted
	symbol
	variable // and one more for each of the other variables

	lookCount = variable + look(rules.Variables)
)

// theme holds the escape sequences around each look. Its colours are the
// terminal's own or of middling brightness, so it suits light and dark
// backgrounds without asking which this is.
type theme [lookCount]struct{ open, close string }

func colourProfile() termenv.Profile {
	if os.Getenv("NO_COLOR") != "" {
		return termenv.Ascii
	}
	// Profiles count down from true colour; any terminal that runs peep has sixteen.
	return min(termenv.NewOutput(os.Stdout, termenv.WithTTY(true)).ColorProfile(), termenv.ANSI)
}

func newTheme(profile termenv.Profile) *theme {
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(profile)
	base := renderer.NewStyle()
	ink := func(basic, rich string) lipgloss.Style {
		return base.Foreground(lipgloss.CompleteColor{ANSI: basic, ANSI256: rich, TrueColor: rich})
	}
	styles := []lipgloss.Style{
		plain: base, faint: ink("8", "244"), strong: base.Bold(true), accent: ink("4", "32").Bold(true),
		good: ink("2", "2").Bold(true), bad: ink("1", "1").Bold(true), warning: ink("3", "166").Bold(true),
		selected: base.Reverse(true), found: ink("3", "172").Reverse(true),
		keyword: ink("4", "32"), constant: ink("5", "133"), quoted: ink("2", "29"), symbol: ink("3", "130"),
	}
	for _, colours := range [rules.Variables][2]string{
		{"3", "166"}, {"6", "37"}, {"5", "164"}, {"2", "70"}, {"4", "33"},
		{"1", "161"}, {"13", "99"}, {"12", "136"}, {"10", "30"}, {"9", "174"},
		{"14", "31"}, {"11", "100"}, {"13", "97"},
	} {
		styles = append(styles, ink(colours[0], colours[1]).Bold(true))
	}
	var t theme
	for i, style := range styles {
		t[i].open, t[i].close, _ = strings.Cut(style.Render("x"), "x")
	}
	return &t
}

// render styles each span on its own, so that no reset can cancel an outer style.
func (t *theme) render(lines []line) string {
	var screen strings.Builder
	for i, line := range lines {
		if i > 0 {
			screen.WriteByte('\n')
		}
		for _, span := range line {
			screen.WriteString(t[span.look].open)
			screen.WriteString(span.text)
			screen.WriteString(t[span.look].close)
		}
	}
	return screen.String()
}
