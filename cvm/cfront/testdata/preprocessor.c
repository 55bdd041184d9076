#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#if 0
Lone quotes don't matter here, " nor
#do unknown directives
#error and this isn't reached
#endif
#define TEXT(x) #x
#define JOIN(a, b) a##b /* a comment that
                           runs on */ + 1
#define LIST(first, ...) first + sum(__VA_ARGS__)
#define SPLICED 1 + \
\
    2
#pragma unheard of

static int sum(int a, int b) { return a + b; } // not code: \
    nor this

int main(void)
{
    char text[40];
    long double wide = 1.5L;

    assert(strcmp(TEXT( a  "\n" ), "a \"\\n\"") == 0 && JOIN(1, 2) == 13 && LIST(1, 2, 3) == 6 && SPLICED == 3);
    assert(__LINE__ == 29 && strcmp(__func__, "main") == 0 && sizeof "/* kept */" == 11);
    assert(sizeof("\x1" "2") == 3 && "\1234"[1] == '4' && sizeof "\u00e9" == 3 && strcmp("a\
b", "ab") == 0);
    sprintf(text, "%" PRId32 " %" PRIu16 " %.1Lf%%L", INT32_MIN, (uint16_t)UINT16_MAX, wide);
    assert(strcmp(text, "-2147483648 65535 1.5%L") == 0 && SIZE_MAX == (size_t)-1);
    assert(text??(0??) == '-' && "??!"[0] == '|');
    return 0;
}
