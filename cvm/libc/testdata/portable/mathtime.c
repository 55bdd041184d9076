/* math.h and time.h. */
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

int main(void)
{
	static const time_t moments[] = {0, 951782400L, 1104537599L, 2000000000L, -86401L};
	volatile double two = 2, half = 0.5; /* so that the library does the work, and not gcc */
	struct tm tm = {0};
	double whole, part;
	char text[160];
	int i;

	printf("%.17g %.17g %.17g %.17g\n", sqrt(two), exp(two), log(two), pow(two, half));
	printf("%.17g %.17g %.17g %.17g\n", sin(two), cos(two), tan(two), atan2(half, -two));
	printf("%d %d %d %.15g\n", (int)log10(500 * two), (int)pow(5 * two, 4), (int)log2(4 * two), tanh(half));
	printf("%g %g %g %g %g %ld\n", floor(-half), ceil(half), round(two + half), rint(two + half), fmod(-7.5, two), lround(-half));
	printf("%.9g %.9g %g\n", sqrtf(two), powf(two, half), fabsf(-half));
	part = modf(-two - half, &whole);
	printf("%g %g ", whole, part);
	part = frexp(24 * two, &i);
	printf("%g %d %g\n", part, i, ldexp(half, 10));
	errno = 0;
	part = sqrt(-two);
	printf("%d\n", errno == EDOM);

	for (i = 0; i < 5; i++) {
		strftime(text, sizeof text, "%a %A %b %B %c|%C %d %D %e %F %g %G %H %I %j %m %M %p %r %R %S %u %U %V %w %W %y %z %%%Q", gmtime(&moments[i]));
		puts(text);
	}
	tm.tm_year = 100, tm.tm_mon = 13, tm.tm_mday = 31, tm.tm_sec = -1;
	printf("%ld ", (long)mktime(&tm));
	printf("%d %s", tm.tm_yday, asctime(&tm));
	printf("%d %g %s", (int)strftime(text, 4, "%Y", &tm), difftime(moments[1], moments[2]), ctime(moments));
	printf("%d %d\n", time(NULL) > moments[2], clock() >= 0);
	return 0;
}
