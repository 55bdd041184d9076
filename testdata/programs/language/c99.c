// Everyday C99: mixed declarations, _Bool, designated initializers, compound
// literals, inline, flexible array members and stdint.h.
#include <inttypes.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

struct point { int x, y; };

struct style {
    const char *name;
    struct point at[3];
    union { long n; double x; } size;
    bool bold;
    unsigned level : 3, shade : 4;
};

struct list {
    int length;
    short items[];
};

enum { LOW, HIGH = 4, };

int sparse[] = {[HIGH] = 40, 50, [1] = 10, [LOW] = -1, [1] = 11};
struct style title = {.bold = true, .at[1].y = 7, {8, 9}, .size.x = 1.5, .shade = 9, .name = "title"};
int *primes = (int[]){2, 3, 5, 7};

static inline int dot(struct point a, struct point b) { return a.x * b.x + a.y * b.y; }

int sum(int n, const int v[restrict static 1])
{
    int total = 0;
    for (int i = 0; i < n; i++)
        total += v[i];
    return total;
}

void show(const struct style *s)
{
    printf("%s:", s->name ? s->name : __func__);
    for (int i = 0; i < 3; i++)
        printf(" %d,%d", s->at[i].x, s->at[i].y);
    printf(" %d %d %d\n", s->bold, s->level, s->shade);
}

bool is_set(long n) { return n; }

// Whatever is not zero becomes 1, even if its low bits are zero.
void booleans(int n, double x, void *p)
{
    bool a = n, b = x, c = p, d = false;
    printf("%d%d%d%d %d%d ", a, b, c, d, is_set(0x10000L), (bool)(n & 1));
    d++;
    d++;
    a += 2;
    b--;
    c ^= 1;
    printf("%d%d%d%d ", a, b, c, d);
    b--;
    d *= 0.5;
    printf("%d%d %d\n", b, d, a + d + true);
}

void literals(int n)
{
    printf("%d %d\n", dot((struct point){n, 2}, (struct point){.y = 5, .x = 1}), sum(3, (int[]){n, n * n, 1}));
    for (int i = 0; i < 2; i++) {
        struct point *p = &(struct point){.x = i};
        p->y += 10;
        printf("%d,%d ", p->x, p->y);
    }
    struct point p = {1, 2};
    p = (struct point){p.y, p.x};
    printf("%d,%d %d %s\n", p.x, p.y, ++(int){n}, (char[8]){"text"} + 1);
    show(&(struct style){.at = {[2] = p}, .level = n});
}

int main(void)
{
    printf("%d %d %d\n", (int)(sizeof sparse / sizeof *sparse), sum(6, sparse), primes[3]);
    show(&title);
    struct style local = {"local", .at[0] = {.y = sparse[1]}, .size = {.n = 70000}, true, 5};
    show(&local);
    printf("%g %ld\n", title.size.x, local.size.n);
    booleans(256, 0.25, &local);
    literals(3);

    struct list *list = malloc(sizeof *list + 4 * sizeof list->items[0]);
    for (list->length = 0; list->length < 4; list->length++)
        list->items[list->length] = -list->length;
    printf("%d\n", list->items[3]);
    free(list);

    uint8_t byte = UINT8_MAX;
    int_least16_t least = INT16_MIN;
    uint32_t word = UINT32_C(1) << 31;
    printf("%d %d %" PRIu32 " %" PRId32 " %zu\n", ++byte, least, word, INT32_MAX, sizeof(int32_t));
} // main returns 0 at its end
