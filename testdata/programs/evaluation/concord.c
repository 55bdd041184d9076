/* A concordance: the words of the input that occur more than once, in order,
 * with their lines. A hash table holds the words to leave out. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BUCKETS 31
#define MAXWORD 20

struct use {
    int line;
    struct use *next;
};

struct word {
    char *text;
    int count;
    struct use *first, *last;
    struct word *left, *right;
};

static const char *const common[] = {"a", "an", "and", "in", "is", "it", "of", "that", "the", "to"};
static const char *table[BUCKETS];
static int line = 1;

static int compare(const char *s, const char *t)
{
    for (; *s == *t; s++, t++)
        if (*s == '\0')
            return 0;
    return *s - *t;
}

/* The bucket that holds a word, or the empty one where it belongs. */
static const char **bucket(const char *text)
{
    const char *p;
    unsigned h = 0;

    for (p = text; *p; p++)
        h = (h * 33 + *p) % BUCKETS;
    while (table[h] && compare(table[h], text) != 0)
        h = (h + 1) % BUCKETS;
    return &table[h];
}

static void *allocate(size_t size)
{
    void *p = calloc(1, size);

    if (p == NULL)
        exit(1);
    return p;
}

static void record(struct word **link, const char *text)
{
    struct use *use = allocate(sizeof *use);
    struct word *w;
    int order;

    while ((w = *link) != NULL && (order = compare(text, w->text)) != 0)
        link = order < 0 ? &w->left : &w->right;
    if (w == NULL) {
        w = *link = allocate(sizeof *w);
        w->text = strcpy(allocate(strlen(text) + 1), text);
        w->first = use;
    } else
        w->last->next = use;
    use->line = line;
    w->last = use;
    w->count++;
}

/* Prints a tree and returns its height. */
static int print(const struct word *w)
{
    const struct use *use;
    int left, right;

    if (w == NULL)
        return 0;
    left = print(w->left);
    if (w->count > 1) {
        printf("%-12s", w->text);
        for (use = w->first; use; use = use->next)
            printf(" %d", use->line);
        putchar('\n');
    }
    right = print(w->right);
    return 1 + (left > right ? left : right);
}

int main(void)
{
    struct word *root = NULL;
    char text[MAXWORD];
    int c, length = 0;
    size_t i;

    for (i = 0; i < sizeof common / sizeof common[0]; i++)
        *bucket(common[i]) = common[i];
    while ((c = getchar()) != EOF) {
        if (c >= 'A' && c <= 'Z')
            c += 'a' - 'A';
        if (c >= 'a' && c <= 'z') {
            if (length < MAXWORD - 1)
                text[length++] = c;
        } else if (length > 0) {
            text[length] = '\0';
            if (*bucket(text) == NULL)
                record(&root, text);
            length = 0;
        }
        if (c == '\n')
            line++;
    }
    printf("height %d\n", print(root));
    return 0;
}
