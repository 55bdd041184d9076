/* Every arithmetic type converted to every other, and the usual arithmetic
 * conversions. Types of exact width make the results alike on all machines. */
#include <limits.h>
#include <stdint.h>
#include <stdio.h>

#define CHECK(claim) ((claim) ? (void)0 : (void)printf("line %d is false\n", __LINE__))

int8_t s8;
uint8_t u8;
int16_t s16;
uint16_t u16;
int32_t s32;
uint32_t u32;
float f;
double d;

void show(const char *from)
{
    printf("%-8s %4d %3d %6d %5u %11ld %10lu %13.1f %13.1f\n", from, s8, u8, s16, (unsigned)u16, (long)s32,
           (unsigned long)u32, f, d);
}

#define FROM(type)                            \
    void from_##type(type v)                  \
    {                                         \
        s8 = v, u8 = v, s16 = v, u16 = v;     \
        s32 = v, u32 = v, f = v, d = v;       \
        show(#type);                          \
    }

FROM(int8_t)
FROM(uint8_t)
FROM(int16_t)
FROM(uint16_t)
FROM(int32_t)
FROM(uint32_t)
FROM(float)
FROM(double)

signed char to_char(long n) { return n; }
unsigned char to_unsigned_char(int n) { return n; }
short to_short(long n) { return n; }
unsigned short to_unsigned_short(long n) { return n; }

/* Floating values are cut towards zero, up to the very ends of each type. */
void truncation(void)
{
    static double x[] = {-128.9, 255.9, -32768.5, 65535.75, -2147483648.0, 2147483647.5, 4294967295.0, 2147483648.0, -0.9};
    static float y[] = {-1.5f, 40000.5f, 3000000000.0f};

    printf("%d %d %d %u\n", (int8_t)x[0], (uint8_t)x[1], (int16_t)x[2], (unsigned)(uint16_t)x[3]);
    printf("%ld %ld\n", (long)(int32_t)x[4], (long)(int32_t)x[5]);
    printf("%lu %lu %lu %u\n", (unsigned long)(uint32_t)x[6], (unsigned long)x[6], (unsigned long)x[7], (unsigned)x[8]);
    printf("%d %u %ld %lu\n", (int)y[0], (unsigned)y[1], (long)y[1], (unsigned long)y[2]);
}

void casts_in_expressions(long n)
{
    printf("%d %d %d %u\n", (signed char)n, (unsigned char)n, (short)n, (unsigned)(unsigned short)n);
    printf("%ld %ld\n", (long)(unsigned short)(signed char)n, (long)(short)(unsigned char)n);
    printf("%d %d\n", (unsigned char)(n >> 8) + (signed char)(n >> 8), (char)n == (unsigned char)n);
    printf("%d %d %d %ld\n", to_char(n), to_unsigned_char(-3), to_short(n), (long)to_unsigned_short(n));
    printf("%d %d\n", (char)(n & 0xff00) ? 1 : 0, (short)(n & 0x70000L) ? 1 : 0);
}

/* These hold whatever the sizes of int and long are. */
void usual_conversions(int minus_one, unsigned one, unsigned char full)
{
    unsigned big = minus_one;
    unsigned long bigger = minus_one;

    CHECK(minus_one > one);
    CHECK(minus_one < full);
    CHECK(big == UINT_MAX && bigger == ULONG_MAX);
    CHECK((unsigned long)big == UINT_MAX);
    CHECK((-1L < one) == (LONG_MAX > UINT_MAX));
    CHECK(~full == -256 && -full == -255 && full << 4 == 4080 && full + full == 510);
    CHECK(minus_one / 2u == UINT_MAX / 2);
    CHECK((one ? minus_one : one) > 0);
    CHECK((one ? 1 : 0.5) / 2 == 0.5);
    CHECK((double)big > 65534 && (float)bigger > 4e9 && (double)bigger > 4e9);
    CHECK((int)(unsigned)(long)minus_one == -1);
    CHECK(sizeof(full + full) == sizeof(int) && sizeof(one + 1L) == sizeof(long) && sizeof 'a' == sizeof(int));
    CHECK(sizeof(one << 1L) == sizeof(int) && sizeof(1.0f * 1L) == sizeof(float));
    CHECK((char *)(uintptr_t)&s8 == (char *)&s8);
}

/* A compound assignment computes in the wider type and then narrows. */
void compound(void)
{
    s8 = 100, u8 = 200, s16 = -7, u16 = 50000u, s32 = 10, u32 = 3000000000u, f = 1, d = 1;
    s8 += 100;
    u8 /= -3;
    s16 *= 2.5;
    u16 -= 0.5;
    s32 /= 0.25f;
    u32 *= 1.25;
    f -= u8;
    d += u32;
    show("compound");
    s8 >>= 2;
    u8 >>= 2;
    s16 /= 70000L;
    u16 %= 40000L;
    s32 -= u16;
    u32 += s8;
    show("again");
}

int main(void)
{
    static const int32_t samples[] = {0, -1, 128, -129, 0x8000L, 0x1ff80L, -0x1234500L, INT32_MIN};
    unsigned i;

    for (i = 0; i < sizeof samples / sizeof *samples; i++) {
        from_int8_t(samples[i]);
        from_uint8_t(samples[i]);
        from_int16_t(samples[i]);
        from_uint16_t(samples[i]);
        from_int32_t(samples[i]);
        from_uint32_t(samples[i]);
    }
    from_float(127.5f);
    from_double(99.99);
    truncation();
    casts_in_expressions(0x3c2f1L);
    usual_conversions(-1, 1, 255);
    compound();
    return 0;
}
