/* The scanf family and the strto functions. */
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

int vsscanf(const char *, const char *, va_list);

static int parse(const char *text, const char *format, ...)
{
	va_list args;
	int n;
	va_start(args, format);
	n = vsscanf(text, format, args);
	va_end(args);
	return n;
}

int main(void)
{
	char word[16], rest[16], pair[3] = "..", *end, *made;
	int a, b, c, n;
	short h;
	long l;
	float f;
	double d;

	n = sscanf(" -12 0x1f 017 300 100000", "%d%i%i%hd%ld", &a, &b, &c, &h, &l);
	printf("%d: %d %d %d %d %ld\n", n, a, b, c, h, l);
	n = parse("1.5e2,0.1 skip 12345", "%f ,%lf %*s %2d%n", &f, &d, &a, &b);
	printf("%d: %g %.17g %d %d\n", n, f, d, a, b);
	n = sscanf("ab-c]d=e f\n", "%2c%[]c-]%*[a-z]=%[^\n]", pair, word, rest);
	printf("%d: %s %s %s\n", n, pair, word, rest);
	n = sscanf("7 % 8 grown", "%2$d%%%1$d %3$ms", &a, &b, &made);
	printf("%d: %d %d %s\n", n, a, b, made);
	free(made);
	printf("%d %d %d %d\n", sscanf("", "%d", &a), sscanf("x", "%d", &a), sscanf("1", "%d%d", &a, &b), sscanf("", ""));

	l = strtol("  -0x7fz", &end, 0);
	printf("%ld [%s] %ld %lu %d %ld %g\n", l, end, strtol("zz", 0, 36), strtoul("777", 0, 8), atoi(" 42x"), atol("-100000"), atof(".5e1"));
	errno = 0;
	a = strtol("-99999999999999999999", 0, 10) == LONG_MIN;
	printf("%d %d %d\n", a, errno == ERANGE, strtoul("-1", 0, 10) == ULONG_MAX);
	d = strtod("0x1.8p1e+", &end);
	printf("%g [%s] %.9g\n", d, end, strtof("0.1", 0));
	return 0;
}
