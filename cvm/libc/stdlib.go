package libc

import (
	"bytes"

	"github.com/peep/peep/cvm"
)

func stdlibFunctions() []Function {
	return []Function{
		{"exit", cvm.Void, leave},
		{"_Exit", cvm.Void, leaveAtOnce},
		{"_exit", cvm.Void, leaveAtOnce},
		{"atexit", cvm.Int, atexit},
		{"abort", cvm.Void, abort},
		{"__assert_fail", cvm.Void, assertFail},
		{"getenv", cvm.Ptr, getenv},
		{"system", cvm.Int, system},
	}
}

func leave(c call) uint64 { panic(stop{&exit{int(c.char())}}) }

// leaveAtOnce still flushes, as a terminal would have shown the output by now.
func leaveAtOnce(c call) uint64 {
	c.atExit = nil
	return leave(c)
}

func atexit(c call) uint64 {
	const limit = 1 << 16
	if len(c.atExit) == limit {
		return failure
	}
	c.atExit = append(c.atExit, c.pointer())
	return 0
}

func abort(c call) uint64 {
	c.deliver(sigabrt)
	panic(stop{Faultf("the program called abort")})
}

func assertFail(c call) uint64 {
	condition, file, line := c.string(), c.string(), c.arg(cvm.UInt)
	panic(stop{Faultf("assertion failed: %s (%s, line %d)", condition, file, line)})
}

func getenv(c call) uint64 {
	prefix := []byte(string(c.string()) + "=")
	for at := c.load(c.variable(environ), cvm.Ptr); at != 0; at += uint64(c.model.PointerSize) {
		entry := c.load(at, cvm.Ptr)
		if entry == 0 {
			break
		}
		if bytes.HasPrefix(c.stringAt(entry), prefix) {
			return entry + uint64(len(prefix))
		}
	}
	return 0
}

// system says, in the way that C provides, that there is no command processor.
func system(c call) uint64 { return outcome(c.pointer() == 0 || c.succeeds(enoent)) }
