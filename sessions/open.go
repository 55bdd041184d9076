package sessions

import (
	"bytes"
	"fmt"

	"github.com/peep/peep/internal/textfile"
	"github.com/peep/peep/trace"
)

// Open starts a session on a program, a saved session or a trace. The run is
// recorded as it is needed, or by Record.
func Open(options Options) (*Session, error) {
	in, err := readInput(options)
	if err != nil {
		return nil, err
	}
	return in.open(options)
}

// Replay is Open for a file that must be a trace.
func Replay(options Options) (*Session, error) {
	in, err := readInput(options)
	if err != nil {
		return nil, err
	}
	return in.replay()
}

func (in input) open(options Options) (*Session, error) {
	switch {
	case in.isSaved() && (options.Target != "" || len(options.Rules) > 0 || options.Combine || options.NoRules):
		return nil, fmt.Errorf("%s has its own target and rules; the debugger's commands `target` and `use` change them", in.name)
	case in.isSaved() && (options.Limit != nil || options.Cursor != ""):
		return nil, fmt.Errorf("%s has its own settings, so it cannot go with --limit or --cursor", in.name)
	case in.isTrace():
		return in.replay()
	case in.isSession():
		text, err := textfile.Decode(in.name, in.data)
		if err != nil {
			return nil, err
		}
		return openSaved(in.name, text, options)
	}
	j, err := in.load(options)
	if err != nil {
		return nil, err
	}
	return newSession(j)
}

func (in input) replay() (*Session, error) {
	recording, err := trace.Read(in.name, bytes.NewReader(in.data))
	if err != nil {
		return nil, err
	}
	j, err := replay(recording)
	if err != nil {
		return nil, err
	}
	return newSession(j)
}

func newSession(j *job) (*Session, error) {
	s := &Session{job: j, trace: j.recording, recorder: &recorder{}, files: newWorkingFiles(j)}
	if s.trace == nil {
		optimizer, err := j.optimizer()
		if err == nil {
			s.recorder, err = j.startRecorder()
		}
		if err != nil {
			return nil, err
		}
		s.trace = trace.Record(optimizer, s.recorder.observe)
	}
	s.first = s.trace
	return s, nil
}
