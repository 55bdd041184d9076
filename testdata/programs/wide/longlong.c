/* 64-bit arithmetic, and constants that do not fit the 32 bits of an instruction. */
#include <limits.h>
#include <stdint.h>
#include <stdio.h>

typedef unsigned long long Unsigned;

const long long edges[] = {0, -1, 10, 0x7fffffff, 0x80000000, -0x80000001LL, 0x100000000, 0x123456789abcdef, LLONG_MAX, LLONG_MIN};
Unsigned sum;

void note(Unsigned result) { sum = (sum << 7 | sum >> 57) + result; }

void report(const char *title)
{
    printf("%-10s %016llx\n", title, sum);
    sum = 0;
}

void binary(long long a, long long b)
{
    Unsigned x = a, y = b;

    note(x + y), note(x - y), note(x * y), note(x & y), note(x | ~y), note(x ^ -y);
    note((a < b) | (a >= b) << 1 | (x < y) << 2 | (x >= y) << 3 | (a == b) << 4 | !a << 5);
    note(x << (y & 63)), note(x >> (y & 63)), note(a >> (y & 63));
    if (b != 0)
        note(x / y), note(x % y);
    if (b != 0 && b != -1)
        note(a / b), note(a % b);
}

void constants(Unsigned x)
{
    static Unsigned stored;

    note(x + 0x7fffffff), note(x + 0x80000000), note(x - 0x80000000), note(x + -0x80000001LL);
    note(x & 0xffffffff), note(x & 0xffffffff00000000), note(x | 1ULL << 63), note(x ^ 0x80000000);
    note(x * 0x100000001), note(x / 0x100000000), note(x % 1000000000000), note((long long)x / 4096);
    note(x << 32), note(x >> 32), note((long long)x >> 63);
    note(x == 0x80000000), note(x > 0xffffffff), note((long long)x < -0x80000000LL);
    stored = 0xffffffff;
    stored += 0x100000000;
    note(stored++);
    note(stored = 0x8000000000000000);
}

/* The upper half of a register must not leak through a narrower type. */
void narrowing(long long n)
{
    static const char letters[] = "abcd";
    int i = n;
    unsigned u = n;

    note(i), note(u), note((short)n), note((unsigned char)n), note((long long)(u + 1)), note(-u);
    note((unsigned)n >> 4), note((int)n >> 4), note((int)n ? 1 : 2), note(letters[(unsigned)n % 4]);
    u /= n | 1;
    note(u);
}

int classify(long long n)
{
    switch (n) {
    case 0: case 1: case 2: case 3: case 4: return 's';
    case 0x100000000: return 'w';
    case 0x80000000: return 'h';
    case LLONG_MIN: return 'm';
    default: return '.';
    }
}

void floating(Unsigned top, long long bottom, double large)
{
    printf("%.0f %.0f %.0f %.0f\n", (double)top, (float)top, (double)bottom, (double)(top / 2 + 1026));
    printf("%llu %llu %lld %llu\n", (Unsigned)large, (Unsigned)(float)large, (long long)(-large / 4), (Unsigned)(large / 4));
}

int main(void)
{
    int i, j;

    for (i = 0; i < 10; i++)
        for (j = 0; j < 10; j++)
            binary(edges[i], edges[j]);
    report("binary");
    for (i = 0; i < 10; i++)
        constants(edges[i]);
    report("constants");
    for (i = 0; i < 10; i++)
        narrowing(edges[i]);
    report("narrowing");
    for (i = 0; i < 10; i++)
        putchar(classify(edges[i]));
    printf("\n%lld %llu %lld\n", LLONG_MIN, ULLONG_MAX, (long long)INT64_MAX);
    floating(ULLONG_MAX, LLONG_MIN, 1.5e19);
    return 0;
}
