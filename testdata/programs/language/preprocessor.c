/* Macros and conditional compilation. */
#include <assert.h>
#include <limits.h>
#include <stdio.h>

#define QUOTE(x) #x
#define EXPANDED(x) QUOTE(x)
#define JOIN(a, b) a##b
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define APPLY(f, x) f(x, 10)
#define NOTHING
#define VERSION 3
#define SAY(format, ...) printf(format "\n", __VA_ARGS__)

#define COLOURS(X) \
    X(red)         \
    X(green)       \
    X(blue)
#define AS_CONSTANT(name) name,
#define AS_STRING(name) #name,

enum { COLOURS(AS_CONSTANT) COLOUR_COUNT };
const char *colour_names[] = {COLOURS(AS_STRING)};

int total = 5;
#define total (total + 1) /* a macro does not expand within itself */

int (MAX)(int a, int b) { return a + b; }

#if VERSION > 3 || !defined(NOTHING)
#error the wrong branch
#elif VERSION * 2 == 6 && defined VERSION && UNDEFINED == 0 && -1 < 0 && INT_MAX >= 32767
const char *branch = "second";
#else
const char *branch = "third";
#endif

#if 0
#unknown directives are skipped here
#endif

int main(void)
{
    int JOIN(item, 1) = JOIN(0x, 1f);

    SAY("%s %s %s", QUOTE(VERSION), EXPANDED(VERSION), QUOTE(a  +  "b\n"));
    SAY("%d %d %d", item1, MAX(MAX(1, 7), 3) NOTHING, APPLY(MAX, (1 + 1)));
    SAY("%d %d", total, (MAX)(2, 3));
    SAY("%s %d %s", colour_names[blue], COLOUR_COUNT, branch);
#undef VERSION
#ifndef VERSION
    SAY("%d %d", __LINE__, __STDC__);
#endif
    assert(item1 == 31);
    return 0;
}
