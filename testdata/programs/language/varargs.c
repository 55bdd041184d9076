/* Variable arguments of every type, in greater numbers than fit in registers. */
#include <stdarg.h>
#include <stdio.h>

struct small { char a, b, c; };
struct mixed { long n; double x; };
struct large { long v[5]; };

long sum(int count, ...)
{
    va_list args;
    long total = 0;

    va_start(args, count);
    while (count--)
        total = total * 2 + va_arg(args, int);
    va_end(args);
    return total;
}

void show_list(const char *kinds, va_list args)
{
    struct small s;
    struct mixed m;

    for (; *kinds; kinds++)
        switch (*kinds) {
        case 'i': printf("%d ", va_arg(args, int)); break;
        case 'u': printf("%u ", va_arg(args, unsigned)); break;
        case 'l': printf("%ld ", va_arg(args, long)); break;
        case 'd': printf("%g ", va_arg(args, double)); break;
        case 's': printf("%s ", va_arg(args, char *)); break;
        case 'L': printf("%ld ", va_arg(args, struct large).v[4]); break;
        case 'S':
            s = va_arg(args, struct small);
            printf("%c%c%c ", s.a, s.b, s.c);
            break;
        case 'M':
            m = va_arg(args, struct mixed);
            printf("%ld/%g ", m.n, m.x);
        }
    putchar('\n');
}

void show(const char *kinds, ...)
{
    va_list args;

    va_start(args, kinds);
    show_list(kinds, args);
    va_end(args);
}

double next_double(va_list *args) { return va_arg(*args, double); }

/* The named arguments use up registers of both kinds, and the list is read
 * three times: as it is, from a copy, and after starting again. */
struct large thrice(double x, long a, int b, int c, int d, int e, int f, float y, int last, ...)
{
    struct large r = {{0}};
    va_list args, copy;

    va_start(args, last);
    r.v[0] = va_arg(args, int) + a + b + c + d + e + f + last;
    va_copy(copy, args);
    r.v[1] = next_double(&args) * x;
    r.v[2] = va_arg(args, long);
    r.v[3] = va_arg(copy, double) * y;
    va_end(copy);
    va_end(args);
    va_start(args, last);
    r.v[4] = va_arg(args, int);
    va_end(args);
    return r;
}

/* The library reads a list that this compiler made. */
void message(const char *format, ...)
{
    char text[100];
    va_list args;

    va_start(args, format);
    vprintf(format, args);
    va_end(args);
    va_start(args, format);
    printf("%d\n", vsprintf(text, format, args));
    va_end(args);
}

int main(void)
{
    struct small s = {'a', 'b', 'c'};
    struct mixed m = {-5, 2.5};
    struct large l = {{1, 2, 3, 4, 500000L}};
    char c = -3;
    unsigned char u = 250;
    short h = -300;
    float f = 0.25f;

    printf("%ld %ld %ld\n", sum(0), sum(1, 5), sum(12, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12));
    printf("%ld\n", sum(3, (int)sum(2, 1, 1), c, (int)sum(1, h)));
    show("iiidusl", c, u, h, f, 40000u, "text", -100000L);
    show("dddddddddddd", 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12.);
    show("idldidldidldidldidld", 1, .5, 2L, 1.5, 3, 2.5, 4L, 3.5, 5, 4.5, 6L, 5.5, 7, 6.5, 8L, 7.5, 9, 8.5, 10L, 9.5);
    show("SiMLSMMMdi", s, 1, m, l, s, m, m, m, 0.5, 2);
    l = thrice(2, 1, 2, 3, 4, 5, 6, 4, 7, 100, 12.5, 99999L);
    printf("%ld %ld %ld %ld %ld\n", l.v[0], l.v[1], l.v[2], l.v[3], l.v[4]);
    message("%s %d %.2f %ld %c %d %d %d %g: ", "list", 1, 2.5, 300000L, '4', 5, 6, 7, f);
    return 0;
}
