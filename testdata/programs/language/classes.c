/* Structs of each class of the System V convention for amd64, which passes
 * each eight bytes in an integer register, a vector register or memory. A struct
 * goes to memory whole when the registers that it needs have run out. */
#include <stdio.h>
#include <stdlib.h>

struct f { float x; };
struct ff { float x, y; };
struct fff { float v[3]; };
struct d { double x; };
struct dd { double x, y; };
struct fi { float x; int n; };
struct ll { long m, n; };
struct ld { long n; double x; };
struct dl { double x; long n; };
struct ffc { struct ff inner; char c; };
struct cd { char c; double x; };
struct ddd { double x, y, z; };
union mixed { double x; long n; };

struct f f(struct f a) { a.x += 1; return a; }
struct ff ff(struct ff a) { a.x -= a.y; return a; }
struct fff fff(struct fff a) { a.v[2] += a.v[0] * a.v[1]; return a; }
struct d d(struct d a) { a.x *= 2; return a; }
struct dd dd(struct dd a) { struct dd r; r.x = a.y; r.y = a.x; return r; }
struct fi fi(struct fi a) { a.x *= a.n++; return a; }
struct ll ll(struct ll a) { a.m -= a.n; return a; }
struct ld ld(struct dl a) { struct ld r; r.n = a.n; r.x = a.x; return r; }
struct dl dl(struct ld a) { struct dl r; r.n = -a.n; r.x = -a.x; return r; }
struct ffc ffc(struct ffc a) { a.inner = ff(a.inner); a.c++; return a; }
struct cd cd(struct cd a) { a.x += a.c--; return a; }
struct ddd ddd(struct ddd a, int n) { a.z = a.x * n + a.y; return a; }
union mixed mixed(union mixed a) { a.x /= 4; return a; }

/* One integer register is left: s goes to memory, and last takes the register. */
void integers_run_out(int a, int b, int c, int d, int e, struct ll s, int last, struct ld t, double x)
{
    printf("%d %ld %ld %d %ld %g %g\n", a + b + c + d + e, s.m, s.n, last, t.n, t.x, x);
}

void vectors_run_out(struct dd a, struct dd b, struct dd c, float x, struct dd s, double last, struct dl t, int n)
{
    printf("%g %g %g %g %g %g %ld %d\n", a.x + b.y + c.x, x, s.x, s.y, last, t.x, t.n, n);
}

/* The address of the result takes the first integer register. */
struct ddd hidden(struct ll a, struct ll b, struct ll c, struct ddd m, char last)
{
    m.x += a.m + b.n;
    m.y += c.m * c.n;
    m.z += last;
    return m;
}

int main(void)
{
    struct f a = {1.5f};
    struct ff b = {8, 0.5f};
    struct fff c = {{2, 3, 4}};
    struct d e = {-1.25};
    struct dd g = {1, 2};
    struct fi h = {0.5f, 7};
    struct ll i = {100000L, 3};
    struct ld j = {-9, 0.75};
    struct ffc k = {{5, 2}, 'a'};
    struct cd l = {10, 0.5};
    struct ddd m = {1, 2, 3};
    union mixed n = {10};

    printf("%g %g %g %g\n", f(f(a)).x, ff(b).x, ff(b).y, d(d(e)).x);
    c = fff(fff(c));
    g = dd(g);
    h = fi(h);
    printf("%g %g %g, %g %g, %g %d\n", c.v[0], c.v[1], c.v[2], g.x, g.y, h.x, h.n);
    i = ll(ll(i));
    j = ld(dl(j));
    k = ffc(k);
    l = cd(l);
    printf("%ld %ld, %ld %g, %g %g %c, %d %g\n", i.m, i.n, j.n, j.x, k.inner.x, k.inner.y, k.c, l.c, l.x);
    printf("%g %g\n", ddd(ddd(m, 2), 5).z, mixed(n).x);
    integers_run_out(1, 2, 3, 4, 5, i, 6, j, 7.5);
    vectors_run_out(g, dd(g), g, 2.5f, dd(g), 3.5, dl(j), 4);
    m = hidden(i, i, ll(i), m, 9);
    printf("%.0f %.0f %.0f\n", m.x, m.y, m.z);

    /* These come from the C library, which another compiler may have built. */
    printf("%d %d %ld %ld\n", div(-17, 5).quot, div(-17, 5).rem, ldiv(1000003L, 10).quot, ldiv(1000003L, 10).rem);
    return 0;
}
