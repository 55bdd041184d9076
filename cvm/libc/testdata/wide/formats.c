/* Every set of flags with several widths and precisions, on awkward values. */
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define COUNT(a) (sizeof(a) / sizeof *(a))

static const char *sizes[] = {"", "1", "12", ".0", ".1", ".4", "14.6", ".17"};
static const char *integer_verbs[] = {"d", "u", "o", "x", "X", "hhd", "hu", "ld", "lli", "zx", "jo", "p", "c"};
static const char *float_verbs[] = {"f", "F", "e", "E", "g", "G", "a", "A"};
static const long integers[] = {1, 0, -1, 255, INT_MIN, LONG_MAX, LONG_MIN};
static const double floats[] = {0, -0.0, 0.5, 1.5, -2.5, 0.1, 9.9999995, 123456.5, 0.0001, 0.00009, 1e21, 0x1.08p0, 0x1.f8p0, DBL_MIN, 5e-324, INFINITY, -NAN};

static char *format(int flags, const char *size, const char *verb)
{
	static char text[32];
	char *p = text;
	*p++ = '%';
	for (int i = 0; i < 5; i++)
		if (flags >> i & 1)
			*p++ = "-+ #0"[i];
	sprintf(p, "%s%s|", size, verb);
	printf("\n%s ", text);
	return text;
}

int main(void)
{
	static const char *odd[] = {"%y", "%5%", "%-5s|%05s|%.0s", "a%", "%ls"};

	for (int flags = 0; flags < 32; flags++)
		for (int s = 0; s < COUNT(sizes); s++) {
			for (int v = 0; v < COUNT(integer_verbs); v++) {
				char *f = format(flags, sizes[s], integer_verbs[v]);
				for (int i = 0; i < COUNT(integers); i++)
					printf(f, integers[i]);
			}
			for (int v = 0; v < COUNT(float_verbs); v++) {
				char *f = format(flags, sizes[s], float_verbs[v]);
				for (int i = 0; i < COUNT(floats); i++)
					printf(f, floats[i]);
			}
		}
	printf("\n%f\n%.1200f\n%.1100e\n%#.1100g\n%.20a\n", DBL_MAX, 5e-324, 0.1, 0.1, 0.1);
	for (int i = 0; i < COUNT(odd); i++)
		printf(" %d\n", printf(odd[i], "\xe9\0\0\0\0\0\0", "b", "c") < 0);
	return 0;
}
