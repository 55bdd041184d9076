#include <assert.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

struct bits { int s : 4; unsigned u : 4; _Bool b : 1; unsigned wide : 15; };
struct __attribute__((packed)) tight { char c; unsigned a : 3; long across : 30; };
struct pair { char c; long l; int a[2]; };

int total, calls;
struct bits cell;

static int grow(void) { total += 10; return 1; }
static struct bits *counted(void) { calls++; return &cell; }
static struct pair pair(long l) { struct pair p = {'p', l, {1, 2}}; return p; }

static void conversions(void)
{
    signed char c = -1;
    unsigned char u = 255;
    unsigned short s = 65535;
    unsigned big = UINT_MAX;
    _Bool b = 256;
    double nan = NAN;

    assert(c != u && c != 255 && u != -1 && u < 256 && c < 200 && !(c < 1u) && (unsigned char)c == u);
    assert((long)s == 65535L && (unsigned long)c == ULONG_MAX && (unsigned long)(unsigned)c == UINT_MAX);
    assert(big / 8 == UINT_MAX >> 3 && big % 8 == 7 && c / 2 == 0 && c % 2 == -1 && big + 1 == 0);
    assert(++u == 0 && u-- == 0 && u == 255 && (u += 2) == 1 && (c *= 2.6) == -2 && (c >>= 1) == -1);
    assert(b == 1 && b++ == 1 && b == 1 && --b == 0 && (b = 0.5) == 1 && (_Bool)&b);
    assert(sizeof(c + c) == sizeof(int) && sizeof(1 ? c : c) == sizeof(int) && sizeof(c < 1L) == sizeof(int));
    assert(sizeof 0xffff == sizeof(int) && sizeof 65536 == 4 && -1 < 32768 && '\377' == -1 && 'ab' == 0x6162);
    assert(u - 3 + 5 == 3 && u + 3 - 5 == -1 && 7 - u - 2 == 4 && div(7, -2).rem == 1);
#ifndef __vax__
    assert(!(nan < 1) && !(nan >= 1) && nan != nan && nan && isnan(nan) && isinf(HUGE_VAL));
#endif
}

static void fields(void)
{
    struct tight t = {0};

    assert((cell.s = 9) == -7 && (cell.u = 17) == 1 && (cell.b = 2) == 1 && cell.u - 2 < 0);
    assert(counted()->u-- == 1 && --counted()->u == 15 && (counted()->wide += 40000L) == 7232 && calls == 3);
    assert(cell.s == -7 && cell.b == 1);
    t.across = -123456789L;
    t.a = 5;
    assert(sizeof t == 6 && t.across++ == -123456789L && t.across == -123456788L && t.a == 5 && t.c == 0);
}

static int sparse(long n)
{
    switch (n) {
    case -70000L: return 1;
    case 1: case 2: case 3: case 5: n += 10;
    default: return n;
    case 900: case 901: case 902: case 903 ... 905: break;
    }
    return -1;
}

int main(void)
{
    struct pair p, q;
    int i, a[4] = {0}, *at = a;

    conversions();
    fields();
    total += grow();
    total -= grow();
    assert(total == 20);
    *at++ += 2;
    *at++ -= grow();
    assert(a[0] == 2 && a[1] == -1 && at - a == 2 && &p + 1 - &p == 1 && 1[a] == -1 && at[-2]++ == 2);
    p = q = (total++, pair(7));
    assert(pair(8).l == 8 && pair(1).a[1] == 2 && (total ? p : pair(2)).l == 7 && q.c == 'p');
    assert(sparse(-70000L) == 1 && sparse(5) == 15 && sparse(4) == 4 && sparse(904) == -1 && sparse(906) == 906);
    assert(1 + ({ int sum = 0; for (i = 0; i < 4; i++) sum += i; sum; }) == 7);
    return 0;
}
