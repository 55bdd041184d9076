/* Packs blocks into a 3 x 3 x 3 box by backtracking.
 *
 * The box lies in one array, with a wall of filled cells after each row and
 * each layer, so a block is a list of offsets and needs no bounds checks. */
#include <stdio.h>

#define EDGE 3
#define ROW (EDGE + 1)
#define LAYER (ROW * ROW)
#define CELLS (LAYER * (EDGE + 2))
#define KINDS 3
#define MAXSHAPES 8
#define WALL '#'

struct shape {
    int kind;
    int size;
    int offset[4];
};

struct shape shapes[MAXSHAPES];
int nshapes;
int stock[KINDS] = {4, 3, 1};
char box[CELLS];
int trials;

void define(int kind, int width, int depth, int height)
{
    struct shape *s = &shapes[nshapes++];
    int x, y, z;

    s->kind = kind;
    s->size = 0;
    for (z = 0; z < height; z++)
        for (y = 0; y < depth; y++)
            for (x = 0; x < width; x++)
                s->offset[s->size++] = x + ROW * y + LAYER * z;
}

int fits(struct shape *s, int at)
{
    int i;

    for (i = 0; i < s->size; i++)
        if (box[at + s->offset[i]])
            return 0;
    return 1;
}

void paint(struct shape *s, int at, int mark)
{
    int i;

    for (i = 0; i < s->size; i++)
        box[at + s->offset[i]] = mark;
}

/* Fills the box from the first empty cell at or after `at`. */
int solve(int at, int mark)
{
    int i;

    while (at < CELLS && box[at])
        at++;
    if (at == CELLS)
        return 1;
    trials++;
    for (i = 0; i < nshapes; i++) {
        struct shape *s = &shapes[i];

        if (stock[s->kind] == 0 || !fits(s, at))
            continue;
        paint(s, at, mark);
        stock[s->kind]--;
        if (solve(at + 1, mark + 1))
            return 1;
        stock[s->kind]++;
        paint(s, at, 0);
    }
    return 0;
}

void show(void)
{
    int x, y, z;

    for (y = 0; y < EDGE; y++)
        for (z = 0; z < EDGE; z++) {
            for (x = 0; x < EDGE; x++)
                putchar(box[x + ROW * y + LAYER * z]);
            putchar(z == EDGE - 1 ? '\n' : ' ');
        }
}

int main(void)
{
    int i;

    for (i = 0; i < CELLS; i++)
        if (i % ROW == EDGE || i / ROW % ROW == EDGE || i / LAYER >= EDGE)
            box[i] = WALL;
    define(0, 2, 2, 1);
    define(0, 2, 1, 2);
    define(0, 1, 2, 2);
    define(1, 3, 1, 1);
    define(1, 1, 3, 1);
    define(1, 1, 1, 3);
    define(2, 1, 1, 2);
    if (solve(0, 'a'))
        show();
    else
        printf("no solution\n");
    printf("%d trials\n", trials);
    return 0;
}
