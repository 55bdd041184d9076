/* Pointers to functions: in tables and structs, as arguments and results, and
 * to and from the library. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef int Binary(int, int);

static Binary add, subtract;
static int add(int a, int b) { return a + b; }
static int subtract(int a, int b) { return a - b; }
int multiply(int a, int b) { return a * b; }

Binary *const table[] = {add, &subtract, multiply};

Binary *choose(int symbol) { return symbol == '+' ? add : symbol == '-' ? subtract : NULL; }
int (*(*chooser(void))(int))(int, int) { return choose; }

int fold(Binary f, int start, const int *v, int n)
{
    return n == 0 ? start : fold(f, f(start, *v), v + 1, n - 1);
}

/* A state is a function that returns the next state. */
struct state {
    struct state (*run)(int c);
};

struct state in_word(int c);

struct state in_space(int c)
{
    struct state next = {in_space};

    if (c != ' ') {
        putchar(c - 'a' + 'A');
        next.run = in_word;
    }
    return next;
}

struct state in_word(int c)
{
    struct state next;

    putchar(c);
    next.run = c == ' ' ? in_space : in_word;
    return next;
}

double halve(double x) { return x / 2; }
long widen(char c) { return c * 1000L; }

struct {
    double (*real)(double);
    long (*whole)(char);
    size_t (*length)(const char *);
    int (*print)(const char *, ...);
} methods = {halve, widen, strlen, printf}, *object = &methods;

int descending(const void *a, const void *b) { return *(const int *)b - *(const int *)a; }

/* The library calls this, and this calls the library. */
int by_text(const void *a, const void *b) { return strcmp(*(char *const *)a, *(char *const *)b); }

int main(void)
{
    int v[] = {3, 9, -4, 7, 1}, key = 7, i = 0;
    char *words[] = {"pear", "fig", "quince", "apple"};
    const char *s;
    Binary *f = add, *const *p = table;
    void (*generic)(void) = (void (*)(void))multiply;
    int (*compare)(const char *, const char *) = strcmp;
    struct state state = {in_space};

    printf("%d %d %d %d\n", f(1, 2), (*f)(3, 4), (***f)(5, 6), (&add)(7, 8));
    printf("%d ", (*p++)(10, 3));
    printf("%d ", (*p)(10, 3));
    printf("%d ", table[++i + 1](10, 3));
    printf("%d\n", table[table[1](3, 1)](table[0](1, 2), p[0](9, 5)));
    printf("%d %d %d\n", choose('-')(1, 5), chooser()('+')(2, 2), (i ? subtract : add)(6, 1));
    printf("%d %d %d\n", choose('?') == NULL, f == table[0], f != *p);
    printf("%d %d\n", fold(multiply, 1, v, 5), ((Binary *)generic)(6, 7));
    for (s = "one  small step\n"; *s; s++)
        state = state.run(*s);
    object->print("%g %ld %d %d\n", object->real(5), methods.whole(70), (int)object->length("four"), compare("a", "b") < 0);
    qsort(v, 5, sizeof *v, descending);
    qsort(words, 4, sizeof *words, by_text);
    printf("%d %d %s %s ", v[0], v[4], words[0], words[3]);
    printf("%d\n", (int)((int *)bsearch(&key, v, 5, sizeof *v, descending) - v));
    return 0;
}
