/* C before prototypes: old-style definitions, implicit int, and the default
 * promotions, which widen an argument that the function then narrows again. */
#include <stdio.h>

double half();
long scale();
char *skip();
static total;
counter = 3;

struct pair {
    short first;
    long second;
};

slen(s)
char *s;
{
    register i = 0;

    while (*s++)
        i++;
    return i;
}

/* b has no declaration, and the others are declared out of order. */
weigh(a, b, c)
int c;
register a;
{
    return a * 100 + b * 10 + c;
}

narrow(c, u, s, w)
char c;
unsigned char u;
short s;
unsigned short w;
{
    char *p = &c;
    short *q = &s;

    printf("narrow %d %d %d %u\n", *p, u, *q, (unsigned)w);
    c++;
    u++;
    return c + u;
}

double mix(f, n, d, g)
float f, g;
double d;
{
    float *p = &f;

    *p += g;
    return f * n + d;
}

float third(x)
float x;
{
    return x / 4;
}

char initial(names, i)
char *names[];
{
    return names[i][0];
}

struct pair swapped(p)
struct pair p;
{
    auto t = p.first;

    p.first = p.second;
    p.second = t;
    return p;
}

apply(f, x)
int f();
{
    return (*f)(x, x + 1, x + 2);
}

/* No value is returned, and none is used. */
add(n)
{
    if (n < 0)
        return;
    total += n;
}

main(argc, argv)
char **argv;
{
    static char *names[] = {"Dennis", "Brian"};
    struct pair p;
    char c = 'x';
    float f = 1.5;
    extern counter;

    printf("%d %d\n", slen("peephole"), weigh(1, 2, 3));
    printf("%d\n", narrow(300, 511, -2, 40000u));
    printf("%d\n", narrow(c, c, c, c));
    printf("%g %g %g\n", mix(f, 3, 0.25, 2.0), third(f), half(f));
    printf("%c %s %ld\n", initial(names, 1), skip(names[0], 3), scale(70000L, c));
    p.first = 5;
    p.second = -6;
    p = swapped(p);
    printf("%d %ld %d\n", p.first, p.second, apply(weigh, 4));
    while (counter--)
        add(counter - 1);
    printf("%d %d\n", total, undeclared(20));
    printf("%d %d\n", argc, argv[argc] == 0);
    return 0;
}

double half(x)
double x;
{
    return x / 2;
}

long scale(n, by)
long n;
{
    return n * by;
}

char *skip(s, n)
char s[];
{
    return s + n;
}

undeclared(n)
{
    return n + 1;
}
