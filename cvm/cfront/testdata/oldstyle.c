#include <assert.h>
#include <stdarg.h>

typedef int T;
counter;
static hidden = 3;
float half(float);

twice(n) { return 2 * n; }
double mixed(c, f, p, s) short s; float f; char *p, c; { f += 0.5; return c + f + *p + s + sizeof f; }
float half(x) float x; { return x / 2; }
same(p) char *p; { char *none = twice(0); return p != none; }
int (*choose(n))() { return n ? twice : 0; }

struct mix { double d; long l; };
struct big { long a[5]; };

static double sum(int n, ...)
{
    va_list ap, copy;
    double total = 0;

    va_start(ap, n);
    va_copy(copy, ap);
    while (n--) {
        struct mix m;
        total += va_arg(ap, int);
        m = va_arg(ap, struct mix);
        total += m.d + m.l + va_arg(ap, struct big).a[4];
        total += va_arg(ap, double);
    }
    total += va_arg(copy, int);
    va_end(ap);
    va_end(copy);
    return total;
}

main()
{
    register i;
    struct mix m = {0.5, 2};
    struct big b = {{0, 0, 0, 0, 10}};
    char *text = malloc(4);

    assert(counter == 0 && hidden == 3 && twice(4) == 8 && (*choose(1))(5) == 10 && rem(7) == 3);
    assert(mixed(1, 2.0f, "\3", 4) == 14.5 && half(3) == 1.5 && sqrt(16) == 4 && same(text));
    assert(sum(4, 'a', m, b, 1.0f, 1, m, b, 1.0, 1, m, b, 1.0, 1, m, b, 1.0) == 2 * 'a' + 3 + 4 * 13.5);
    {
        extern counter;
        enum { ZERO, T };
        i = counter + T;
        {
            long counter = i, twice = 5;
            assert(counter + twice == 6);
        }
    }
    nothing();
}

rem(n) { return n % 4; }
nothing() { return; }
