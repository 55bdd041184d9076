/* One object under two names. A value that was loaded before a store or a call
 * is stale after it, however unlike the two addresses look. */
#include <stdio.h>
#include <string.h>

struct node { int value; struct node *next; };

int global, v[6];
int *pointer = &global;

void bump(void) { global++; }
void redirect(void) { pointer = &v[5]; }

int store_between(int *p, int *q)
{
    int before = *p;

    *q = before + 1;
    return before * 100 + *p;
}

int last_store_wins(int *p, int *q)
{
    *p = 1;
    *q = 2;
    return *p;
}

void swap_by_xor(int *p, int *q)
{
    *p ^= *q;
    *q ^= *p;
    *p ^= *q;
}

void indexes(int i, int j)
{
    int first, second;

    v[i] = 5;
    first = v[i] + v[j];
    v[j] = 9;
    second = v[i] + v[j];
    v[i] = v[j] - v[i];
    printf("%d %d %d\n", first, second, v[j]);
}

void own_index(void)
{
    int i = 1, *p = &i;

    v[1] = 2, v[2] = 3, v[3] = 0;
    i = v[i];
    i = v[i];
    v[i] = i;
    *p = 4;
    v[i] = i + *p;
    printf("%d %d %d\n", i, v[3], v[4]);
}

void through_calls(void)
{
    int a, b, c;

    global = 1;
    a = global * 3;
    bump();
    b = global * 3;
    *pointer += 5;
    c = global * 3;
    redirect();
    *pointer = 77;
    printf("%d %d %d %d %d\n", a, b, c, global, v[5]);
}

/* A char may alias anything. */
long through_bytes(long *p, unsigned char *bytes)
{
    unsigned i;

    *p = 123456L;
    for (i = 0; i < sizeof *p; i++)
        bytes[i] = ~bytes[i];
    return *p;
}

/* The copy overlaps its source, so the pattern repeats. */
void smear(char *to, const char *from, int n)
{
    while (n--)
        *to++ = *from++;
}

void links(void)
{
    struct node a = {1}, b = {2}, *p = &a, **link = &p;

    a.next = &b;
    b.next = &a;
    p->next->next->value += 10;
    *link = p->next;
    p->value += 20;
    p->next = p;
    p = p->next->next;
    *p = *p->next;
    a = *a.next;
    printf("%d %d %d\n", a.value, p->value, a.next == &b);
}

double scale(double *x, const double *by)
{
    x[0] *= *by;
    x[1] *= *by;
    return x[0] + x[1];
}

int main(void)
{
    int a = 3, b = 4;
    long l;
    double x[2] = {2, 3};
    char text[] = "ab........";

    printf("%d ", store_between(&a, &b));
    printf("%d ", store_between(&a, &a));
    printf("%d ", last_store_wins(&a, &b));
    printf("%d\n", last_store_wins(&b, &b));
    swap_by_xor(&a, &b);
    swap_by_xor(&b, &b);
    printf("%d %d\n", a, b);
    indexes(0, 1);
    indexes(2, 2);
    own_index();
    through_calls();
    printf("%ld %g\n", through_bytes(&l, (unsigned char *)&l), scale(x, x));
    smear(text + 2, text, 6);
    memmove(text + 1, text, 8);
    puts(text);
    links();
    return 0;
}
