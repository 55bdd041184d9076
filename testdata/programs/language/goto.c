/* goto and loops: chains of jumps, jumps into blocks, and code that nothing
 * reaches. The exit status is part of the result. */
#include <stdio.h>

void chains(int n)
{
    goto first;
third:
    putchar('c');
    goto fourth;
second:
    goto third;
    putchar('x');
first:
    if (n--)
        goto second;
    else
        goto done;
fourth:
fifth:
    if (n & 1)
        goto next;
next:
    if (n == 100)
        goto fifth;
    goto first;
done:
    putchar('\n');
}

/* Two ways into one loop. */
int tangled(int n)
{
    int steps = 0;

    if (n & 1)
        goto odd;
    while (n != 1) {
        n /= 2;
        steps++;
        if (n & 1 && n != 1) {
        odd:
            n = 3 * n + 1;
            steps++;
        }
    }
    return steps;
}

int search(int wanted)
{
    int i, j;

    for (i = 1; i < 10; i++)
        for (j = i; j < 10; j++)
            if (i * j == wanted)
                goto found;
    return -1;
found:
    return 10 * i + j;
}

/* Labels have a name space of their own, for each function. */
int into_a_block(int done)
{
    if (done)
        goto done;
    if (0) {
        int n;
    done:
        n = done * 2;
        return n;
    }
    return 7;
    return 8;
}

/* These loops jump to themselves, and are never entered. */
void endless(int n)
{
    if (n == 1)
        for (;;)
            ;
    if (n == 2) {
    spin:
        goto spin;
    }
    if (n == 3) {
    ping:
        goto pong;
    pong:
        goto ping;
    }
}

void loops(void)
{
    int i = 0, j, n = 0;

    do {
        if (++i % 3 == 0)
            continue;
        for (j = 0;; j++) {
            if (j == i)
                break;
            if (j & 1)
                continue;
            n += j;
        }
    } while (i < 9);
    while (0)
        n = 0;
    do
        n++;
    while (0);
    for (; i--;)
        ;
    if (n)
        if (!i)
            n = 0;
        else
            n += 1000;
    if (n) {
    } else {
    }
    printf("%d %d\n", i, n);
}

int main(void)
{
    chains(3);
    printf("%d %d\n", tangled(7), tangled(24));
    printf("%d %d\n", search(42), search(11));
    printf("%d %d\n", into_a_block(0), into_a_block(21));
    endless(0);
    loops();
    return search(6);
}
