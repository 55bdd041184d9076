/* Simulates write-back caches of one size and several associativities, on the
 * addresses that transposing a matrix touches. */
#include <stdio.h>
#include <string.h>

#define LINES 16
#define LINE_BITS 4
#define ORDER 10

struct line {
    unsigned long tag;
    unsigned used;
    unsigned valid : 1;
    unsigned dirty : 1;
};

struct cache {
    int ways, sets;
    unsigned clock;
    long hits, misses, write_backs;
    struct line lines[LINES];
};

static void reset(struct cache *c, int ways)
{
    memset(c, 0, sizeof *c);
    c->ways = ways;
    c->sets = LINES / ways;
}

/* The line of a set that has gone unused for longest. */
static struct line *victim(struct line *set, int ways)
{
    struct line *oldest = set;
    int i;

    for (i = 1; i < ways; i++)
        if (set[i].used < oldest->used)
            oldest = &set[i];
    return oldest;
}

static void touch(struct cache *c, unsigned long address, int writing)
{
    unsigned long block = address >> LINE_BITS;
    unsigned long tag = block / c->sets;
    struct line *set = &c->lines[(int)(block % c->sets) * c->ways];
    struct line *line;

    for (line = set; line < set + c->ways; line++)
        if (line->valid && line->tag == tag)
            break;
    if (line < set + c->ways)
        c->hits++;
    else {
        c->misses++;
        line = victim(set, c->ways);
        if (line->dirty)
            c->write_backs++;
        line->tag = tag;
        line->valid = 1;
        line->dirty = 0;
    }
    line->used = ++c->clock;
    if (writing)
        line->dirty = 1;
}

static void transpose(struct cache *c, unsigned long from, unsigned long to)
{
    int i, j;

    for (i = 0; i < ORDER; i++)
        for (j = 0; j < ORDER; j++) {
            touch(c, from + 4 * (i * ORDER + j), 0);
            touch(c, to + 4 * (j * ORDER + i), 1);
        }
}

int main(void)
{
    struct cache cache;
    int ways;

    printf("ways  hits misses write-backs\n");
    for (ways = 1; ways <= 4; ways <<= 1) {
        reset(&cache, ways);
        transpose(&cache, 0x10000L, 0x24000L);
        printf("%4d %5ld %6ld %11ld  %ld%%\n", ways, cache.hits, cache.misses, cache.write_backs,
               100 * cache.hits / (cache.hits + cache.misses));
    }
    return 0;
}
