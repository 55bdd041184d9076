/* Expressions that need more registers than any machine has, so that the
 * E-stack spills: in each type, and across calls, branches and assignments. */
#include <stdio.h>

int v[8] = {3, 1, 4, 7, 5, 0, 2, 6};
long l[4] = {100000L, -70001L, 65536L, 9};
double d[4] = {0.5, -1.25, 3, 8};
float f[4] = {2, 0.25f, -4, 1.5f};
char c[4] = {-5, 100, 7, -128};

struct pair { long a, b; };

int same(int n) { return n; }
double same_double(double x) { return x; }
struct pair pair(long a, long b) { struct pair p; p.a = a; p.b = b; return p; }

/* Each left operand is computed, and waits for everything to its right. */
#define FOUR(a, rest) (a[0] + a[1] - (a[1] * 2 + (a[2] - a[3] - (-a[3] + (rest)))))
#define TWENTY(a, rest) FOUR(a, FOUR(a, FOUR(a, FOUR(a, FOUR(a, rest)))))
#define MIXED(rest) FOUR(v, FOUR(d, FOUR(l, FOUR(f, FOUR(c, rest)))))

/* A full tree, with 32 leaves. */
#define TREE1(i) (v[(i) % 8] - v[(i) / 2 % 8])
#define TREE2(i) (TREE1(i) * TREE1(i + 1))
#define TREE3(i) (TREE2(i) ^ TREE2(i + 2))
#define TREE4(i) (TREE3(i) - TREE3(i + 4))
#define TREE5(i) (TREE4(i) + TREE4(i + 8))

void each_type(void)
{
    printf("%d\n", TWENTY(v, 1));
    printf("%ld\n", TWENTY(l, 1));
    printf("%g\n", TWENTY(d, 1));
    printf("%g\n", TWENTY(f, 1));
    printf("%.2f\n", MIXED(1));
    printf("%d\n", TREE5(1));
}

/* Division and shifts want particular registers on some machines. */
void fixed_registers(int n, unsigned u)
{
    printf("%d\n", TWENTY(v, 1000 / (n + 1) % (v[3] << (n & 3)) + (int)(u / 3 >> n % 4)));
    printf("%d\n", 30000 / (v[2] + 9000 % (v[4] + 800 / (v[0] + (70 >> (v[1] << (9 % (v[3] / (n - 2)) & 1)))))));
    printf("%ld\n", FOUR(l, FOUR(l, l[0] / (l[3] + l[1] % (l[2] >> (n * l[3] / 9))))));
}

void across_calls_and_branches(int n)
{
    int x = 0, y = 0;

    printf("%d\n", TWENTY(v, same(FOUR(v, same(n)))));
    printf("%.2f\n", MIXED(same_double(FOUR(d, same(n)))));
    printf("%d\n", TWENTY(v, n > 2 ? FOUR(v, same(n)) : n && v[5]));
    printf("%g\n", FOUR(d, FOUR(d, FOUR(f, n < 2 || d[0] > n ? d[1] : same(n)))));
    printf("%ld\n", FOUR(l, FOUR(v, FOUR(l, pair(n, FOUR(l, 2)).b))));
    printf("%d ", TWENTY(v, (x = n + 1) * (y += 2)));
    printf("%d %d\n", x, y);
}

int main(void)
{
    each_type();
    fixed_registers(5, 50000u);
    across_calls_and_branches(1);
    across_calls_and_branches(3);
    printf("%d\n", v[v[v[v[v[v[v[v[v[v[v[v[v[v[v[v[v[0]]]]]]]]]]]]]]]]]);
    return 0;
}
