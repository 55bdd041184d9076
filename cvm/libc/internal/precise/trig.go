package precise

import "math"

// halfPi is in three parts, as a multiple of it may cancel most of an argument.
var halfPi = [...]float64{0x1.921fb54442d18p+0, 0x1.1a62633145c07p-54, -0x1.f1976b7ed8fbcp-110}

// isReducible reports whether halfPi is precise enough for x, which is not zero.
func isReducible(x float64) bool { return moderate(x) && math.Abs(x) < 0x1p48 }

func sinCos(x float64) (sin, cos wide) {
	const terms = 11
	quarters := math.Round(x / halfPi[0])
	r := exact(x)
	for _, part := range halfPi {
		p := product(quarters, part)
		r = r.minus(exact(p.high)).minus(exact(p.low))
	}
	square := r.times(r)
	sin = one
	for n := 2.0 * terms; n > 0; n -= 2 {
		sin = one.minus(sin.times(square).over(exact(n * (n + 1))))
	}
	sin = sin.times(r)
	cos = one.minus(sin.times(sin)).root()
	for range int64(quarters) & 3 {
		sin, cos = cos, sin.negated()
	}
	return sin, cos
}

// Sin returns the sine of x.
func Sin(x float64) float64 {
	if !isReducible(x) {
		return math.Sin(x)
	}
	sin, _ := sinCos(x)
	return sin.high
}

// Cos returns the cosine of x.
func Cos(x float64) float64 {
	if !isReducible(x) {
		return math.Cos(x)
	}
	_, cos := sinCos(x)
	return cos.high
}

// Tan returns the tangent of x.
func Tan(x float64) float64 {
	if !isReducible(x) {
		return math.Tan(x)
	}
	sin, cos := sinCos(x)
	return sin.over(cos).high
}

// angle turns the point (x, y) back by the angle that package math finds, and adds
// the little that is left.
func angle(y, x wide) float64 {
	guess := math.Atan2(y.high, x.high)
	if !moderate(x.high) || !moderate(y.high) {
		return guess
	}
	sin, cos := sinCos(guess)
	return guess + y.times(cos).minus(x.times(sin)).high/(x.high*cos.high+y.high*sin.high)
}

// Atan2 returns the angle of the point (x, y).
func Atan2(y, x float64) float64 { return angle(exact(y), exact(x)) }

// Atan returns the arc tangent of x.
func Atan(x float64) float64 { return angle(exact(x), one) }

// Asin returns the arc sine of x.
func Asin(x float64) float64 { return angle(exact(x), otherSide(x)) }

// Acos returns the arc cosine of x.
func Acos(x float64) float64 { return angle(otherSide(x), exact(x)) }

// otherSide returns the cosine for a sine, or the reverse.
func otherSide(x float64) wide { return sum(1, -x).times(sum(1, x)).root() }
