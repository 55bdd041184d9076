/* An assignment has a value. In a = b = c the register that was stored is used
 * again, so a rule that folds it into the store must first know it to be dead. */
#include <stdio.h>

int a, b, c;
long x, y;
short h;
signed char s;
unsigned char u;
float f;
double d;

void show(void)
{
    printf("%d %d %d, %ld %ld, %d %d %d, %g %g\n", a, b, c, x, y, h, s, u, f, d);
}

int store_and_return(int *p, int n) { return *p = n; }
int add_and_return(int n) { return a += n; }
int clear_and_return(void) { return b = 0; }

void chains(int n)
{
    int i, j, v[3], *p, *q;

    c = n;
    a = b = c;
    show();
    a = b = c = 0;
    x = y = 100000L + n;
    show();
    i = j = v[0] = v[1] = v[2] = n + 1;
    p = q = &v[1];
    *p = q[1] = -i;
    printf("%d %d %d %d %d\n", i, j, v[0], v[1], v[2]);

    /* Each link converts the value that it passes on. */
    x = h = u = s = n - 10;
    show();
    d = a = f = n + 0.75;
    y = s = u = h = 0x1f0 + n;
    show();
    a += b -= c += n;
    x -= y *= h >>= 4;
    d *= f += 0.25f;
    show();
}

void values(int n)
{
    a = (b = n) + (c = n * 2);
    x = (u = n * 50) + (s = n * 50);
    show();
    if ((a = n - 5) != 0 || (b = 0) || !(h = 0x10000L))
        c = -1;
    while ((u += 100) > 60)
        c--;
    show();
    printf("%d %d ", store_and_return(&c, 11), add_and_return(4));
    printf("%d ", clear_and_return());
    printf("%g %ld\n", d = n, y = n);
    *(n ? &a : &b) = n ? (c = 8) : (h = 9);
    show();
}

#define EVERY_OPERATOR(type)                                            \
    do {                                                                \
        type v = 100, *p = &v;                                          \
        v += n, v -= 3, *p /= 2, v *= 2, *p %= 37, v <<= 2;             \
        printf("%d ", (int)v);                                          \
        *p >>= 1, v |= 0x41, *p &= ~n, v ^= 0x18, v = v + 1, v = 120 - v; \
        printf("%d, ", (int)v);                                         \
    } while (0)

void compound(int n)
{
    EVERY_OPERATOR(signed char);
    EVERY_OPERATOR(unsigned char);
    EVERY_OPERATOR(short);
    EVERY_OPERATOR(unsigned);
    EVERY_OPERATOR(long);
    putchar('\n');
}

int main(void)
{
    chains(5);
    values(5);
    compound(5);
    return 0;
}
