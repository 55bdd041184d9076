/* Quicksort on pointers, with the median of three as the pivot and insertion
 * sort for short stretches. */
#include <stdio.h>

#define N 300
#define SHORT 6

int data[N];
int partitions;

void exchange(int *p, int *q)
{
    int t = *p;

    *p = *q;
    *q = t;
}

void insertion_sort(int *first, int *last)
{
    int *p, *q, v;

    for (p = first + 1; p <= last; p++) {
        v = *p;
        for (q = p; q > first && q[-1] > v; q--)
            *q = q[-1];
        *q = v;
    }
}

void quicksort(int *first, int *last)
{
    register int *p, *q;
    int pivot;

    while (last - first >= SHORT) {
        p = first + (last - first) / 2;
        if (*p < *first)
            exchange(p, first);
        if (*last < *first)
            exchange(last, first);
        if (*last < *p)
            exchange(last, p);
        pivot = *p;
        p = first;
        q = last;
        for (;;) {
            while (*++p < pivot)
                ;
            while (*--q > pivot)
                ;
            if (p >= q)
                break;
            exchange(p, q);
        }
        partitions++;
        quicksort(first, q);
        first = q + 1;
    }
    insertion_sort(first, last);
}

int main(void)
{
    unsigned seed = 2024;
    int i;

    for (i = 0; i < N; i++) {
        seed = (seed * 25173u + 13849u) & 0xffffu;
        data[i] = (int)(seed >> 4) - 2048;
    }
    quicksort(data, data + N - 1);
    for (i = 1; i < N; i++)
        if (data[i - 1] > data[i])
            printf("out of order at %d\n", i);
    for (i = 0; i < N; i += 25)
        printf("%d ", data[i]);
    printf("\n%d partitions\n", partitions);
    return 0;
}
