/* float and double. The values are exact, or are printed to few digits, so that
 * IEEE, VAX and extended-precision arithmetic all agree. */
#include <float.h>
#include <stdio.h>

float table[] = {1, -2.5f, .125, 1e3, 0x1.8p1};
double big = 1e300, tiny = 1e-300, third = 1.0 / 3;

struct sample {
    char tag;
    float weight;
    double value;
} samples[2] = {{'a', 0.5f, -8}, {'b', 4, 0.0625}};

float lerp(float a, float b, float t) { return a + (b - a) * t; }
double negate(double x) { return -x; }

double power(double x, int n)
{
    return n == 0 ? 1 : n < 0 ? 1 / power(x, -n) : x * power(x, n - 1);
}

double newton_root(double x)
{
    double guess = x, last;

    do {
        last = guess;
        guess = (guess + x / guess) / 2;
    } while (last - guess > 1e-12);
    return guess;
}

/* More arguments than any machine has floating registers for. */
double many(double a, float b, int i, double c, float d, double e, long j, double f, float g, double h, double k, float l)
{
    return a - b * 2 + c * i - d / 4 + e * j - f + g * h - k / l;
}

void operators(double x, float y)
{
    printf("%g %g %g %g %g\n", x + y, x - y, y - x, x * y, x / y);
    printf("%g %g %g %g\n", y + y * y, 1 - y, 1 / y, -y);
    printf("%g %g %g\n", 10 - x, 3 / x, -(x - 1) * -y);
    x += y, y -= 3, x *= y, y /= 8;
    printf("%g %g ", x, y);
    printf("%g %g ", x++, --y);
    printf("%g %g\n", x, y);
}

/* A store or a cast must round to float, whatever the registers hold. */
void rounding(double x, long n)
{
    float f = x;
    volatile float sum = 1;
    volatile double wide = 1;

    printf("%.9f %d %d\n", f, f == x, (float)x == f);
    f = n;
    printf("%.1f %.1f\n", f, (double)n);
    sum += FLT_EPSILON / 4;
    wide += FLT_EPSILON / 4;
    printf("%d %d\n", sum == 1, wide == 1);
}

int main(void)
{
    struct sample *s = samples;
    double sum = 0, *p = &sum;
    float x;
    int i;

    operators(1.5, 4);
    operators(-0.75, -0.5f);
    rounding(0.1, 33554435L);
    for (i = 0; i < 5; i++)
        *p += table[i] * i;
    for (x = 1; x > 0.01f; x /= 2)
        sum -= x;
    printf("%.7f %g\n", sum, x);
    s->value *= s[1].weight;
    s[1].weight += s->weight--;
    printf("%g %g %g\n", s->value, s->weight, s[1].weight);
    printf("%g %g\n", lerp(2, 10, 0.25f), negate(negate(2) * lerp(0, 1, 0.5f)));
    printf("%.1f %g %.10f\n", power(2, 40), power(-2, -3), newton_root(2));
    printf("%g\n", many(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 2));
    printf("%.3e %.3e %.6f %.12f\n", big, tiny, big * tiny, third);
    printf("%d %d %d\n", 7 / 2 * 2.0 == 6, (int)(7 / 2.0 * 2), (int)-third);
    printf("%g\n", i > 3 ? table[1] : i);
    return 0;
}
