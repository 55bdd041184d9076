#include <assert.h>
#include <stddef.h>
#include <string.h>

struct point { int x, y; };
struct shape { char name[6]; struct point corner[2]; union { long l; char c[4]; } u; int *p; };
struct flags { unsigned a : 3; int b : 5; unsigned : 0; unsigned c : 9; char d; };
struct tail { int n; char rest[]; };

int table[5] = {1, 2, 3}, open[] = {[4] = 9, [1] = 7, 8}, scalar = {4};
struct shape elided[] = {"one", 1, 2, 3, 4, 5, &table[1], {"two", {{6}, 7}}};
struct shape named = {.corner[1].y = 3, 44, .name = "hello", .name[1] = 'a', .u.c = {1, 2}};
struct flags bits = {9, -3, 300, 'x'}, later = {.c = 1, .a = 2, .c = 256};
struct tail flexible = {2, "ab"};
char exact[3] = "abc", braced[] = {"hi"}, rows[][3] = {"a", "bc"};
char *inside = "hello" + 2, *member = (char *)&named.corner[1];
int range[6] = {[1 ... 4] = 2, [2] = 0}, again[2][2] = {{1, 2}, [0] = {3}};
struct point *literal = &(struct point){5, 6};
size_t where = offsetof(struct shape, corner[1].y);
int distance = &table[4] - &table[1];
int tentative[], tentative[];
wchar_t wide[] = L"a\x100";

static int next(void) { static int n = 10; return n++; }

static void automatic(int n)
{
    struct point p = {n}, copies[] = {p, 1, 2, p};
    struct flags f = {.b = n, .d = 1};
    struct shape s = {.p = &n, .name = "ab", .name[3] = n};
    char text[8] = "xy";
    int many[9] = {1, 2, 3, n, 5, 6};

    assert(p.x == n && p.y == 0 && sizeof copies == 3 * sizeof p && copies[1].y == 2 && copies[2].x == n);
    assert(f.a == 0 && f.b == n && f.c == 0 && f.d == 1);
    assert(*s.p == n && s.name[1] == 'b' && s.name[2] == 0 && s.name[3] == n && s.u.l == 0);
    assert(memcmp(text, "xy\0\0\0\0\0", 8) == 0 && many[3] == n && many[5] == 6 && many[8] == 0);
    assert(((int[]){n, n + 1})[1] == n + 1);
    memset(text, 1, sizeof text);
    many[8] = p.y = f.c = 1;
}

int main(void)
{
    assert(table[2] == 3 && table[4] == 0 && sizeof open == 5 * sizeof(int) && open[2] == 8 && scalar == 4);
    assert(sizeof elided == 2 * sizeof named && elided[0].corner[1].y == 4 && elided[0].u.l == 5 && *elided[0].p == 2);
    assert(elided[1].corner[0].y == 0 && elided[1].corner[1].x == 7);
    assert(strcmp(named.name, "hallo") == 0 && named.corner[1].y == 3 && named.u.c[1] == 2 && named.u.c[3] == 0);
    assert(bits.a == 1 && bits.b == -3 && bits.c == 300 && bits.d == 'x' && later.a == 2 && later.c == 256);
    assert(strcmp(flexible.rest, "ab") == 0 && exact[2] == 'c' && sizeof braced == 3 && sizeof rows == 6);
    assert(*inside == 'l' && member + sizeof(int) == (char *)&named + where && distance == 3);
    assert(range[1] == 2 && range[2] == 0 && range[4] == 2 && range[5] == 0 && again[0][0] == 3 && again[0][1] == 0);
    assert(literal->y == 6 && tentative[0] == 0 && wide[1] == 256 && sizeof wide == 3 * sizeof(wchar_t));
    assert(next() == 10 && next() == 11);
    automatic(3);
    automatic(4);
    return 0;
}
