package precise

import "math"

var (
	ln2  = wide{0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56}
	ln10 = wide{0x1.26bb1bbb55516p+1, -0x1.f48ad494ea3e9p-53}
)

// expMinusOne needs an x of at most about a half. It sums the series for a fraction
// of x, and doubles that back.
func expMinusOne(x wide) wide {
	const halvings, terms = 4, 10
	x = wide{x.high / (1 << halvings), x.low / (1 << halvings)}
	e := one
	for n := terms; n > 1; n-- {
		e = one.plus(e.times(x).over(exact(float64(n))))
	}
	e = e.times(x)
	for range halvings {
		e = e.times(e.plus(exact(2)))
	}
	return e
}

// exp returns e to the x as mantissa × 2^power.
func exp(x wide) (mantissa wide, power int) {
	k := math.Round(x.high / math.Ln2)
	return one.plus(expMinusOne(x.minus(ln2.times(exact(k))))), int(k)
}

// beyondExp is an x whose exponential overflows, and that of -x underflows.
const beyondExp = 800

func roundedExp(x wide) float64 {
	mantissa, power := exp(x)
	return math.Ldexp(mantissa.high, power)
}

// log corrects the result of package math by a step of Newton's method.
func log(x float64) wide {
	fraction, power := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, power = 2*fraction, power-1
	}
	guess := math.Log1p(fraction - 1)
	back := expMinusOne(exact(guess))
	return sum(guess, exact(fraction-1).minus(back).high/fraction).plus(ln2.times(exact(float64(power))))
}

// Exp returns e to the x.
func Exp(x float64) float64 {
	if math.Abs(x) < beyondExp {
		return roundedExp(exact(x))
	}
	return math.Exp(x)
}

// Exp2 returns 2 to the x.
func Exp2(x float64) float64 { return Pow(2, x) }

// Pow returns x to the y.
func Pow(x, y float64) float64 {
	// A zero, an infinity or a NaN fails the first test too.
	if !(math.Abs(y*math.Log(math.Abs(x))) < beyondExp) || x < 0 && y != math.Trunc(y) || math.Abs(x) == 1 {
		return math.Pow(x, y)
	}
	if y == 2 {
		return x * x
	}
	magnitude := roundedExp(log(math.Abs(x)).times(exact(y)))
	if x < 0 && math.Mod(y, 2) != 0 {
		return -magnitude
	}
	return magnitude
}

func logarithm(x float64, logOfBase wide) float64 {
	if x > 0 && x <= math.MaxFloat64 {
		return log(x).over(logOfBase).high
	}
	return math.Log(x)
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 { return logarithm(x, one) }

// Log2 returns the binary logarithm of x.
func Log2(x float64) float64 { return logarithm(x, ln2) }

// Log10 returns the decimal logarithm of x.
func Log10(x float64) float64 { return logarithm(x, ln10) }

// hyperbolic returns sinh x and cosh x, both divided by 2^power.
func hyperbolic(x float64) (sinh, cosh wide, power int) {
	mantissa, power := exp(exact(math.Abs(x)))
	inverse := exact(math.Ldexp(1, -2*power)).over(mantissa)
	return mantissa.minus(inverse).times(exact(math.Copysign(1, x))), mantissa.plus(inverse), power - 1
}

// isCurved reports whether the hyperbolic functions differ at x from their limits.
func isCurved(x float64) bool { return 0x1p-27 < math.Abs(x) && math.Abs(x) < beyondExp }

// Sinh returns the hyperbolic sine of x.
func Sinh(x float64) float64 {
	if !isCurved(x) {
		return x * math.Cosh(x)
	}
	sinh, _, power := hyperbolic(x)
	return math.Ldexp(sinh.high, power)
}

// Cosh returns the hyperbolic cosine of x.
func Cosh(x float64) float64 {
	if !isCurved(x) {
		return math.Cosh(x)
	}
	_, cosh, power := hyperbolic(x)
	return math.Ldexp(cosh.high, power)
}

// Tanh returns the hyperbolic tangent of x.
func Tanh(x float64) float64 {
	if !isCurved(x) {
		return math.Tanh(x)
	}
	sinh, cosh, _ := hyperbolic(x)
	return sinh.over(cosh).high
}
