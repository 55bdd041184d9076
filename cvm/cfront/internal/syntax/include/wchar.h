#ifndef _WCHAR_H
#define _WCHAR_H
#include <bits/size.h>
typedef int wchar_t;
typedef unsigned wint_t;
#define WEOF ((wint_t)-1)
#endif
