#ifndef _STDDEF_H
#define _STDDEF_H
#include <bits/size.h>
typedef __PTRDIFF_TYPE__ ptrdiff_t;
typedef int wchar_t;
#define offsetof(type, member) ((size_t)&((type *)0)->member)
#endif
