/* Compares two lines word by word, through their longest common subsequence. */
#include <stdio.h>

#define MAXWORDS 40

struct text {
    char buffer[240];
    char *word[MAXWORDS];
    int count;
};

static struct text old, new;

/* common[i][j] is the most words that old from i and new from j can share. */
static unsigned char common[MAXWORDS + 1][MAXWORDS + 1];

static void read_text(struct text *t)
{
    char *p;
    int inside = 0;

    if (fgets(t->buffer, sizeof t->buffer, stdin) == NULL)
        return;
    for (p = t->buffer; *p != '\0'; p++)
        if (*p == ' ' || *p == '\n') {
            *p = '\0';
            inside = 0;
        } else if (!inside && t->count < MAXWORDS) {
            t->word[t->count++] = p;
            inside = 1;
        }
}

static int same(const char *a, const char *b)
{
    while (*a && *a == *b) {
        a++;
        b++;
    }
    return *a == *b;
}

static void tabulate(void)
{
    int i, j;

    for (i = old.count - 1; i >= 0; i--)
        for (j = new.count - 1; j >= 0; j--)
            if (same(old.word[i], new.word[j]))
                common[i][j] = common[i + 1][j + 1] + 1;
            else if (common[i + 1][j] >= common[i][j + 1])
                common[i][j] = common[i + 1][j];
            else
                common[i][j] = common[i][j + 1];
}

/* Prints a word, on a new line if its mark differs from the last one. */
static void show(int mark, const char *word)
{
    static int current;

    if (mark != current)
        printf("%s%c", current ? "\n" : "", mark);
    current = mark;
    printf(" %s", word);
}

int main(void)
{
    int i = 0, j = 0;

    read_text(&old);
    read_text(&new);
    tabulate();
    while (i < old.count || j < new.count)
        if (i < old.count && j < new.count && same(old.word[i], new.word[j])) {
            show('=', old.word[i++]);
            j++;
        } else if (j == new.count || (i < old.count && common[i + 1][j] >= common[i][j + 1]))
            show('-', old.word[i++]);
        else
            show('+', new.word[j++]);
    printf("\n%d of %d words kept\n", common[0][0], old.count);
    return 0;
}
