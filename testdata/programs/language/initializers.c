/* Initializers, static and automatic: nested, partial, without their inner
 * braces, and made of addresses. */
#include <stdio.h>

struct point { short x, y; };
struct shape { char name[6]; struct point corner[2]; double scale; long *link; };
enum { THREE = 3, FOUR, BIG = FOUR * 100 };

long longs[5] = {1, -2, 70000L * 3};
int grid[3][3] = {{1}, {2, 3}, {4, 5, 6}};
int flat[][2] = {1, 2, 3, 4, 5};
char exact[3] = "abc", roomy[6] = "ab", sized[] = "four", braced[] = {"xy"};
char rows[][4] = {"one", "two", {'3'}};
unsigned char narrowed[] = {255, (unsigned char)-2, 'a' + 1, (int)3.9};
double reals[] = {1, 1 / 2, 1 / 2.0, -BIG, (float)0.5 * THREE};
int computed[FOUR] = {sizeof sized, BIG >> 2, THREE > 2 ? -1 : 1, !0 + (5 && 0) + ~0 % 7};
int scalar = {42};
int zero, tentative, tentative = 9;

struct shape shapes[] = {
    {"full", {{1, 2}, {3, 4}}, 1.5, &longs[2]},
    {"part", {{5}}},
    "bare", 6, 7, 8, 9, 2, longs + 1,
};

char *inside = sized + 2, *literal = "literal" + 3, *names[] = {"a", rows[1], 0};
short *member = &shapes[2].corner[1].y;
int *end = &grid[2][3], (*row)[3] = grid + 1;
struct ring { struct ring *next; int n; } ring[2] = {{ring + 1, 1}, {&ring[0], 2}};
union { long n; char c; } first = {-3};

void show(const struct shape *s)
{
    printf("%s %d %d %d %d %g %ld\n", s->name, s->corner[0].x, s->corner[0].y, s->corner[1].x, s->corner[1].y,
           s->scale, s->link ? *s->link : 0);
}

void show_ints(const int *v, int n)
{
    while (n--)
        printf("%d%c", *v++, n ? ' ' : '\n');
}

/* Leaves rubbish where the next function will have its variables. */
void soil(void)
{
    volatile char rubbish[400];
    int i;

    for (i = 0; i < 400; i++)
        rubbish[i] = 0x55;
}

void automatic(int n)
{
    int v[7] = {n, n * 2}, w = v[1] + 1, *p = &w;
    char text[9] = "hi", tight[2] = "no";
    struct point at = {n, *p}, copy = at;
    struct shape s[2] = {{"auto", {at, {w}}}, {{'z'}, 1, 2, 3}};
    long many[40] = {0};
    static int calls = 10, *own = &calls;
    int i;

    show_ints(v, 7);
    show(&s[0]);
    show(&s[1]);
    for (i = 0; i < 40; i++)
        w += many[i] != 0;
    printf("%s %d %c%c %d %d %d\n", text, text[8], tight[0], tight[1], copy.y, w, ++*own);
    for (i = 0; i < 2; i++) {
        int fresh[3] = {i};

        show_ints(fresh, 3);
        fresh[2] = 99;
    }
}

int main(void)
{
    int i;

    printf("%ld %ld %ld %ld\n", longs[1], longs[2], longs[4], first.n);
    for (i = 0; i < 3; i++) {
        show_ints(grid[i], 3);
        show_ints(flat[i], 2);
        show(&shapes[i]);
    }
    show_ints(computed, FOUR);
    printf("%.3s %s %d %s %s %s\n", exact, roomy, roomy[5], sized, braced, rows[2]);
    printf("%d %d %d %d\n", narrowed[0], narrowed[1], narrowed[2], narrowed[3]);
    printf("%g %g %g %g %g\n", reals[0], reals[1], reals[2], reals[3], reals[4]);
    printf("%d %d %d %d\n", scalar, zero, tentative, (int)(sizeof flat / sizeof *flat));
    printf("%s %s %s %d\n", inside, literal, names[1], names[2] == NULL);
    printf("%d %d %d %d\n", *member, end[-1], (*row)[1], ring->next->next->n);
    for (i = 1; i < 3; i++) {
        soil();
        automatic(i);
    }
    return 0;
}
