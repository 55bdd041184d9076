/* Comparisons of every type, as values and as branches, and tests that follow
 * arithmetic, where a rule may trust flags that the arithmetic did not set. */
#include <limits.h>
#include <stdio.h>

int calls;

int yes(int mark) { putchar(mark); return ++calls; }
int no(int mark) { putchar(mark); return 0; }

#define RELATIONS(a, b)                                   \
    do {                                                  \
        if (a < b) putchar('<');                          \
        if (!(a > b)) putchar('l');                       \
        if (a == b) putchar('='); else putchar('#');      \
        putchar(a >= b ? 'g' : '.');                      \
        putchar('0' + (a > b) + 2 * (a != b));            \
        putchar(' ');                                     \
    } while (0)

#define COMPARE(name, type)   \
    void name(type a, type b) \
    {                         \
        RELATIONS(a, b);      \
        RELATIONS(b, a);      \
        RELATIONS(a, 0);      \
        putchar('\n');        \
    }

COMPARE(chars, signed char)
COMPARE(bytes, unsigned char)
COMPARE(shorts, short)
COMPARE(words, unsigned short)
COMPARE(ints, int)
COMPARE(naturals, unsigned)
COMPARE(longs, long)
COMPARE(unsigned_longs, unsigned long)
COMPARE(floats, float)
COMPARE(doubles, double)

/* A narrow variable against a constant that does not fit its type. */
void out_of_range(signed char c, unsigned char u, short s)
{
    printf("%d%d%d%d ", c == 200, c < 200, c > -200, c == -56);
    printf("%d%d%d%d ", u == -56, u > -1, u < 256, u == 200);
    printf("%d%d%d%d ", s == 65480L, s < 40000L, c == u, c < u);
    printf("%d%d%d\n", (unsigned)c > 255u, u > 127, 0 > c);
}

void after_arithmetic(int a, unsigned u, long l)
{
    unsigned char b = u;
    int x;

    if ((x = a - 5) < 0) putchar('a');
    if (x + 5 > 0) putchar('b');
    if (a & 4) putchar('c');
    if ((a & -8) <= 0) putchar('d');
    if (u + 1 > 0) putchar('e');
    if (u - 1 < u) putchar('f');
    if ((int)(u + u) < 0) putchar('g');
    if ((int)(u + 1) >= 0) putchar('h');
    if ((int)(u << 1) > 0) putchar('i');
    if (u >> 1) putchar('j');
    if (++b) putchar('k');
    if (l) putchar('l');
    if (l - 1 >= 0) putchar('m');
    if (!(l & 0x10000L)) putchar('n');
    if (a * a) putchar('o');
    if (a / 8) putchar('p');
    if (a % 5) putchar('q');
    if (~a) putchar('r');
    if (-a > 0) putchar('s');
    if (a--) putchar('t');
    if (--a <= 0) putchar('u');
    putchar('\n');
}

void short_circuits(void)
{
    int n;

    n = yes('a') && no('b') && yes('c');
    n += no('d') || yes('e') || yes('f');
    n += 2 * ((no('g') && yes('h')) || !(yes('i') && no('j')));
    n += (yes('k') ? no('l') : yes('m')) ? yes('n') : no('o');
    if (!(no('p') || no('q')) && (no('r'), yes('s')))
        n += 10;
    (void)(no('t') && yes('u'));
    yes('v') ? (void)no('w') : (void)no('x');
    n += (0 && yes('y')) + (1 || yes('z')) + (yes('!') && 7) + !!calls;
    printf(" %d %d\n", n, calls);
}

void truth(double d, float f, char *p, long l)
{
    printf("%d%d%d%d %d%d %d\n", !d, !f, !p, !l, d && p, f || l, d ? 1 : p ? 2 : 3);
}

int main(void)
{
    char text[2];

    chars(-128, 127);
    chars(5, 5);
    bytes(128, 127);
    shorts(-32767 - 1, 1);
    words(0x8000u, 1);
    ints(INT_MIN, INT_MAX);
    ints(0, 0);
    naturals(UINT_MAX, 1);
    naturals(0, INT_MAX + 1u);
    longs(LONG_MIN, 1);
    longs(0x18000L, 0x17fffL);
    longs(-0x10000L, -0xffffL);
    unsigned_longs(ULONG_MAX, 0xffffL);
    unsigned_longs(0x10000L, 0x20000L);
    floats(-0.5f, -0.25f);
    doubles(1e-30, 1e30);
    doubles(0, 0);
    out_of_range(-56, 200, -56);
    after_arithmetic(5, UINT_MAX, 0x10000L);
    after_arithmetic(-1, INT_MAX, 0);
    after_arithmetic(0, 0, -1);
    after_arithmetic(12, INT_MAX + 1u, 1);
    short_circuits();
    truth(0.5, 0, text, 0x10000L);
    truth(0, 0.25f, NULL, 0);
    printf("%d%d%d\n", text < text + 1, &text[2] <= text, text + 1 == &text[1]);
    return 0;
}
