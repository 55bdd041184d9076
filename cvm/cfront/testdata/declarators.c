#include <assert.h>
#include <stdarg.h>

#define UPDATE(place, op, by) place op##= by

static int row[3] = {4, 5, 6};
static int (*rows(int n))[3] { return n ? &row : 0; }
static int (*old_rows(a, b))[3] char b; { return rows(a + b); }
static int twice(int n) { return 2 * n; }
static int (*pick(void))(int) { return twice; }
static int (*(*picker(void))(void))(int) { return pick; }

static int element(int (*(*)(int))[3], int (*const (*)[1])(int));
static int element(int (*(*f)(int))[3], int (*const (*g)[1])(int)) { return (*g)[0]((*f(1))[2]); }
static int deep(int (*(*(*)(void))(void))(int));
static int deep(int (*(*(*f)(void))(void))(int)) { return f()()(21); }

static int through(int n, ...)
{
    va_list list;

    va_start(list, n);
    n = va_arg(list, int (*)(int))(n);
    switch (n) {
    case 2:
        UPDATE(n, +, (*va_arg(list, const int (*)[3]))[1]);
        UPDATE(n, <<, 1);
    default:
    }
    va_end(list);
    return n;
}

int main(void)
{
    static int (*const table[1])(int) = {twice};

    assert(element(rows, &table) == 12 && deep(picker) == 42 && through(1, twice, &row) == 14);
    assert((*old_rows(0, 1))[1] == 5);
    return 0;
}
