// Package precise has elementary functions whose results are all but always the
// nearest double, as glibc's are. Those of package math are often a unit off in the
// last place, which shows when a program prints 17 digits or truncates log10(1000).
//
// Each works in about 100 bits, and leaves special values to package math.
package precise

import "math"

// wide is the sum of two doubles, of which low is too small to change high.
type wide struct{ high, low float64 }

func exact(x float64) wide { return wide{x, 0} }

var one = wide{1, 0}

// sum adds two doubles without error.
func sum(a, b float64) wide {
	s := a + b
	part := s - a
	return wide{s, (a - (s - part)) + (b - part)}
}

// product multiplies two doubles without error.
func product(a, b float64) wide {
	p := float64(a * b) // the conversion keeps the compiler from fusing it with a sum
	return wide{p, math.FMA(a, b, -p)}
}

func (a wide) plus(b wide) wide {
	s := sum(a.high, b.high)
	return sum(s.high, s.low+a.low+b.low)
}

func (a wide) negated() wide     { return wide{-a.high, -a.low} }
func (a wide) minus(b wide) wide { return a.plus(b.negated()) }

func (a wide) times(b wide) wide {
	p := product(a.high, b.high)
	return sum(p.high, p.low+a.high*b.low+a.low*b.high)
}

func (a wide) over(b wide) wide {
	q := a.high / b.high
	return sum(q, (math.FMA(-q, b.high, a.high)+a.low-q*b.low)/b.high)
}

func (a wide) root() wide {
	r := math.Sqrt(a.high)
	if r == 0 {
		return wide{}
	}
	return sum(r, (math.FMA(-r, r, a.high)+a.low)/(2*r))
}

// moderate reports whether x is not zero, and so far from overflow and underflow
// that a square of it keeps its low half.
func moderate(x float64) bool { return 0x1p-400 < math.Abs(x) && math.Abs(x) < 0x1p400 }

// Hypot returns the square root of x*x + y*y.
func Hypot(x, y float64) float64 {
	if !moderate(x) || !moderate(y) {
		return math.Hypot(x, y)
	}
	return product(x, x).plus(product(y, y)).root().high
}
