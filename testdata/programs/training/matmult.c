/* Multiplies two square matrices of integers. */
#include <stdio.h>

#define N 13

int a[N][N], b[N][N], product[N][N];
int seed = 7;

/* A number from -20 to 20. The arithmetic fits in 16 bits. */
int next_number(void)
{
    seed = (seed * 29 + 11) % 1009;
    return seed % 41 - 20;
}

void fill(int m[N][N])
{
    int i, j;

    for (i = 0; i < N; i++)
        for (j = 0; j < N; j++)
            m[i][j] = next_number();
}

void multiply(void)
{
    int i, j, k, sum;

    for (i = 0; i < N; i++)
        for (j = 0; j < N; j++) {
            sum = 0;
            for (k = 0; k < N; k++)
                sum += a[i][k] * b[k][j];
            product[i][j] = sum;
        }
}

int main(void)
{
    long trace = 0;
    int i, j;

    fill(a);
    fill(b);
    multiply();
    for (i = 0; i < N; i++) {
        for (j = 0; j < N; j++)
            printf("%6d", product[i][j]);
        printf("\n");
        trace += product[i][i];
    }
    printf("trace %ld\n", trace);
    return 0;
}
