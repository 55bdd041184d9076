/* Formatted output and input, and the other ways to use the standard streams. */
#include <stdio.h>

void formats(void)
{
    char text[16];
    int n;

    printf("[%5d] [%-5d] [%05d] [%+d] [% d] [%.3d] [%.0d] [%i]\n", 42, 42, -42, 42, 42, 7, 0, -1);
    printf("[%x] [%#X] [%#o] [%u] [%hd] [%hu]\n", 255, 255, 8, 65535u, -2, 65535u);
    printf("[%ld] [%12lu] [%-10lx] [%lo]\n", -2147483647L, 4294967295UL, 0xabcdefL, 0x10000L);
    printf("[%c] [%3c] [%s] [%8s] [%-8s] [%.2s] [%%]\n", 'a', 'b', "", "right", "left", "cut");
    printf("[%*d] [%-*d] [%.*f] [%*.*s]\n", 4, 1, 4, 2, 1, 3.14159, 5, 2, "abc");
    printf("[%f] [%.0f] [%8.3f] [%-8.1f] [%+08.2f] [%#.0f]\n", 1.5, 2.7, -3.14159, 0.26, 9.999, 4.0);
    printf("[%e] [%.2E] [%g] [%g] [%g] [%G] [%#g]\n", 12345.678, 0.00012, 100000.0, 1e6, 0.0001, 1e-5, 1.0);
    n = sprintf(text, "%d-%s", 12, "ab");
    printf("%d %s ", n, text);
    n = snprintf(text, n, "%ld", 12345678L);
    printf("%d %s\n", n, text);
}

void scanning(void)
{
    char word[12], rest[12], c;
    int n, count;
    unsigned hex;
    short h;
    long l;
    float f;
    double d;

    count = scanf("%d %hd %ld %x", &n, &h, &l, &hex);
    printf("%d: %d %d %ld %u\n", count, n, h, l, hex);
    count = scanf("%f ,%lf %5s%c", &f, &d, word, &c);
    printf("%d: %g %g %s %c\n", count, f, d, word, c);
    count = scanf("%d", &n);
    printf("%d: %d\n", count, n);
    count = sscanf("key=value;7", "%[a-z]=%[^;]%*c%2d", word, rest, &n);
    printf("%d: %s %s %d\n", count, word, rest, n);
}

void streams(void)
{
    char line[10];
    int c;

    while ((c = getc(stdin)) != '\n')
        putc(c, stdout);
    ungetc('>', stdin);
    fputc('\n', stdout);
    fwrite(line, 1, fread(line, 1, 4, stdin), stdout);
    while (fgets(line, sizeof line, stdin))
        fprintf(stdout, "|%s", line);
    fflush(stdout);
    fputs(feof(stdin) && getchar() == EOF && !ferror(stdin) ? "the end\n" : "no end\n", stdout);
}

int main(void)
{
    formats();
    scanning();
    streams();
    return 0;
}
