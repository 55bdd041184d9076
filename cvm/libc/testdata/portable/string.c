/* string.h, ctype.h and the C locale. */
#include <ctype.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *strtok_r(char *, const char *, char **), *strsep(char **, const char *);

static int sign(int n) { return (n > 0) - (n < 0); }
static const char *text = "hello, world";
static int at(const char *p) { return p ? (int)(p - text) : -1; }

int main(void)
{
	static int (*classes[])(int) = {isalnum, isalpha, isblank, iscntrl, isdigit, isgraph, islower, isprint, ispunct, isspace, isupper, isxdigit};
	char b[24], *p, *state;
	wchar_t wide[4];
	int i, c, n;

	memset(b, '#', sizeof b);
	strncpy(b, "ab", 4);
	printf("%s %d %c\n", b, b[3], b[4]);
	puts(strncat(strcat(strcpy(b, "one"), "two"), "three", 2));
	puts((char *)memmove(b + 2, b, 7) - 2);
	printf("%d %d\n", (int)strlen(text), (int)strnlen(text, 3));
	printf("%d %d %d %d\n", sign(strcmp("a", "\377")), sign(strcmp("ab", "a")), strncmp("abc", "abd", 2), strcasecmp("Ab", "aB"));
	printf("%d %d\n", sign(memcmp("a\0b", "a\0c", 3)), memcmp("a", "b", 0));
	printf("%d %d %d %d %d\n", at(strchr(text, 'o')), at(strchr(text, 0)), at(strchr(text, 'z')), at(strrchr(text, 'o')), at(strrchr(text, 0)));
	printf("%d %d %d %d %d\n", at(strstr(text, "wor")), at(strstr(text, "")), at(strpbrk(text, " ,")), at(memchr(text, 'w', 7)), at(memchr(text, 'w', 8)));
	printf("%d %d\n", (int)strspn(text, "leh"), (int)strcspn(text, ""));
	for (p = strtok(strcpy(b, ",a,,b c,"), ", "); p; p = strtok(NULL, ", "))
		printf("[%s]", p);
	for (p = strtok_r(strcpy(b, "d e"), " ", &state); p; p = strtok_r(NULL, " ", &state))
		printf("<%s>", p);
	for (state = strcpy(b, "f,,g"); (p = strsep(&state, ",")) != NULL;)
		printf("(%s)", p);
	printf(" %s %s\n", strdup(text), strndup(text, 4));

	for (i = 0; i < 12; i++) {
		for (n = 0, c = EOF; c < 256; c++)
			n += classes[i](c) ? c : 0;
		printf("%d ", n);
	}
	printf("%c%c%c %d %d\n", toupper('a'), tolower('Z'), toupper('1'), toupper(EOF), tolower(200));

	printf("%s %s %d\n", setlocale(LC_ALL, "C"), localeconv()->decimal_point, setlocale(LC_ALL, "none") == NULL);
	n = mbstowcs(wide, "abc", 4);
	i = wcstombs(b, wide, sizeof b);
	printf("%d %d %s %ls %d %d\n", n, i, b, wide, mblen("x", 1), wctomb(b, 1000));
	return 0;
}
