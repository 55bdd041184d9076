/* Scopes, storage classes, typedefs, enumerations and qualifiers. */
#include <stdio.h>

typedef int Row[3], *Pointer;
typedef struct tree Tree;
struct forest;

struct tree {
    struct forest *home;
    int tree;
};

struct forest {
    Tree first;
    enum season { SPRING, SUMMER = 5, AUTUMN, WINTER = -1 } season;
};

extern int defined_later[];
static int hidden(void);
int n = 1;

int tickets(void)
{
    static int count;

    return ++count;
}

int other_tickets(void)
{
    static int count = 100;

    {
        static int count = 200;

        count += 2;
        if (count > 202)
            return count;
    }
    return count++;
}

void shadows(int depth)
{
    printf("%d", n);
    {
        long n = 2;

        printf(" %ld", n);
        {
            char n[2] = "3";

            printf(" %s", n);
            {
                extern int n;

                printf(" %d", n);
            }
        }
        {
            double depth = n + 0.5;

            printf(" %g", depth);
        }
        printf(" %ld", n);
    }
    printf(" %d\n", depth);
}

void names_for_types(void)
{
    Row rows[2] = {{1, 2, 3}, {4, 5, 6}}, *second = rows + 1;
    Pointer p = *second, q = p + 2;
    struct tree { char leaf[5]; } inner;

    {
        int Row = 7;
        enum { SPRING = 40, Pointer };

        printf("%d %d %d ", Row * *q, SPRING, Pointer);
    }
    printf("%d %d %d\n", (int)(sizeof(Row) / sizeof *p), (int)sizeof inner, SPRING);
}

int main(void)
{
    struct forest wood;
    const int limit = 3;
    volatile int ticks = 0;
    int *const fixed = &n;
    register unsigned short int spelled = 1;
    long unsigned backwards = 2;
    int hidden(void);

    wood.first.home = &wood;
    wood.first.tree = 9;
    wood.season = AUTUMN;
    printf("%d %d %d\n", wood.first.home->first.tree, wood.season, WINTER < SPRING);
    while (ticks++ < limit)
        printf("%d %d, ", tickets(), other_tickets());
    printf("%d\n", ticks);
    shadows(8);
    names_for_types();
    *fixed += spelled + backwards;
    printf("%d %d %d\n", n, defined_later[1], hidden());
    return 0;
}

int defined_later[] = {10, 11};

static int hidden(void)
{
    return sizeof defined_later / sizeof defined_later[0];
}
