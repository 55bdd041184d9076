/* Compiled twice, once with OURS defined. Each half calls the other's functions. */
#include <stdarg.h>
#include <stdio.h>

#ifdef OURS
#define MINE(name) ours_##name
#define OTHER(name) theirs_##name
#else
#define MINE(name) theirs_##name
#define OTHER(name) ours_##name
#endif

struct odd { char c[3]; };
struct mixed { double d; int i; };
struct reversed { short s; float f, g; };
struct floats { float x, y, z; };
struct pair { long a, b; };
struct large { long v[11]; char last; };

#define FUNCTION(result, name, parameters, body) result OTHER(name) parameters; result MINE(name) parameters body

FUNCTION(struct odd, odd, (struct odd o), { o.c[2] += o.c[0]; return o; })
FUNCTION(struct mixed, mixed, (int n, struct mixed m), { m.d += n; m.i -= n; return m; })
FUNCTION(struct reversed, reversed, (struct reversed r, float f), { r.g += f; r.s++; return r; })
FUNCTION(struct floats, floats, (struct floats f), { f.z += f.x * f.y; return f; })
FUNCTION(struct large, large, (int a, struct large l, int b), { l.v[10] += a; l.last += b; return l; })
FUNCTION(signed char, narrow, (signed char c, unsigned short s), { return c - s; })

/* The pair finds one register left, so it goes in memory and the last int takes that. */
FUNCTION(long, crowded, (int a, int b, int c, int d, int e, struct pair p, int f, char g), {
    return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * p.a + 7 * p.b + 8 * f + 9 * g;
})
FUNCTION(double, nine, (double a, double b, double c, double d, double e, double f, double g, double h, float i), {
    return a + b + c + d + e + f + g + 10 * h + 100 * i;
})
FUNCTION(double, listed, (int n, va_list list), {
    double sum = 0;
    while (n--) {
        sum = 2 * sum + va_arg(list, int);
        sum += va_arg(list, double);
    }
    return sum + va_arg(list, struct mixed).d;
})
FUNCTION(double, variadic, (int n, ...), {
    va_list list;
    double sum;
    va_start(list, n);
    sum = OTHER(listed)(n, list);
    va_end(list);
    return sum;
})

/* The C library faults on this if the stack is not aligned. */
FUNCTION(int, aligned, (void), {
    char text[32];
    return sprintf(text, "%.1f", 2.5) == 3;
})

extern int checks, wrong;
#define CHECK(test) (checks++, (test) || (wrong++, printf("line %d\n", __LINE__)))

void MINE(check)(void)
{
    struct odd o = {{1, 2, 3}};
    struct mixed m = {1.5, 7};
    struct reversed r = {4, 0.5f, 0.25f};
    struct floats f = {2, 3, 4};
    struct pair p = {10, 100};
    struct large l = {{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}, 12};
    int one = 1;

    CHECK(OTHER(odd)(OTHER(odd)(o)).c[2] == 5);
    CHECK(OTHER(mixed)(2, m).d == 3.5 && OTHER(mixed)(2, m).i == 5);
    CHECK(OTHER(reversed)(r, 2).g == 2.25 && OTHER(reversed)(r, 2).s == 5);
    CHECK(OTHER(floats)(f).z == 10);
    CHECK(OTHER(large)(1, l, 2).v[10] == 12 && l.v[10] == 11);
    CHECK(OTHER(large)(OTHER(narrow)(5, 1), OTHER(large)(1, l, 2), 3).last == 17);
    CHECK(OTHER(narrow)(-3, 4) == -7);
    CHECK(OTHER(crowded)(1, 1, 1, 1, 1, p, 1, -1) == 774);
    CHECK(OTHER(crowded)(3 / one, one << one, 1, 1, one ? 1 : 0, p, OTHER(narrow)(2, 1), -1) == 778);
    CHECK(OTHER(nine)(1, 1, 1, 1, 1, 1, 1, 2, 3) == 327);
    CHECK(OTHER(variadic)(1, 1, 0.5, m) == 3);
    CHECK(OTHER(variadic)(9, 0, .5, 0, .5, 0, .5, 0, .5, 0, .5, 0, .5, 1, .5, 1, .5, 1, .5, m) == 264);
    CHECK(one + (one + (one + (one + (one + OTHER(aligned)())))) == 6);
}

#ifndef OURS
int checks, wrong;
void ours_check(void);

int main(void)
{
    theirs_check();
    ours_check();
    printf("%d wrong of %d\n", wrong, checks);
    return 0;
}
#endif
