/* The printf family, on values that every model holds. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* More arguments than amd64 has registers for, and a list that is used twice. */
static void twice(const char *format, ...)
{
	char small[8];
	va_list args, again;
	va_start(args, format);
	va_copy(again, args);
	printf("%d ", vprintf(format, args));
	printf("%d [%s]\n", vsnprintf(small, sizeof small, format, again), small);
	va_end(again);
	va_end(args);
}

int main(void)
{
	char text[40], unterminated[3] = {'a', 'b', 'c'};
	signed char tiny;
	long count;
	int n;

	printf("[%d] [%5d] [%-5d] [%05d] [%+d] [% d] [%.3d] [%8.3d] [%.0d]\n", -32767, 42, 42, -42, 42, 42, -7, 7, 0);
	printf("[%ld] [%lu] [%lx] [%#lo] [%#X] [%#x] [%#.0o]\n", -2147483647L, 4294967295UL, 0xdeadbeefUL, 8L, 255, 0, 0);
	printf("[%hd] [%hu] [%hhd] [%hhx] [%zu] [%td]\n", -1, -1, 200, -1, sizeof text, text - (text + 5));
	printf("[%c] [%3c] [%-3c] [%%] [%lc]\n", 'a', 'b', 'c', 'd');
	printf("[%s] [%.2s] [%6s] [%-6.1s] [%.3s]\n", "text", "text", "text", "text", unterminated);
	printf("[%s] [%.3s] [%p]\n", (char *)0, (char *)0, (void *)0);
	printf("[%*d] [%*d] [%.*d] [%.*f]\n", 4, 1, -4, 2, 3, 3, -1, 4.0);
	printf("[%2$s %1$ld %2$.1s %3$*4$.1f]\n", 100000L, "two", 3.25, 6);
	printf("[%f] [%.0f] [%#.0f] [%.0f] [%010.2f] [%.20f]\n", 1.5, 2.5, 2.5, 3.5, -3.14159, 0.1);
	printf("[%e] [%.0E] [%g] [%g] [%g] [%#g] [%G]\n", 12345.678, 1e100, 100000.0, 1e6, 0.0001, 1.0, 1e-5);
	printf("[%a] [%.1a] [%A]\n", 1.0, 1.999, 0.1);
	printf("abc%hhndef%ln\n", &tiny, &count);
	printf("%d %ld\n", tiny, count);
	errno = ERANGE;
	printf("%m, %s\n", strerror(ENOENT));

	n = snprintf(text, 4, "%d", 12345);
	printf("%d [%s] %d\n", n, text, snprintf(NULL, 0, "%30000d", 1));
	n = sprintf(text, "%c%s", 0, "after");
	printf("%d [%s]\n", n, text + 1);
	twice("%d %g %ld %s %d %d %d %d %g %g %g %g %g %g %g %g %g|", 1, 2.0, 3L, "4", 5, 6, 7, 8, 9., 10., 11., 12., 13., 14., 15., 16., 17.);
	return 0;
}
