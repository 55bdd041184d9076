package tui

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/muesli/termenv"

	"github.com/peep/peep/internal/corpus/workload"
	"github.com/peep/peep/sessions"
)

// BenchmarkDebugger times what a user waits for, from a key to the drawn screen.
// The small program is the large one's peer.
func BenchmarkDebugger(b *testing.B) {
	const assemblyPerLineOfC = 12
	for _, lines := range []int{10_000, 1_000_000} {
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			b.Chdir(b.TempDir())
			source := workload.C(lines/assemblyPerLineOfC, 30)
			naive, err := sessions.Compile(sessions.Options{File: "-", Stdin: strings.NewReader(source), Language: sessions.C, NoRules: true})
			if err != nil {
				b.Fatal(err)
			}
			writeFile(b, "in.s", naive)
			waits := longestWaits{}
			for b.Loop() {
				waits.use(b)
			}
			for what, wait := range waits {
				b.ReportMetric(wait.Seconds()*1000, "ms-"+what)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(strings.Count(naive, "\n")), "lines")
		})
	}
}

type longestWaits map[string]time.Duration

func (w longestWaits) time(what string, work func()) {
	start := time.Now()
	work()
	w[what] = max(w[what], time.Since(start))
}

func (w longestWaits) use(b *testing.B) {
	s := screen{t: b}
	press := func(what string, keys ...string) { w.time(what, func() { s.press(keys...).View() }) }
	runtime.GC()
	w.time("first-screen", func() {
		session, err := sessions.Open(sessions.Options{File: "in.s", Target: "vax"})
		if err != nil {
			b.Fatal(err)
		}
		s.model = newModel(session, newTheme(termenv.ANSI256))
		s.patience = time.Hour
		s.Update(tea.WindowSizeMsg{Width: 120, Height: 40})
		s.View()
	})
	w.time("background", func() {
		for !s.session.Prepared() {
			w.time("key-held-up", func() { s.Update(recordMore{}) })
		}
	})
	random, rewrites := rand.New(rand.NewPCG(1, 1)), s.session.Trace().Last().Rewrites()
	for range 50 {
		press("jump", fmt.Sprint(":goto ", 1+random.IntN(rewrites)), "enter")
		for _, key := range "sSnNtT" {
			press("step", string(key))
		}
	}
	press("rule-change", ":disable increment", "enter")
	s.has("disabled increment")
}
