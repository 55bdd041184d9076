package tui

import (
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/peep/peep/sessions"
)

// ChooseLesson shows a menu, starting at an index. It returns the index chosen, or -1.
func ChooseLesson(lessons []sessions.Lesson, at int) (int, error) {
	m := &menu{lessons: lessons, at: at, theme: newTheme(colourProfile()), width: 80, height: 24}
	if err := runProgram(newProgram(m)); err != nil || !m.chosen {
		return -1, err
	}
	return m.at, nil
}

type menu struct {
	lessons       []sessions.Lesson
	at            int
	chosen        bool
	theme         *theme
	width, height int
}

const menuTop = 3 // rows above the first lesson

func (*menu) Init() tea.Cmd { return nil }

func (m *menu) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 {
			m.width, m.height = msg.Width, msg.Height
		}
	case tea.MouseMsg:
		if msg.Button == tea.MouseButtonLeft && msg.Action == tea.MouseActionPress && msg.Y >= menuTop {
			return m, m.choose((msg.Y - menuTop) / m.rowsEach())
		}
	case tea.KeyMsg:
		for _, key := range singleKeys(msg) {
			if command := m.key(key.String()); command != nil {
				return m, command
			}
		}
	}
	return m, nil
}

func (m *menu) key(name string) tea.Cmd {
	switch {
	case slices.Contains([]string{"q", "esc", "ctrl+c"}, name):
		return tea.Quit
	case name == "j" || name == "down":
		m.at = min(m.at+1, len(m.lessons)-1)
	case name == "k" || name == "up":
		m.at = max(m.at-1, 0)
	case name == "enter" || name == " ":
		return m.choose(m.at)
	case len(name) == 1 && '1' <= name[0] && name[0] <= '9':
		return m.choose(int(name[0] - '1'))
	}
	return nil
}

func (m *menu) choose(index int) tea.Cmd {
	if index >= len(m.lessons) {
		return nil
	}
	m.at, m.chosen = index, true
	return tea.Quit
}

// rowsEach leaves the summaries out on a low screen.
func (m *menu) rowsEach() int { return max(1, min(2, (m.height-menuTop-2)/len(m.lessons))) }

func (m *menu) View() string {
	rows := []line{{{" peep learn", strong}}, {{" Short lessons on peephole optimization, told on the real debugger.", plain}}, nil}
	for i, lesson := range m.lessons {
		title := line{{fmt.Sprint(i+1, "  "), accent}}.add(lesson.Title, strong)
		if i == m.at {
			title = title.in(selected)
		}
		rows = append(rows, blanks(1).join(marker(i == m.at, "▶", accent), blanks(1), title))
		if m.rowsEach() > 1 {
			rows = append(rows, blanks(6).add(lesson.Summary, faint))
		}
	}
	rows = append(rows, nil, blanks(1).join(hintLine("↑↓ select"), blanks(2), hintLine("↵ start"), blanks(2), hintLine("q quit")))
	for i := range rows {
		rows[i] = rows[i].cut(m.width)
	}
	return m.theme.render(rows)
}
