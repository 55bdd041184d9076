/* Numbers and near misses, through the strto functions and sscanf. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(a) (sizeof(a) / sizeof *(a))

static const char *texts[] = {
	"", " ", "-", "+", "- 1", "0", "-0", "+7", " \t\n12 ", "09", "0777", "0x1F", "-0XfG", "1_000", "zz", "1,5",
	"2147483648", "-2147483649", "4294967296", "9223372036854775807", "9223372036854775808", "-9223372036854775808",
	"-9223372036854775809", "18446744073709551615", "18446744073709551616", "-18446744073709551615", "-99999999999999999999",
	".", ".5", "5.", "-.e1", "1.2.3", "1e5", "1E-5x", "0x1p4", "0x.8", "0x1.fffffffffffff8p0", "1e400", "-1e400", "1e-400",
	"0e999999999999", "1e999999999999", "4.9e-324", "0x1p-1074", "2.2250738585072011e-308", "1e39", "1e-40", "16777217",
	"1.00000005960464477539062500000001", "9007199254740993", "inf", "-INFINITY", "in", "nan", "-NaN", "nab", "(nil)",
};
/* What sscanf makes of these changed in later versions of glibc. */
static const char *unfinished[] = {"0x", "0xg", "0x.p1", "1e", "1e+", "1e+x", "0x1p", "infinit", "nan()", "nan(x", "nan(-)"};
static const char *formats[] = {
	"%d", "%i", "%u", "%o", "%x", "%hhd", "%hi", "%ld", "%lu", "%lli", "%1d", "%3i", "%p", "%f", "%lf", "%1lf",
	"%c", "%3s", "%[0-9]", "%[^0-9.]", "%[a-]", " %c", "-%d", "%*d%c", "%*f%2s",
};

static void convert(const char *text)
{
	static const int bases[] = {0, 2, 10, 16, 36};
	char *end;
	printf("\n[%s]", text);
	for (int b = 0; b < COUNT(bases); b++) {
		errno = 0;
		long n = strtol(text, &end, bases[b]);
		printf(" %ld+%d!%d", n, (int)(end - text), errno);
		errno = 0;
		unsigned long u = strtoul(text, &end, bases[b]);
		printf(" %lu+%d!%d", u, (int)(end - text), errno);
	}
	errno = 0;
	double d = strtod(text, &end);
	printf(" %a+%d!%d", d, (int)(end - text), errno);
	errno = 0;
	d = strtof(text, &end);
	printf(" %a+%d!%d %d", d, (int)(end - text), errno, atoi(text));
}

static void scan(const char *text, const char *conversion)
{
	unsigned long value[8] = {0x5555555555555555};
	char format[16];
	int used = -1, n = sscanf(text, strcat(strcpy(format, conversion), "%n"), value, &used);
	printf("\n[%s] %s %d %lx %d", text, conversion, n, value[0], used);
}

int main(void)
{
	for (int t = 0; t < COUNT(texts); t++) {
		convert(texts[t]);
		for (int f = 0; f < COUNT(formats); f++)
			scan(texts[t], formats[f]);
	}
	for (int t = 0; t < COUNT(unfinished); t++)
		convert(unfinished[t]);
	for (unsigned seed = 0; seed < 8; seed++) {
		srand(seed * 0x33333333);
		printf("\n%d", rand());
	}
	return 0;
}
