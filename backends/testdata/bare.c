/* As much of a C library as the test programs need on a machine with no system.
 * Input and output are buffers in memory, at the addresses that -D gives. */
#include <stdarg.h>

typedef unsigned size_t;

char *stdin, *stdout;
static char *in = (char *)INPUT, *out = (char *)OUTPUT, *heap = (char *)HEAP;

int getchar(void) { return *in ? *in++ & 255 : -1; }
int ungetc(int c, char *stream) { return c < 0 ? c : (*--in = c); }
int putchar(int c) { return *out++ = c; }
int fputs(char *s, char *stream) { while (*s) putchar(*s++); return 0; }
int puts(char *s) { fputs(s, stdout); return putchar('\n'); }

char *fgets(char *line, int room, char *stream)
{
    char *p = line;

    while (--room > 0 && *in && (*p++ = *in++) != '\n')
        ;
    *p = 0;
    return p > line ? line : 0;
}

int isdigit(int c) { return c >= '0' && c <= '9'; }
int isspace(int c) { return c == ' ' || c >= '\t' && c <= '\r'; }

size_t strlen(char *s) { size_t n = 0; while (*s++) n++; return n; }
char *strcpy(char *to, char *from) { char *p = to; while (*p++ = *from++); return to; }
int strcmp(unsigned char *a, unsigned char *b) { while (*a && *a == *b) a++, b++; return *a - *b; }
void *memset(char *to, int c, size_t n) { while (n--) to[n] = c; return to; }

void *memmove(char *to, char *from, size_t n)
{
    size_t i;

    for (i = 0; i < n; i++)
        to[to < from ? i : n - 1 - i] = from[to < from ? i : n - 1 - i];
    return to;
}

double fabs(double x) { return x < 0 ? -x : x; }

double sqrt(double x)
{
    double root = x + 1, better;

    while (x > 0 && (better = (root + x / root) / 2) < root)
        root = better;
    return x > 0 ? root : 0;
}

void *malloc(size_t n) { char *p = heap; heap += n + 7 & ~7; return p; }
void *calloc(size_t n, size_t size) { return malloc(n * size); }
void free(void *p) {}

/* These write backwards from end, and return where they got to. */
static char *digits(char *end, unsigned n, unsigned base, char *alphabet, int least)
{
    for (; n || least > 0; n /= base, least--)
        *--end = alphabet[n % base];
    return end;
}

static char *fixed(char *end, double x, int places)
{
    unsigned billions = x / 1e9, whole = x -= billions * 1e9;
    double scale = 1;
    int i;

    for (i = 0; i < places; i++)
        scale *= 10;
    x = (x - whole) * scale + 0.5;
    if (x >= scale)
        whole++, x = 0;
    if (places > 0) {
        end = digits(end, x, 10, "0123456789", places);
        *--end = '.';
    }
    end = digits(end, whole, 10, "0123456789", billions ? 9 : 1);
    return digits(end, billions, 10, "0123456789", 0);
}

static char *general(char *end, double x, int precision)
{
    char *start, *last = end - 8, *suffix = end;
    double mantissa = x;
    int exponent = 0;

    for (; mantissa >= 10; mantissa /= 10)
        exponent++;
    for (; mantissa > 0 && mantissa < 1; mantissa *= 10)
        exponent--;
    if (exponent < -4 || exponent >= precision) {
        suffix = digits(end, exponent < 0 ? -exponent : exponent, 10, "0123456789", 2);
        *--suffix = exponent < 0 ? '-' : '+';
        *--suffix = 'e';
        x = mantissa, exponent = 0;
    }
    start = fixed(last, x, precision - 1 - exponent);
    if (exponent < precision - 1) {
        while (last[-1] == '0')
            last--;
        last -= last[-1] == '.';
    }
    return memmove(suffix - (last - start), start, last - start);
}

static int amount(char **format, va_list *args)
{
    int n = 0;

    if (**format == '*')
        return ++*format, va_arg(*args, int);
    while (isdigit(**format))
        n = 10 * n + *(*format)++ - '0';
    return n;
}

static void convert(char **format, va_list *args)
{
    char buffer[64], *end = buffer + sizeof buffer, *text = end, kind;
    int left = 0, fill = ' ', sign = 0, width, precision = -1, n;
    double x;

    for (; **format == '-' || **format == '0' || **format == '+'; ++*format)
        **format == '-' ? (left = 1) : **format == '0' ? (fill = '0') : (sign = '+');
    width = amount(format, args);
    if (**format == '.')
        ++*format, precision = amount(format, args);
    if (**format == 'l' || **format == 'z')
        ++*format;
    switch (kind = *(*format)++) {
    case '%':
    case 'c':
        *--text = kind == 'c' ? va_arg(*args, int) : '%';
        break;
    case 's':
        text = va_arg(*args, char *);
        for (end = text; precision-- && *end; end++)
            ;
        break;
    case 'f':
    case 'g':
        if ((x = va_arg(*args, double)) < 0)
            sign = '-', x = -x;
        text = (kind == 'f' ? fixed : general)(end, x, precision < 0 ? 6 : precision);
        break;
    default:
        n = va_arg(*args, int);
        if (kind == 'd' && n < 0)
            sign = '-', n = -n;
        text = digits(end, n, kind == 'o' ? 8 : (kind | 32) == 'x' ? 16 : 10,
                      kind == 'X' ? "0123456789ABCDEF" : "0123456789abcdef", precision < 0 ? 1 : precision);
    }
    width -= end - text + (sign != 0);
    while (!left && fill == ' ' && width-- > 0)
        putchar(' ');
    if (sign)
        putchar(sign);
    while (!left && width-- > 0)
        putchar('0');
    while (text < end)
        putchar(*text++);
    while (width-- > 0)
        putchar(' ');
}

int printf(char *format, ...)
{
    char *start = out;
    va_list args;

    va_start(args, format);
    while (*format)
        if (*format++ == '%')
            convert(&format, &args);
        else
            putchar(format[-1]);
    return out - start;
}
