/* The usual parts of string.h, ctype.h, stdlib.h and math.h. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int sign(int n) { return (n > 0) - (n < 0); }

void strings(const char *text)
{
    char buffer[32], *word;

    strcat(strcpy(buffer, "peep"), "hole");
    strncat(buffer, " rules!", 6);
    printf("%s %d\n", buffer, (int)strlen(buffer));
    printf("%d %d %d %d\n", sign(strcmp(buffer, text)), strncmp(text, "one, three", 6), sign(strcmp("\200", "a")),
           sign(memcmp(text, "onf", 3)));
    printf("%s|%s|%s|%s\n", strchr(text, 't'), strrchr(text, 't'), strstr(text, "o,"), strpbrk(text, ";,"));
    printf("%d %d %d %d\n", (int)strspn(text, "eno"), (int)strcspn(text, " "), strchr(text, 'z') == NULL,
           (int)((const char *)memchr(text, 'w', 9) - text));
    memset(buffer, '-', 10);
    strncpy(buffer, "ab", 4);
    memcpy(buffer + 5, text, 3);
    printf("%s %d %s\n", buffer, buffer[3], buffer + 4);
    for (word = strtok(strcpy(buffer, text), ", "); word; word = strtok(NULL, ", "))
        printf("<%s>", word);
    putchar('\n');
}

void characters(void)
{
    static int (*const tests[])(int) = {isalnum, isalpha, iscntrl, isdigit, isgraph, islower,
                                        isprint, ispunct, isspace, isupper, isxdigit};
    int i, c, count;

    for (i = 0; i < 11; i++) {
        for (count = 0, c = EOF; c < 130; c++)
            count += tests[i](c) != 0;
        printf("%d ", count);
    }
    printf("%c%c%c\n", toupper('a'), tolower('Q'), toupper('1'));
}

void numbers(void)
{
    char *end;
    long n = strtol("  -0x1Fz", &end, 0);

    printf("%ld %s %ld %lu\n", n, end, strtol("777", NULL, 8), strtoul("4000000000", NULL, 10));
    printf("%d %ld %g %d %ld\n", atoi(" 42nd"), atol("-100000"), atof("2.5e2"), abs((int)n), labs(n * 10000));
    printf("%g ", strtod("-.125e1x", &end));
    puts(end);
    srand(1);
    n = rand();
    srand(1);
    printf("%d\n", n == rand() && n >= 0 && n <= RAND_MAX);
}

void memory(void)
{
    long *v = calloc(4, sizeof *v), sum = 0;
    int i, size = 4;

    for (i = 2; i < 100; i++) {
        if (i == size)
            v = realloc(v, (size *= 2) * sizeof *v);
        v[i] = v[i - 2] + i;
        free(malloc(i * 20));
    }
    for (i = 0; i < 100; i++)
        sum += v[i];
    free(v);
    free(NULL);
    printf("%ld\n", sum);
}

void mathematics(double x)
{
    double whole, part = modf(-x * 5, &whole);
    int exponent;

    printf("%.6f %.6f %.6f %.6f %.6f\n", sqrt(x), sin(x), cos(x), tan(x), atan2(x, -1));
    printf("%.6f %.6f %.6f %.6f %.6f\n", exp(x), log(x), log10(x), pow(x, 2.5), atan(x));
    printf("%.6f %.6f %.6f %.6f %.6f\n", asin(x), acos(x), sinh(x), cosh(x), tanh(x));
    printf("%g %g %g %g %g %g %g\n", floor(-x), ceil(x), fabs(-x), fmod(8, x), ldexp(x, 4), whole, part);
    part = frexp(x * 64, &exponent);
    printf("%g %d\n", part, exponent);
}

void last_words(void) { puts("registered first, run last"); }
void farewell(void) { puts("goodbye"); }

int main(void)
{
    atexit(last_words);
    atexit(farewell);
    strings("one, two, three");
    characters();
    numbers();
    memory();
    mathematics(0.75);
    exit(3);
}
