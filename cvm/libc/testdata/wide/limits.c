/* The mathematical functions at the edges of their domains, with errno. */
#include <errno.h>
#include <math.h>
#include <stdio.h>

#define COUNT(a) (sizeof(a) / sizeof *(a))
#define F(f) {#f, f}

static const struct { const char *name; double (*f)(double); } unary[] = {
	F(sin), F(cos), F(tan), F(asin), F(acos), F(atan), F(sinh), F(cosh), F(tanh), F(asinh), F(acosh), F(atanh),
	F(exp), F(exp2), F(expm1), F(log), F(log2), F(log10), F(log1p), F(sqrt), F(cbrt),
	F(floor), F(ceil), F(trunc), F(round), F(rint), F(fabs),
};
static const struct { const char *name; double (*f)(double, double); } dyadic[] = {
	F(pow), F(atan2), F(fmod), F(hypot), F(copysign),
};
static const double values[] = {
	0, -0.0, 5e-324, 1e-300, 1e-10, 0.5, -0.5, 1, -1, 2, -3, 709.7, 710.4, -740, -750, 1e22, -1e300, INFINITY, -INFINITY, NAN,
};

/* The sign of a NaN depends on the processor. */
static void show(double y)
{
	int error = errno;
	printf(" %.12g!%d", isnan(y) ? fabs(y) : y, error);
}

int main(void)
{
	for (int i = 0; i < COUNT(values); i++) {
		for (int f = 0; f < COUNT(unary); f++) {
			printf("\n%s %g", unary[f].name, values[i]);
			errno = 0;
			show(unary[f].f(values[i]));
		}
		for (int f = 0; f < COUNT(dyadic); f++)
			for (int j = 0; j < COUNT(values); j++) {
				printf("\n%s %g %g", dyadic[f].name, values[i], values[j]);
				errno = 0;
				show(dyadic[f].f(values[i], values[j]));
			}
	}
	return 0;
}
