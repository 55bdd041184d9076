/* Sizes beyond the short forms of instructions: far variables in a frame and in
 * a struct, long branches, and constants on either side of each boundary. */
#include <stdio.h>

struct record {
    char first;
    char filler[5000];
    long last;
} records[3];

int far_locals(int n)
{
    int near = n;
    char buffer[9000];
    int far = n * 2;

    buffer[0] = 1;
    buffer[127] = 2;
    buffer[128] = 3;
    buffer[8999] = 4;
    buffer[n * 1000] = 5;
    return near + far + buffer[0] + buffer[127] + buffer[128] + buffer[8999] + buffer[8000];
}

#define STEP(k) x = (x * 5 + k) % 1009; if (x & 1) y += k;
#define STEPS(k) STEP(k) STEP(k + 1) STEP(k + 2) STEP(k + 3) STEP(k + 4) STEP(k + 5)

int long_branches(int turns)
{
    int x = 1, y = 0;

    while (turns--) {
        if (turns == 2)
            continue;
        STEPS(0) STEPS(10) STEPS(20) STEPS(30)
    }
    return x + y;
}

void put(long n) { printf(" %ld", n); }

#define AROUND(k) put(k), put(-k), put(n + k), put(n - k), put(n & k), put(n < k), putchar('\n')

void constants(long n)
{
    AROUND(7);
    AROUND(8);
    AROUND(9);
    AROUND(63);
    AROUND(64);
    AROUND(127);
    AROUND(128);
    AROUND(256);
    AROUND(32767);
    AROUND(32768);
    AROUND(65536);
    AROUND(0x7ffffe00);
}

int main(void)
{
    struct record *p = records;
    int i = 2;

    p[1].last = 11;
    p[i].last = 22;
    p++;
    p->filler[4999] = 33;
    records[0] = *p;
    printf("%ld %ld %d %d\n", records[0].last, p[1].last, p[-1].filler[4999], (int)(&records[i] - p));
    printf("%d %d\n", far_locals(8), long_branches(5));
    constants(127);
    return 0;
}
