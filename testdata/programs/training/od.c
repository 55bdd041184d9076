/* Dumps the input as octal words, hexadecimal bytes and characters.
 * A run of equal rows is shown as one "*". */
#include <stdio.h>

#define WIDTH 16

unsigned char row[WIDTH], previous[WIDTH];

void put_number(unsigned long n, unsigned base, int digits)
{
    if (digits > 1)
        put_number(n / base, base, digits - 1);
    putchar("0123456789abcdef"[n % base]);
}

void put_string(char *s)
{
    while (*s)
        putchar(*s++);
}

void put_character(int c)
{
    switch (c) {
    case '\0':
        put_string("  \\0");
        break;
    case '\b':
        put_string("  \\b");
        break;
    case '\t':
        put_string("  \\t");
        break;
    case '\n':
        put_string("  \\n");
        break;
    case '\f':
        put_string("  \\f");
        break;
    case '\r':
        put_string("  \\r");
        break;
    default:
        if (c >= ' ' && c < 0177) {
            put_string("   ");
            putchar(c);
        } else {
            putchar(' ');
            put_number(c, 8, 3);
        }
    }
}

void put_row(long offset, int length)
{
    unsigned word;
    int i;

    put_number(offset, 8, 7);
    for (i = 0; i < length; i += 2) {
        word = row[i] | (unsigned)row[i + 1] << 8;
        put_string("  ");
        put_number(word, 8, 6);
    }
    put_string("\n       ");
    for (i = 0; i < length; i++) {
        put_string("  ");
        put_number(row[i], 16, 2);
    }
    put_string("\n       ");
    for (i = 0; i < length; i++)
        put_character(row[i]);
    putchar('\n');
}

/* Reads a row, padded with zeros, and returns its length. */
int read_row(void)
{
    int c, i, length = 0;

    while (length < WIDTH && (c = getchar()) != EOF)
        row[length++] = c;
    for (i = length; i < WIDTH; i++)
        row[i] = 0;
    return length;
}

/* Remembers the row, and tells whether it equals the one before. */
int repeats(void)
{
    register unsigned char *p = row, *q = previous;
    int same = 1;

    while (p < &row[WIDTH]) {
        if (*p != *q)
            same = 0;
        *q++ = *p++;
    }
    return same;
}

int main(void)
{
    long offset = 0;
    int length, starred = 0;

    while ((length = read_row()) > 0) {
        if (!repeats() || offset == 0 || length < WIDTH) {
            put_row(offset, length);
            starred = 0;
        } else if (!starred) {
            put_string("*\n");
            starred = 1;
        }
        offset += length;
    }
    put_number(offset, 8, 7);
    putchar('\n');
    return 0;
}
