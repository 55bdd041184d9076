/* Structs of many sizes, copied, passed and returned. A guard on each side of
 * the destination shows a copy that goes too far. */
#include <stdio.h>

void fill(char *bytes, int size)
{
    while (size--)
        bytes[size] = size % 100 + 1;
}

void report(const char *bytes, int size, int before, int after)
{
    long sum = 0;
    int i;

    for (i = 0; i < size; i++)
        sum += (long)bytes[i] * (i + 1);
    printf("%3d bytes: %c %ld %c\n", size, before, sum, after);
}

#define SIZE(n)                                                   \
    struct s##n { char bytes[n]; };                               \
    struct s##n change##n(int first, struct s##n s, int last)     \
    {                                                             \
        s.bytes[0] += first;                                      \
        s.bytes[n - 1] += last;                                   \
        return s;                                                 \
    }                                                             \
    void size##n(void)                                            \
    {                                                             \
        struct { char before; struct s##n s; char after; } to;    \
        struct s##n from;                                         \
        fill(from.bytes, n);                                      \
        to.before = '<', to.after = '>';                          \
        to.s = change##n(3, from, 5);                             \
        to.s.bytes[0] -= from.bytes[0];                           \
        report(to.s.bytes, n, to.before, to.after);               \
    }

SIZE(1) SIZE(2) SIZE(3) SIZE(4) SIZE(5) SIZE(6) SIZE(7) SIZE(8) SIZE(9)
SIZE(11) SIZE(12) SIZE(13) SIZE(15) SIZE(16) SIZE(17) SIZE(33) SIZE(301)

struct point { short x, y; };
struct box { struct point corner[2]; char name[3]; long area; };

struct point origin;

struct point point(int x, int y)
{
    struct point p;

    p.x = x;
    p.y = y;
    return p;
}

struct point add(struct point a, struct point b) { return point(a.x + b.x, a.y + b.y); }

struct box box(struct point a, struct point b)
{
    struct box r = {{{0}}, "ab"};

    r.corner[0] = a;
    r.corner[1] = b;
    r.area = (long)(b.x - a.x) * (b.y - a.y);
    return r;
}

/* The result must not be built in the variable that it is assigned to. */
struct box turned(const struct box *b)
{
    struct box r = *b;

    r.corner[0] = b->corner[1];
    r.corner[1] = b->corner[0];
    return r;
}

/* The argument is a copy, made before the function changes the original. */
int moved_origin(struct point p)
{
    origin.x += 100;
    return p.x;
}

struct point fibonacci(int n)
{
    struct point p;

    if (n == 0)
        return point(0, 1);
    p = fibonacci(n - 1);
    return point(p.y, p.x + p.y);
}

int main(void)
{
    struct point a, b, c, row[3], *p = row;
    struct box r;

    size1(), size2(), size3(), size4(), size5(), size6(), size7(), size8(), size9();
    size11(), size12(), size13(), size15(), size16(), size17(), size33(), size301();

    a = b = c = point(3, -4);
    b = add(add(a, point(10, 20)), add(b, c));
    printf("%d %d %d\n", a.x, b.x, b.y);
    r = box(a, point(303, 296));
    r = turned(&r);
    printf("%d %d %s %ld\n", r.corner[0].x, r.corner[1].y, r.name, r.area);
    printf("%d %ld\n", box(a, b).corner[1].y, box(origin, b).area + box(a, b).area);
    *p++ = a.x > 0 ? b : a;
    *p++ = (c.x++, c);
    *p = p[-2];
    *p = *p;
    printf("%d %d %d ", row[0].x, row[1].x, row[2].y);
    printf("%d %d\n", (a = row[1]).x, (c.y > 0 ? b : point(7, 8)).y);
    point(1, 2);
    printf("%d ", moved_origin(origin));
    printf("%d %d\n", origin.x, fibonacci(20).x);
    return 0;
}
