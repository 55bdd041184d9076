package libc

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// buffering says when a stream's output is written. The values are those of _IOFBF,
// _IOLBF and _IONBF.
type buffering int

const (
	fullyBuffered buffering = iota
	lineBuffered
	unbuffered
)

const bufferSize = 8192

// stream is a FILE. It holds input or output, never both.
type stream struct {
	reader io.Reader // each is nil if the stream cannot do that
	writer io.Writer
	seeker io.Seeker
	closer io.Closer

	buffering buffering
	// tied is flushed before this stream is read or written, so that a prompt
	// comes before its answer and a complaint after the output before it.
	tied *stream

	input  []byte
	next   int // in input
	output []byte

	atEnd, failed bool // for feof and ferror
}

func (s *stream) unread() []byte { return s.input[s.next:] }

// fill returns the unread input, reading more if there is none. At the end of the
// file it returns neither input nor an error.
func (s *stream) fill() ([]byte, error) {
	if s.next < len(s.input) || s.atEnd {
		return s.unread(), nil
	}
	if s.reader == nil {
		return nil, s.note(ebadf)
	}
	s.flushTied()
	if err := s.flush(); err != nil {
		return nil, err
	}
	buffer := slices.Grow(s.input[:0], bufferSize)[:bufferSize]
	n, err := io.ReadAtLeast(s.reader, buffer, 1)
	s.input, s.next = buffer[:n], 0
	if s.atEnd = errors.Is(err, io.EOF); s.atEnd {
		return nil, nil
	}
	return s.input, s.note(err)
}

// note records a failure for ferror.
func (s *stream) note(err error) error {
	s.failed = s.failed || err != nil
	return err
}

// unget puts a byte back. There is room for bufferSize of them, at least.
func (s *stream) unget(b byte) bool {
	switch {
	case s.reader == nil || len(s.unread()) >= 2*bufferSize:
		return false
	case s.next > 0:
		s.next--
		s.input[s.next] = b
	default:
		s.input = slices.Insert(s.input, 0, b)
	}
	s.atEnd = false
	return true
}

func (s *stream) write(data []byte) error {
	if s.writer == nil {
		return s.note(ebadf)
	}
	s.flushTied()
	if len(s.unread()) > 0 { // the file's own position has run ahead
		if err := s.seek(0, io.SeekCurrent); err != nil {
			return s.note(err)
		}
	}
	s.output = append(s.output, data...)
	if len(s.output) >= bufferSize || s.buffering == unbuffered || s.buffering == lineBuffered && bytes.Contains(data, []byte("\n")) {
		return s.flush()
	}
	return nil
}

func (s *stream) flush() error {
	if len(s.output) == 0 {
		return nil
	}
	_, err := s.writer.Write(s.output)
	s.output = s.output[:0]
	return s.note(err)
}

func (s *stream) flushTied() {
	if s.tied != nil {
		_ = s.tied.flush() // its failure shows in its own error indicator
	}
}

func (s *stream) seek(offset int64, whence int) error {
	if s.seeker == nil {
		return espipe
	}
	if err := s.flush(); err != nil {
		return err
	}
	if whence == io.SeekCurrent {
		offset -= int64(len(s.unread()))
	}
	if _, err := s.seeker.Seek(offset, whence); err != nil {
		return err
	}
	s.input, s.next, s.atEnd = s.input[:0], 0, false
	return nil
}

func (s *stream) tell() (int64, error) {
	if s.seeker == nil {
		return 0, espipe
	}
	// Where appended output lands is known only once it is written.
	if err := s.flush(); err != nil {
		return 0, err
	}
	position, err := s.seeker.Seek(0, io.SeekCurrent)
	return position - int64(len(s.unread())), err
}

func (s *stream) close() error {
	err := s.flush()
	if s.closer != nil {
		err = errors.Join(err, s.closer.Close())
	}
	return err
}
