/* Every integer operator, signed and unsigned, on values at the edges of 16 and
 * 32 bits: carries between halves, signs of quotients, and shifts by any count. */
#include <limits.h>
#include <stdint.h>
#include <stdio.h>

#define COUNT(a) (int)(sizeof a / sizeof *a)
#define CHECK(claim) ((claim) ? (void)0 : (void)printf("line %d is false\n", __LINE__))

const uint32_t edges[] = {0, 1, 7, 0x8000u, 0xffffu, 0x10000, 0x12345678, 0x7fffffff, 0x80000000, 0xfffe0001, 0xffffffff};
uint32_t sums[12];

/* Folds a result into the sum for its operator. */
void note(int operator, uint32_t result)
{
    sums[operator] = (sums[operator] << 5 | sums[operator] >> 27) + result;
}

void report(const char *title)
{
    int i;

    printf("%-8s", title);
    for (i = 0; i < COUNT(sums); i++) {
        printf(" %lx", (unsigned long)sums[i]);
        sums[i] = 0;
    }
    printf("\n");
}

void unsigned_operators(uint32_t a, uint32_t b)
{
    note(0, a + b);
    note(1, a - b);
    note(2, a * b);
    if (b) {
        note(3, a / b);
        note(4, a % b);
    }
    note(5, (a & b) + (a | b) * 3 + (a ^ ~b) * 5 + -a);
    note(6, (a < b) | (a <= b) << 1 | (a > b) << 2 | (a >= b) << 3 | (a == b) << 4 | (a != b) << 5);
}

void signed_operators(int32_t a, int32_t b)
{
    if (b != 0 && (a != INT32_MIN || b != -1)) {
        note(7, a / b);
        note(8, a % b);
    }
    note(9, (a < b) | (a <= b) << 1 | (a > b) << 2 | (a >= b) << 3);
    note(10, (a >> 17) * (b >> 17) - (a >> 2));
}

void shifts(uint32_t u, int n)
{
    note(0, u << n);
    note(1, u >> n);
    note(2, (int32_t)u >> n);
    note(3, (uint16_t)((unsigned)(uint16_t)u << n / 2));
    note(4, (uint16_t)u >> n / 2);
    note(5, (int16_t)u >> (long)(n / 2));
    note(6, (int8_t)u >> (char)(n / 4));
}

/* Constants tempt a compiler into shortcuts that are wrong for negative values. */
void with_constants(int32_t s)
{
    uint32_t u = s;
    int16_t h = s;

    note(0, s / 2 + s / 16 + s / -4);
    note(1, s % 2 + s % 16 + s % -4 + s % 65536);
    note(2, u / 2 + u / 65536 + u / 0x80000000 + u / 0xfffffff0 + u / 10);
    note(3, u % 2 + u % 256 + u % 0x80000001 + u % 10);
    note(4, u * 0 + u * 1 + u * 2 + u * 8 + u * 10 + u * 65537 + u * -1);
    note(5, (u << 0) + (u << 1) + (u << 8) + (u << 9) + (u << 16) + (u << 31));
    note(6, (u >> 0) + (u >> 1) + (u >> 8) + (u >> 15) + (u >> 16) + (u >> 31));
    note(7, (s >> 1) + (s >> 9) + (s >> 16) + (s >> 31));
    note(8, (u & 0) + (u & 0xff) + (u & 0xffff0000) + (u | 0x8000u) + (u ^ 0xffffffff));
    note(9, (u + 1) ^ (u - 1) << 1 ^ (u + 8) << 2 ^ (u - 9) << 3 ^ (u + 128) << 4 ^ (0 - u) << 5 ^ (64 - u) << 6);
    note(10, h / 8 + h % 8 + h / -3 + (h >> 3) + (s / 1 == s) + s % 1);
    note(11, (uint16_t)h / 8u + (uint16_t)h % 10u + (uint16_t)h / 40000u);
}

/* The types whose size varies, tested at their own limits. */
void natural_sizes(int one, unsigned u, long l, unsigned long ul)
{
    CHECK(u + one == 0 && u * u == 1 && -u == 1 && u / 2 == INT_MAX && u % 16 == 15);
    CHECK(u / (u - one) == 1 && (u - one) / u == 0 && (u - one) % u == u - 1 && u >> one == INT_MAX);
    CHECK(ul + one == 0 && ul * ul == 1 && ul / 2 == LONG_MAX && ul % 10 == 5 && ul > (unsigned long)l);
    CHECK(ul / (ul - one) == 1 && ul / 3 * 3 == ul && ul >> (sizeof ul * CHAR_BIT - one) == 1);
    CHECK(-l - one == LONG_MIN && ~l == LONG_MIN && l / -one == -LONG_MAX && ~l / 2 == LONG_MIN / 2);
    CHECK(~l < l && ~l % l == -1 && ~l >> (sizeof l * CHAR_BIT - 1) == -1 && l - LONG_MAX == 0);
}

int main(void)
{
    int i, j;

    for (i = 0; i < COUNT(edges); i++)
        for (j = 0; j < COUNT(edges); j++) {
            unsigned_operators(edges[i], edges[j]);
            signed_operators(edges[i], edges[j]);
        }
    report("binary");
    for (i = 0; i < 32; i++) {
        shifts(0x9abcdef1, i);
        shifts(0x40014021, i);
    }
    report("shifts");
    for (i = 0; i < COUNT(edges); i++)
        with_constants(edges[i]);
    report("constant");
    natural_sizes(1, UINT_MAX, LONG_MAX, ULONG_MAX);
    for (i = -7; i <= 7; i += 14)
        for (j = -2; j <= 2; j += 4)
            printf("%d = %d * %d + %d\n", i, j, i / j, i % j);
    return 0;
}
