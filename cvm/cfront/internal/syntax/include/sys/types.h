#ifndef _SYS_TYPES_H
#define _SYS_TYPES_H
#include <bits/size.h>
#include <bits/time.h>
typedef __PTRDIFF_TYPE__ ssize_t;
typedef long off_t;
typedef unsigned mode_t;
typedef unsigned char u_char;
typedef unsigned short u_short;
typedef unsigned u_int;
typedef unsigned long u_long;
typedef char *caddr_t;
#endif
