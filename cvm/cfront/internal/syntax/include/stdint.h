#ifndef _STDINT_H
#define _STDINT_H
typedef signed char int8_t, int_least8_t, int_fast8_t;
typedef unsigned char uint8_t, uint_least8_t, uint_fast8_t;
typedef short int16_t, int_least16_t;
typedef unsigned short uint16_t, uint_least16_t;
typedef __PTRDIFF_TYPE__ intptr_t, int_fast16_t;
typedef __SIZE_TYPE__ uintptr_t, uint_fast16_t;
typedef long intmax_t, int_fast32_t;
typedef unsigned long uintmax_t, uint_fast32_t;
#if __SIZEOF_INT__ == 4
typedef int int32_t, int_least32_t;
typedef unsigned uint32_t, uint_least32_t;
#define INT32_C(n) n
#define UINT32_C(n) n##U
#else
typedef long int32_t, int_least32_t;
typedef unsigned long uint32_t, uint_least32_t;
#define INT32_C(n) n##L
#define UINT32_C(n) n##UL
#endif
#if __SIZEOF_LONG__ == 8
typedef long int64_t, int_least64_t, int_fast64_t;
typedef unsigned long uint64_t, uint_least64_t, uint_fast64_t;
#define INT64_C(n) n##L
#define UINT64_C(n) n##UL
#define INT64_MIN (-INT64_MAX - 1)
#define INT64_MAX 0x7fffffffffffffffL
#define UINT64_MAX 0xffffffffffffffffUL
#else
/* A use of these is refused in the same words as long long. */
#define int64_t long long
#define uint64_t unsigned long long
#endif
#define INT8_C(n) n
#define UINT8_C(n) n
#define INT16_C(n) n
#define UINT16_C(n) n
#define INTMAX_C(n) n##L
#define UINTMAX_C(n) n##UL
#define INT8_MIN (-128)
#define INT8_MAX 127
#define UINT8_MAX 255
#define INT16_MIN (-32767 - 1)
#define INT16_MAX 32767
#define UINT16_MAX 0xffff
#define INT32_MIN (-INT32_MAX - 1)
#define INT32_MAX 0x7fffffff
#define UINT32_MAX 0xffffffff
#define INTMAX_MIN (-__LONG_MAX__ - 1)
#define INTMAX_MAX __LONG_MAX__
#define UINTMAX_MAX (__LONG_MAX__ * 2UL + 1)
#ifdef __LP64__
#define PTRDIFF_MAX __LONG_MAX__
#define SIZE_MAX UINTMAX_MAX
#else
#define PTRDIFF_MAX __INT_MAX__
#define SIZE_MAX (__INT_MAX__ * 2U + 1)
#endif
#define PTRDIFF_MIN (-PTRDIFF_MAX - 1)
#define INTPTR_MIN PTRDIFF_MIN
#define INTPTR_MAX PTRDIFF_MAX
#define UINTPTR_MAX SIZE_MAX
#endif
