#ifndef _STDARG_H
#define _STDARG_H
typedef __builtin_va_list va_list;
#define va_start(list, last) __builtin_va_start(list)
#define va_arg(list, type) __builtin_va_next(list, sizeof(type))
#define va_end(list) ((void)(list))
#ifdef __VA_SYSTEM_V__
#define va_copy(to, from) ((void)(*(to) = *(from)))
#else
#define va_copy(to, from) ((void)((to) = (from)))
#endif
#endif
