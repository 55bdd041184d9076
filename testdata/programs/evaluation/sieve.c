/* The sieve of Eratosthenes, and a few facts about the primes that it finds. */
#include <stdio.h>

#define LIMIT 1500

static char composite[LIMIT + 1];

static int sift(void)
{
    int i, k, count = 0;

    for (i = 2; i <= LIMIT; i++)
        if (!composite[i]) {
            count++;
            for (k = i + i; k <= LIMIT; k += i)
                composite[k] = 1;
        }
    return count;
}

/* The number of ways to write n as the sum of two odd primes. */
static int goldbach(int n)
{
    int p, ways = 0;

    for (p = 3; p <= n - p; p += 2)
        if (!composite[p] && !composite[n - p])
            ways++;
    return ways;
}

int main(void)
{
    int i, last = 2, twins = 0, gap = 0, gap_end = 0;
    long sum = 2;

    printf("%d primes up to %d\n", sift(), LIMIT);
    for (i = 3; i <= LIMIT; i += 2) {
        if (composite[i])
            continue;
        sum += i;
        if (i - last == 2)
            twins++;
        if (i - last > gap) {
            gap = i - last;
            gap_end = i;
        }
        last = i;
    }
    printf("their sum is %ld, and %d pairs are twins\n", sum, twins);
    printf("the widest gap is from %d to %d\n", gap_end - gap, gap_end);
    printf("%d is the sum of two primes in %d ways\n", LIMIT, goldbach(LIMIT));
    return 0;
}
