package libc

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"github.com/peep/peep/cvm"
)

// maxStreams is how many streams can be open, the standard ones included.
const maxStreams = 128

func (c call) openStandardStreams() {
	in := &stream{reader: bytes.NewReader(nil)}
	if reader := c.process.Stdin; reader != nil {
		in.reader = interruptible{c.Runtime, reader}
		in.seeker, _ = reader.(io.Seeker)
	}
	out, complaints := outputStream(c.process.Stdout), outputStream(c.process.Stderr)
	in.tied, complaints.tied, complaints.buffering = out, out, unbuffered
	for i, s := range []*stream{in, out, complaints} {
		c.streams[i] = s
		c.store(c.variable(i), cvm.Ptr, c.firstStream+uint64(i))
	}
}

func outputStream(w io.Writer) *stream {
	if w == nil {
		return &stream{writer: io.Discard}
	}
	s := &stream{writer: w}
	if file, ok := w.(*os.File); ok {
		s.seeker = file
		if info, err := file.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			s.buffering = lineBuffered
		}
	}
	return s
}

// standard returns the stream that the variable stdin, stdout or stderr points to.
func (c call) standard(which int) *stream {
	return c.streamAt(c.load(c.variable(which), cvm.Ptr))
}

// stream takes a FILE pointer argument.
func (c call) stream() *stream { return c.streamAt(c.pointer()) }

func (c call) streamAt(addr uint64) *stream {
	switch slot := addr - c.firstStream; {
	case addr == 0:
		c.fail("the stream is a null pointer")
	case slot >= maxStreams:
		c.fail("%#x does not point to a stream", addr)
	case c.streams[slot] == nil:
		c.fail("the stream has been closed")
	}
	return c.streams[addr-c.firstStream]
}

// closeStreams reports output that was lost too late for the program to notice.
func (r *Runtime) closeStreams() (lost error) {
	for i, s := range r.streams {
		if s == nil {
			continue
		}
		if err := s.close(); err != nil && lost == nil {
			lost = fmt.Errorf("the program's output was lost: %w", err)
		}
		r.streams[i] = nil
	}
	return lost
}

// interruptible is a reader that gives up when the run is cancelled.
type interruptible struct {
	runtime *Runtime
	reader  io.Reader
}

// Read may leave a read going on into buffer, which the cancelled run never looks
// at again.
func (r interruptible) Read(buffer []byte) (int, error) {
	type result struct {
		n   int
		err error
	}
	done := make(chan result, 1)
	go func() {
		n, err := r.reader.Read(buffer)
		done <- result{n, err}
	}()
	select {
	case read := <-done:
		return read.n, read.err
	case <-r.runtime.ctx.Done():
		return 0, r.runtime.ctx.Err()
	}
}
