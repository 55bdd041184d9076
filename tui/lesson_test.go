package tui

import (
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"

	"github.com/peep/peep/sessions"
)

func showLesson(t *testing.T, name string) screen {
	t.Helper()
	lesson, err := sessions.FindLesson(name)
	if err != nil {
		t.Fatal(err)
	}
	return show(t, sessions.Options{File: "-", Stdin: strings.NewReader(lesson.Text())}, 80, 24)
}

func TestEveryPageOfEveryLessonFitsTheSmallestScreen(t *testing.T) {
	for _, lesson := range sessions.Lessons() {
		s := showLesson(t, lesson.Name)
		for number := 1; ; number++ {
			page, _ := s.session.Page()
			if page.Number != number {
				t.Fatalf("%s is on page %d, not %d", lesson.Name, page.Number, number)
			}
			for _, row := range narration(page, 78) {
				s.has(page.Title, row.String())
			}
			if s.press("]"); number == page.Count {
				break
			}
		}
	}
}

func TestALearnerCanExploreAndComeBack(t *testing.T) {
	s := showLesson(t, "cursor").press("space", "space")
	page := s.text()
	s.press("nnn").has("exploring").press(".").lacks("exploring")
	if s.text() != page {
		t.Errorf("the page was\n%s\nand is now\n%s", page, s.text())
	}
	s.press("[").has("2/")
}

func TestTheMenuChoosesALesson(t *testing.T) {
	m := &menu{lessons: sessions.Lessons(), theme: newTheme(termenv.Ascii), width: 80, height: 24}
	for _, lesson := range m.lessons {
		if view := ansi.Strip(m.View()); !strings.Contains(view, lesson.Title) || !strings.Contains(view, lesson.Summary) || strings.Count(view, "\n") >= m.height {
			t.Fatalf("%s does not fit:\n%s", lesson.Name, view)
		}
	}
	m.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("jjjk")})
	if m.Update(tea.KeyMsg{Type: tea.KeyEnter}); !m.chosen || m.at != 2 {
		t.Errorf("chosen is %v, at %d", m.chosen, m.at)
	}
}
