/* switch: dense and sparse, at the limits of each type, nested, and with its
 * labels in odd places. */
#include <limits.h>
#include <stdio.h>

int dense(int n)
{
    switch (n) {
    case -2: return 'a';
    case -1: return 'b';
    case 0: return 'c';
    case 2:
    case 3: return 'd';
    default: return '.';
    case 5: return 'e';
    case 4: return 'f';
    case 7: return 'g';
    }
}

int sparse(int n)
{
    switch (n) {
    case INT_MIN: return 'm';
    case -1000: return 'a';
    case 0: return 'b';
    case 10: case 11: case 12: case 13: case 14: return 'c';
    case 256: return 'd';
    case 30000: return 'e';
    case INT_MAX: return 'M';
    }
    return '.';
}

int near_the_top(unsigned n)
{
    switch (n) {
    case UINT_MAX - 4: return 'a';
    case UINT_MAX - 3: return 'b';
    case UINT_MAX - 2: return 'c';
    case UINT_MAX - 1: return 'd';
    case UINT_MAX: return 'e';
    }
    return '.';
}

/* The low half of a long must not decide alone. */
int on_long(long n)
{
    switch (n) {
    case 1: return 'a';
    case 2: return 'b';
    case 3: return 'c';
    case 4: return 'd';
    case 5: return 'e';
    case 0x10002L: return 'f';
    case -0x10000L: return 'g';
    case LONG_MAX: return 'M';
    }
    return '.';
}

int on_chars(signed char c, unsigned char u)
{
    int n = 0;

    switch (c) {
    case -128: n += 1;
    case -1: n += 2; break;
    case 'a': n += 4;
    }
    switch (u) {
    case 252: n += 10;
    case 253: n += 10;
    case 254: n += 10;
    case 255: n += 10; break;
    case 128: n += 100;
    }
    return n;
}

/* Duff's device: the cases lie inside a loop. */
void copy(char *to, const char *from, int count)
{
    int turns = (count + 3) / 4;

    switch (count % 4) {
    case 0: do { *to++ = *from++;
    case 3:      *to++ = *from++;
    case 2:      *to++ = *from++;
    case 1:      *to++ = *from++;
            } while (--turns > 0);
    }
    *to = '\0';
}

void nested(void)
{
    int i = 0;

    while (i < 9) {
        switch (i++ / 3) {
            int unset;
        case 0:
            switch (i) {
            case 1: putchar('a'); break;
            case 2: continue;
            default: putchar('b');
            }
            putchar('c');
            break;
        case 1:
            for (unset = 0; unset < 5; unset++)
                if (unset == i - 3)
                    break;
            putchar('0' + unset);
            if (i == 5) {
        default:
                putchar('d');
            }
        }
        putchar(' ');
    }
    switch (i++) {}
    switch (i++) default: i += 10;
    switch (2) { case 1: i = 0; case 1 + 1: i++; }
    printf("%d\n", i);
}

int main(void)
{
    static const int ints[] = {INT_MIN, INT_MIN + 1, -1000, -1, 0, 9, 10, 14, 15, 256, 30000, INT_MAX - 1, INT_MAX};
    static const long longs[] = {0, 1, 5, 6, 0x10001L, 0x10002L, -0xffffL, -0x10000L, LONG_MIN + 3, LONG_MAX};
    char text[12];
    int i;

    for (i = -4; i < 10; i++)
        printf("%c%c ", dense(i), near_the_top(i - 2));
    putchar('\n');
    for (i = 0; i < 13; i++)
        printf("%c%c%c ", sparse(ints[i]), dense(ints[i]), near_the_top(ints[i]));
    putchar('\n');
    for (i = 0; i < 10; i++)
        putchar(on_long(longs[i]));
    printf("\n%d %d %d %d\n", on_chars(-128, 128), on_chars(-1, 255), on_chars('a', 252), on_chars(0, 0));
    for (i = 1; i < 11; i += 3) {
        copy(text, "abcdefghijk", i);
        puts(text);
    }
    nested();
    return 0;
}
