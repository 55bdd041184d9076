/* Merge sort, on an array from the bottom up and on a list from the top down. */
#include <stdio.h>

#define N 120

struct node {
    int key;
    struct node *next;
};

int data[N], spare[N];
struct node nodes[N];

/* Merges the runs from[low..middle) and from[middle..high). */
void merge_runs(int *from, int *to, int low, int middle, int high)
{
    int i = low, j = middle, k = low;

    while (i < middle && j < high)
        if (from[j] < from[i])
            to[k++] = from[j++];
        else
            to[k++] = from[i++];
    while (i < middle)
        to[k++] = from[i++];
    while (j < high)
        to[k++] = from[j++];
}

int smaller(int a, int b)
{
    return a < b ? a : b;
}

/* Returns whichever of the two arrays ends up with the result. */
int *sort_array(int *from, int *to, int n)
{
    int width, low, *swap;

    for (width = 1; width < n; width *= 2) {
        for (low = 0; low < n; low += 2 * width)
            merge_runs(from, to, low, smaller(low + width, n), smaller(low + 2 * width, n));
        swap = from;
        from = to;
        to = swap;
    }
    return from;
}

struct node *merge_lists(struct node *a, struct node *b)
{
    struct node *head, **tail = &head;

    while (a && b) {
        if (b->key < a->key) {
            *tail = b;
            b = b->next;
        } else {
            *tail = a;
            a = a->next;
        }
        tail = &(*tail)->next;
    }
    *tail = a ? a : b;
    return head;
}

struct node *sort_list(struct node *first, int n)
{
    int half = n / 2;

    if (n == 1) {
        first->next = NULL;
        return first;
    }
    return merge_lists(sort_list(first, half), sort_list(first + half, n - half));
}

int main(void)
{
    struct node *p;
    int i, *sorted, seed = 1, differences = 0;

    for (i = 0; i < N; i++) {
        seed = (seed * 31 + 7) % 1021;
        nodes[i].key = data[i] = seed - 500;
    }
    sorted = sort_array(data, spare, N);
    for (i = 0, p = sort_list(nodes, N); p != NULL; i++, p = p->next) {
        differences += p->key != sorted[i];
        printf("%5d%s", p->key, i % 12 == 11 ? "\n" : "");
    }
    printf("%d keys, %d differences\n", i, differences);
    return 0;
}
