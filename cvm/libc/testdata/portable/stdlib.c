/* The heap, sorting, random numbers, signals and the end of a process. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct pair { char key, order; };

static int comparisons;

static int by_key(const void *a, const void *b)
{
	comparisons++;
	free(malloc(20 * comparisons)); /* the memory may move under qsort */
	return ((const struct pair *)a)->key - ((const struct pair *)b)->key;
}

static void first(void) { puts("registered first"); }
static void second(void) { puts("registered second"); }
static void caught(int number) { printf("signal %d\n", number); }

int main(void)
{
	char names[][4] = {"c", "ab", "b", "a"}, *p = NULL, *q;
	struct pair pairs[20], wanted = {3, 0};
	int i;

	/* Far more in all than a 16-bit memory holds. */
	for (i = 1; i <= 300; i++) {
		q = malloc(8000);
		memset(q, 1, 8000);
		p = realloc(p, 10 * i);
		p[10 * i - 1] = i % 100;
		free(q);
	}
	q = calloc(100, 50);
	printf("%d %d %d %d\n", p[9], p[2499], p[2989], q[4999]);
	printf("%d %d\n", malloc((size_t)-1) == NULL, calloc((size_t)-1 / 2 + 2, 2) == NULL);

	printf("%d ", rand() & 0x7fff);
	srand(2024);
	for (i = 0; i < 20; i++) {
		pairs[i].key = rand() & 7;
		pairs[i].order = i;
	}
	qsort(pairs, 20, sizeof *pairs, by_key);
	for (i = 0; i < 20; i++)
		printf("%d ", pairs[i].key);
	printf("%d ", bsearch(&wanted, pairs, 20, sizeof *pairs, by_key) != NULL);
	wanted.key = 8;
	printf("%d\n", bsearch(&wanted, pairs, 20, sizeof *pairs, by_key) != NULL);
	qsort(names, 4, sizeof *names, (int (*)(const void *, const void *))strcmp);
	printf("%s %s %s %s\n", names[0], names[1], names[2], names[3]);

	printf("%d %ld %d %d\n", abs(-5), labs(-100000L), div(-7, 2).quot, div(-7, 2).rem);
	printf("%d ", signal(SIGINT, caught) == SIG_DFL);
	raise(SIGINT);
	atexit(first);
	atexit(second);
	exit(256);
}
