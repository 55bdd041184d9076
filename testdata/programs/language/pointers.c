/* Pointer arithmetic and indexing, with every size of element and type of index. */
#include <stddef.h>
#include <stdio.h>

struct odd { char name[7]; };
struct record { char tag; long key; short scores[3]; struct record *next; };

char bytes[300];
short shorts[8] = {0, -1, 2, -3, 4, -5, 6, -7};
long longs[8] = {0, 100000, 200000, 300000, 400000, 500000, 600000, 700000};
double doubles[4] = {0.5, 1.5, 2.5, 3.5};
struct odd odds[4] = {{"zero"}, {"one"}, {"two"}, {"three"}};
int cube[2][3][4];

void index_types(signed char c, unsigned char u, short s, unsigned n, long l)
{
    char *b = bytes + 100;
    short *h = shorts + 4;
    long *w = longs + 4;

    printf("%d %d %d %d %d\n", b[c], bytes[u], b[s], b[n], b[l]);
    printf("%d %d %d %d\n", h[c], h[s], *(h - n), l[h]);
    printf("%ld %ld %ld %ld\n", w[c], *(s + w), *(w - l), (w + 3)[-(int)n]);
    printf("%g %s %s\n", doubles[n], odds[n].name, (odds + 3 + c)->name);
    w -= n;
    w += c;
    h -= l;
    printf("%ld %d\n", *w, *h);
}

/* An index that is scaled for one size, in an access of another. */
void mixed_sizes(int i)
{
    printf("%d %d ", bytes[i * 4], bytes[i * 2 + 1]);
    printf("%d %ld ", shorts[i * 2], *(long *)((char *)longs + i * sizeof(long)));
    printf("%c %d\n", odds[i].name[i], *((char *)odds + 7 * i));
}

int sum_plane(int (*plane)[4], int rows)
{
    int (*row)[4], *p, sum = 0;

    for (row = plane; row < plane + rows; row++)
        for (p = *row; p != *row + 4; p++)
            sum += *p;
    return sum;
}

void walk(void)
{
    short *h = shorts;
    long *w = longs + 8;
    double *d = doubles;
    struct odd *o = odds;
    long sum = 0;

    while (h < shorts + 8)
        sum += *h++ * *--w;
    *d++ += 1;
    *++d -= 1;
    printf("%ld %g %g %s ", sum, doubles[0], *d, (++o)->name);
    printf("%s ", o++->name + 1);
    printf("%d %d %d %d\n", (int)(o - odds), (int)(odds - o), (int)(shorts - h), (int)(d - doubles));
}

void chains(void)
{
    struct record r[3], *p = r, **pp = &p, ***ppp = &pp;
    int i;

    for (i = 0; i < 3; i++) {
        r[i].tag = 'a' + i;
        r[i].key = i * 70000L;
        r[i].scores[i] = i + 1;
        r[i].next = &r[(i + 1) % 3];
    }
    printf("%c %ld %d ", p->next->next->tag, (**ppp)->next->key, (*pp)->next->scores[p->scores[0]]);
    (**ppp)++;
    *pp = (*pp)->next;
    printf("%c ", p->tag);
    p = (struct record *)((char *)&r[1].scores - offsetof(struct record, scores));
    printf("%c %d\n", p->tag, &*p == &p[0]);
}

int main(void)
{
    int i, j, k;
    void *any = cube;

    for (i = 0; i < 300; i++)
        bytes[i] = i % 127;
    for (i = 0; i < 2; i++)
        for (j = 0; j < 3; j++)
            for (k = 0; k < 4; k++)
                cube[i][j][k] = 100 * i + 10 * j + k;
    index_types(-1, 200, -3, 2, -2);
    mixed_sizes(1);
    mixed_sizes(3);
    printf("%d %d %d %d\n", sum_plane(cube[1], 3), ***cube, *(*(cube[1] + 2) + 3), ((int *)any)[3]);
    printf("%d %d %d\n", (int)(sizeof cube / sizeof **cube), (int)(&cube[1][2] - &cube[1][0]), 2["abc"]);
    walk();
    chains();
    return 0;
}
