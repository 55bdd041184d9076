/* Calls within expressions and within the arguments of other calls. C leaves
 * the order of such calls open, so these functions have no side effects. */
#include <stdio.h>

int table[6] = {10, 20, 30, 40, 50, 60};

/* Keeps many values alive, so as to use whatever registers it may. */
int busy(int n)
{
    return n + (table[0] - (table[1] - (table[2] - (table[3] - (table[4] - (table[5] - 30 * (n - n)))))) + 30);
}

int digits(int a, int b, int c) { return a * 100 + b * 10 + c; }
int *slot(int i) { return &table[i]; }
long thousands(long n) { return n * 1000; }
double quarter(double x) { return x / 4; }
float twice(float x) { return x + x; }
signed char low_byte(int n) { return n; }
unsigned short low_word(long n) { return n; }

long twelve(char a, short b, int c, long d, unsigned char e, int *f, int g, long h, char i, short j, int k, long l)
{
    return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * *f + 7 * g + 8 * h + 9 * i + 10 * j + 11 * k + 12 * l;
}

/* A parameter is the function's own variable. */
int spend(int n, char c, long l)
{
    int *p = &n;

    while (c--)
        *p += l--;
    return n;
}

int ackermann(int m, int n)
{
    return m == 0 ? n + 1 : ackermann(m - 1, n == 0 ? 1 : ackermann(m, n - 1));
}

long fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

int is_odd(unsigned n);
int is_even(unsigned n) { return n == 0 || is_odd(n - 1); }
int is_odd(unsigned n) { return n != 0 && is_even(n - 1); }

int main(void)
{
    register int kept = 7;
    int n = 2;

    printf("%d\n", busy(1) + busy(2) * (busy(3) - busy(4) * (busy(5) + kept)));
    printf("%d\n", digits(busy(1), digits(0, 0, busy(2)), busy(busy(3))));
    printf("%d\n", kept * n + digits(n > 1 ? busy(4) : 0, n && busy(0), (busy(9), n)));
    printf("%d %d\n", busy(100) / busy(7) % busy(5), busy(3) << busy(2) >> busy(1));
    *slot(busy(1)) += *slot(2) - table[busy(2)];
    table[busy(3)] = busy(table[busy(3)]);
    printf("%d %d\n", *slot(1), slot(1)[busy(2)]);
    printf("%ld\n", thousands(70) - thousands(busy(3)) * (thousands(1) / busy(100)));
    printf("%g\n", quarter(1) - quarter(quarter(32) + twice(n)) * (twice(1.5f) - busy(1)));
    printf("%d %ld\n", low_byte(0x1ff) + low_byte(0x17f), low_word(-1) + thousands(low_byte(200)));
    printf("%d%d%d\n", low_byte(256) ? 1 : 0, quarter(2) < twice(1), busy(3) == busy(n + 1));
    printf("%ld\n", twelve(-1, -2, 3, 100000L, 255, table, busy(7), thousands(8), low_byte(9), 10, n,
                           twelve(1, 1, 1, 1, 1, slot(0), 1, 1, 1, 1, 1, quarter(4))));
    printf("%d ", spend(n, 3, kept));
    printf("%d %d\n", n, kept);
    printf("%d %ld %d\n", ackermann(2, 3), fibonacci(12), is_even(101));
    return 0;
}
