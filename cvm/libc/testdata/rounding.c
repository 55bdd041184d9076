/* The elementary functions on random arguments, to the last bit. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(void)
{
	for (int i = 0; i < 1000; i++) {
		double unit = rand() / (RAND_MAX + 1.0), x = (rand() - RAND_MAX / 2) / 1e7, y = ldexp(unit, rand() % 40 - 20);
		printf("exp %a\nlog %a\nlog2 %a\npow %a\n", exp(x), log(y), log2(y), pow(y, x / 8));
		printf("sin %a\ncos %a\ntan %a\n", sin(x), cos(y), tan(x));
		printf("asin %a\nacos %a\natan %a\natan2 %a\n", asin(unit), acos(-unit), atan(y), atan2(x, unit - 0.5));
	}
	return 0;
}
