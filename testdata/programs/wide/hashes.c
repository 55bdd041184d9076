/* long long at work: in structs, bit-fields and variable arguments. */
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

struct product { uint64_t high, low; };

struct entry {
    unsigned long long present : 1, frame : 40;
    long long age : 23;
} entry = {1, 0xfedcba9876, -5};

uint64_t fnv1a(const char *text)
{
    uint64_t hash = 0xcbf29ce484222325;

    while (*text)
        hash = (hash ^ (unsigned char)*text++) * 0x100000001b3;
    return hash;
}

/* All 128 bits of a product, from the four products of the halves. */
struct product multiply(uint64_t a, uint64_t b)
{
    uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
    uint64_t middle = a1 * b0 + (a0 * b0 >> 32);
    struct product p = {a1 * b1 + (middle >> 32), a * b};

    p.high += (a0 * b1 + (uint32_t)middle) >> 32;
    return p;
}

long long power_modulo(long long base, long long exponent, int modulus)
{
    long long result = 1;

    for (; exponent; exponent >>= 1, base = base * base % modulus)
        if (exponent & 1)
            result = result * base % modulus;
    return result;
}

long long weighted(int pairs, ...)
{
    long long total = 0;
    va_list args;

    va_start(args, pairs);
    while (pairs--) {
        int weight = va_arg(args, int);

        total += weight * va_arg(args, long long);
    }
    va_end(args);
    return total;
}

int main(void)
{
    struct product p = multiply(fnv1a("peep"), fnv1a("hole"));

    printf("%016llx %016llx\n", (unsigned long long)p.high, (unsigned long long)p.low);
    printf("%lld\n", power_modulo(3, 1000000000000LL, 1000000007));
    printf("%lld\n", weighted(4, 1, 1LL << 40, -2, 5000000000LL, 3, -1LL, 4, 0x80000000LL));
    entry.frame += 0x200000000;
    entry.age *= 1000;
    printf("%d %llx %lld\n", (int)entry.present, (unsigned long long)entry.frame, (long long)entry.age);
    printf("%lld %llu\n", llabs(strtoll("-9000000000", NULL, 10)), strtoull("ffffffffffffffff", NULL, 16));
    return 0;
}
