/* Digits of pi by Machin's formula, pi = 16 atan(1/5) - 4 atan(1/239), in
 * fixed-point numbers with four decimal digits to the word. */
#include <stdio.h>

#define WORDS 14
#define BASE 10000

typedef int Number[WORDS]; /* the integer part comes first */

/* Sets quotient to n / divisor, and tells whether any of it is not zero. */
static int divide(Number quotient, const Number n, int divisor)
{
    long rest = 0;
    int i, any = 0;

    for (i = 0; i < WORDS; i++) {
        rest = rest * BASE + n[i];
        quotient[i] = (int)(rest / divisor);
        rest %= divisor;
        any |= quotient[i];
    }
    return any != 0;
}

static void accumulate(Number sum, const Number n, int sign)
{
    int i, word, carry = 0;

    for (i = WORDS - 1; i >= 0; i--) {
        word = sum[i] + sign * n[i] + carry;
        if (word < 0) {
            word += BASE;
            carry = -1;
        } else if (word >= BASE) {
            word -= BASE;
            carry = 1;
        } else
            carry = 0;
        sum[i] = word;
    }
}

/* Adds sign * factor * atan(1/x) to sum, and returns the number of terms. */
static int add_arctangent(Number sum, int sign, int factor, int x)
{
    Number power = {0}, term;
    int k;

    power[0] = factor;
    for (k = 1; divide(power, power, x); k += 2) {
        divide(term, power, k);
        accumulate(sum, term, sign);
        divide(power, power, x);
        sign = -sign;
    }
    return k / 2;
}

int main(void)
{
    static Number pi;
    int i, terms;

    terms = add_arctangent(pi, 1, 16, 5);
    terms += add_arctangent(pi, -1, 4, 239);
    printf("%d.", pi[0]);
    for (i = 1; i < WORDS - 1; i++)
        printf("%04d", pi[i]);
    printf("\n%d terms\n", terms);
    return 0;
}
