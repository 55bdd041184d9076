/* Operands with side effects, each of which must happen exactly once, even when
 * the value is thrown away or the operand is both read and written. */
#include <stdio.h>

int v[8], calls;
struct counter { char small; long large; unsigned bits : 3; } counters[3];

int *next(void) { return &v[calls++]; }

void show(const int *p)
{
    int i;

    for (i = 0; i < 8; i++)
        printf("%d ", v[i]);
    printf("at %d after %d\n", (int)(p - v), calls);
}

void once(void)
{
    int *p = v, i = 4;

    *p++ = 1;
    *p++ += 2;
    *++p -= 3;
    (*p--)++;
    ++*p++;
    v[i++] |= 5;
    v[++i]--;
    v[i--] *= 7;
    show(p);
    *next() += 10;
    (*next())++;
    --*next();
    *next() *= 2;
    show(v + i);
}

void unused(void)
{
    int *p = v, i = 0;

    (void)*p++;
    (void)v[i++];
    (void)(*p++ * 0);
    (void)(0 & *next());
    i += (p++, 0);
    i += 0 * *p++;
    (void)sizeof(*p++ + *next());
    (void)(i++ > 0 && p++);
    (void)(i++ < 0 && p++);
    show(p);
    printf("%d\n", i);
}

void before_and_after(void)
{
    signed char c = 127;
    unsigned char u = 0;
    unsigned short w = 0xffffu;
    long l = 0xffffL;
    double d = 0.5;
    struct counter *k = counters;
    int old;

    printf("%d %d %ld %ld %g\n", c++, u--, (long)w++, l++, d--);
    printf("%d %d %ld %ld %g\n", c, u, (long)w, l, d);
    printf("%d %d %ld %ld %g\n", --c, ++u, (long)--w, --l, ++d);
    k++->small++;
    k->large--;
    old = k++->bits--;
    ++k->bits;
    old += (--k)->bits++;
    printf("%d %d %ld %d %d\n", old, counters[0].small, k->large, k->bits, k[1].bits);
}

/* The idioms for which machines have autoincrement. */
void idioms(void)
{
    char text[8], *to = text;
    const char *from = "abcdef";
    short stack[4], *sp = stack + 4;
    long wide[3] = {1, 2, 3}, *w = wide;
    int n = 3, top;

    while ((*to++ = *from++) != '\0')
        ;
    while (n--)
        *--sp = *w++ * 100;
    top = *sp++;
    *sp += top;
    top = *sp++;
    top -= *sp;
    for (from = text, to -= 2; from < to; from++)
        if (*to-- > 'd')
            n += *from;
    printf("%s %d %d %d\n", text, top, n, (int)(w - wide));
}

/* && || ?: and the comma finish their left side first. */
void sequence_points(void)
{
    int i = 0, r;

    r = i++ ? 100 : i++ ? i : 200;
    r += (i++, i++, i) * 10;
    r += i-- && i-- && i == 3;
    r += (i -= 3) || i++ || i;
    printf("%d %d\n", r, i);
}

int main(void)
{
    once();
    unused();
    before_and_after();
    idioms();
    sequence_points();
    return 0;
}
