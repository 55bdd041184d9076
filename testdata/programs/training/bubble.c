/* Bubble sort. Each pass ends where the one before made its last exchange. */
#include <stdio.h>

#define N 70

int list[N];

int bubble_sort(int n)
{
    int i, t, last, exchanges = 0;

    while (n > 1) {
        last = 0;
        for (i = 1; i < n; i++)
            if (list[i - 1] > list[i]) {
                t = list[i];
                list[i] = list[i - 1];
                list[i - 1] = t;
                last = i;
                exchanges++;
            }
        n = last;
    }
    return exchanges;
}

int main(void)
{
    int i, exchanges;

    for (i = 0; i < N; i++)
        list[i] = (i * 137 + 41) % 211 - 100;
    exchanges = bubble_sort(N);
    for (i = 0; i < N; i++)
        printf("%5d%s", list[i], i % 10 == 9 ? "\n" : "");
    printf("%d exchanges\n", exchanges);
    return 0;
}
