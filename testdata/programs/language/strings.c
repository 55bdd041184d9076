/* Strings that look like assembly, and every character that an assembler might
 * read as a quote, an escape, a comment or the end of a statement. */
#include <stddef.h>
#include <stdio.h>

const char *listings[] = {
    "movl $0,r0",
    "\tmoval i.(fp),r0\n\tmovl (r0),r0\n",
    "jbr L1\nL1:",
    "L2: jmp L2; ret",
    "movq %rax, %rbx # comment",
    "move.l #0,%d0 | comment",
    "movd 0(r0),tos /* comment */ // another",
    "\"; .text; .ascii \"",
    "two  blanks,  a comma, and a tab\t.",
    "%0 %1 %% \\[ ${x} (((",
    "ends in a backslash\\",
    "'",
    "",
};

char escapes[] = "\a\b\f\n\r\t\v\\\'\"\?\0\1\177\200\377\x7f\xfe";

/* A digit after an escape must not become part of it. */
char digits[] = "\0001\0018\1" "2\x1" "a\n0\3777";

const char long_text[] =
    "A string that is longer than a line has to be cut up, or not, by the compiler; "
    "either way the pieces must meet exactly, even where the cut falls at a \"quote\", "
    "at a \\backslash\\, or in the middle of an escape: \1\2\3\4\5\6\16\17\20\21\22\23\24\25.";

void dump(const char *bytes, size_t size)
{
    while (size--)
        printf("%02x%c", (unsigned char)*bytes++, size ? ' ' : '\n');
}

int main(void)
{
    char local[] = "ret\0hidden";
    const wchar_t *wide = L"w\x100";
    unsigned i;
    long sum = 0;

    for (i = 0; i < sizeof listings / sizeof *listings; i++)
        printf("[%s]\n", listings[i]);
    dump(escapes, sizeof escapes);
    dump(digits, sizeof digits);
    dump(local, sizeof local);
    dump("é→", sizeof "é→");
    for (i = 0; i < sizeof long_text; i++)
        sum += (long)long_text[i] * (i % 7 + 1);
    printf("%u %ld\n", i, sum);
    printf("%c%c%c%c%c%c%c%c\n", '"', '\'', '#', ';', '|', ',', '%', '\\');
    printf("%d %d %d %d\n", '\0', '\377', '\x41', "\377"[0]);
    printf("%ld %ld %ld\n", (long)wide[0], (long)wide[1], (long)wide[2]);
    return 0;
}
