/* Prints the lines of the input that match each of a few regular expressions.
 * A pattern may have ^ $ . * and classes such as [a-z] or [^ ]. */
#include <stdio.h>

#define MAXLINE 80
#define MAXITEMS 16
#define PATTERNS 3

enum { END, LITERAL, ANY, CLASS, LINE_END };

struct item {
    char kind;
    char repeats;
    char literal;
    unsigned char set[16];
};

struct pattern {
    int anchored;
    int hits;
    struct item items[MAXITEMS];
};

char *sources[PATTERNS] = {"^[a-m][a-z]* .*,$", "r[0-9][0-9]*", "ju*mp[^ ]"};
struct pattern patterns[PATTERNS];

/* Reads a class from just after its '[', and returns where it ends. */
char *compile_class(char *p, unsigned char *set)
{
    int negated = *p == '^';
    int c, last, i;

    if (negated)
        p++;
    while (*p != ']') {
        c = last = *p++;
        if (*p == '-') {
            last = p[1];
            p += 2;
        }
        for (; c <= last; c++)
            set[c >> 3] |= 1 << (c & 7);
    }
    if (negated)
        for (i = 0; i < 16; i++)
            set[i] ^= 0xff;
    return p + 1;
}

void compile(char *p, struct pattern *pattern)
{
    struct item *item = pattern->items;
    int c;

    if (*p == '^') {
        pattern->anchored = 1;
        p++;
    }
    while ((c = *p++) != '\0') {
        switch (c) {
        case '*':
            item[-1].repeats = 1;
            continue;
        case '.':
            item->kind = ANY;
            break;
        case '$':
            item->kind = LINE_END;
            break;
        case '[':
            item->kind = CLASS;
            p = compile_class(p, item->set);
            break;
        default:
            item->kind = LITERAL;
            item->literal = c;
        }
        item++;
    }
}

int accepts(struct item *item, int c)
{
    if (item->kind == LITERAL)
        return c == item->literal;
    if (c == '\0')
        return 0;
    return item->kind == ANY || item->set[c >> 3] & 1 << (c & 7);
}

int match_here(struct item *item, char *text)
{
    char *start;

    for (; item->kind != END; item++) {
        if (item->kind == LINE_END)
            return *text == '\0';
        if (item->repeats) {
            for (start = text; accepts(item, *text); text++)
                ;
            while (!match_here(item + 1, text))
                if (text-- == start)
                    return 0;
            return 1;
        }
        if (!accepts(item, *text++))
            return 0;
    }
    return 1;
}

int match(struct pattern *pattern, char *text)
{
    do {
        if (match_here(pattern->items, text))
            return 1;
    } while (!pattern->anchored && *text++);
    return 0;
}

int read_line(char *line)
{
    char *p = line;
    int c;

    while ((c = getchar()) != EOF && c != '\n')
        if (p < line + MAXLINE - 1)
            *p++ = c;
    *p = '\0';
    return c != EOF || p > line;
}

int main(void)
{
    char line[MAXLINE];
    int i, number = 0;

    for (i = 0; i < PATTERNS; i++)
        compile(sources[i], &patterns[i]);
    while (read_line(line)) {
        number++;
        for (i = 0; i < PATTERNS; i++)
            if (match(&patterns[i], line)) {
                patterns[i].hits++;
                printf("%s:%d:%s\n", sources[i], number, line);
            }
    }
    for (i = 0; i < PATTERNS; i++)
        printf("%d lines match %s\n", patterns[i].hits, sources[i]);
    return 0;
}
