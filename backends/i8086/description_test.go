package i8086

import (
	"sync"
	"testing"

	"github.com/peep/peep/backends/internal/machine"
)

var parsed = sync.OnceValues(func() (*machine.Description, error) { return machine.Parse("i8086.machine", description) })

func i8086(t testing.TB) *machine.Description {
	t.Helper()
	d, err := parsed()
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestX(t *testing.T) { t.Log(len(i8086(t).Forms())) }

func BenchmarkLoad(b *testing.B) {
	for b.Loop() {
		if _, err := machine.Load("i8086.machine", description); err != nil {
			b.Fatal(err)
		}
	}
}
