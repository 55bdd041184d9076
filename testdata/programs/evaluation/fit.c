/* Fits a polynomial to points by least squares, solving the normal equations
 * by Gaussian elimination, and then finds a root of it by bisection. */
#include <math.h>
#include <stdio.h>

#define POINTS 41
#define TERMS 5

struct point {
    float x, y;
};

static struct point points[POINTS];
static double equations[TERMS][TERMS + 1];
static double coefficient[TERMS];

static void add_point(const struct point *p)
{
    double power[TERMS];
    int i, j;

    power[0] = 1;
    for (i = 1; i < TERMS; i++)
        power[i] = power[i - 1] * p->x;
    for (i = 0; i < TERMS; i++) {
        for (j = 0; j < TERMS; j++)
            equations[i][j] += power[i] * power[j];
        equations[i][TERMS] += power[i] * p->y;
    }
}

static void eliminate(int column)
{
    double *pivot = equations[column], *best = pivot, t;
    int i, j;

    for (i = column + 1; i < TERMS; i++)
        if (fabs(equations[i][column]) > fabs(best[column]))
            best = equations[i];
    for (j = column; j <= TERMS; j++) {
        t = pivot[j];
        pivot[j] = best[j];
        best[j] = t;
    }
    for (i = column + 1; i < TERMS; i++) {
        t = equations[i][column] / pivot[column];
        for (j = column; j <= TERMS; j++)
            equations[i][j] -= t * pivot[j];
    }
}

static void solve(void)
{
    double rest;
    int i, j;

    for (i = 0; i < TERMS; i++)
        eliminate(i);
    for (i = TERMS - 1; i >= 0; i--) {
        rest = equations[i][TERMS];
        for (j = i + 1; j < TERMS; j++)
            rest -= equations[i][j] * coefficient[j];
        coefficient[i] = rest / equations[i][i];
    }
}

static double fitted(double x)
{
    double y = 0;
    int i = TERMS;

    while (--i >= 0)
        y = y * x + coefficient[i];
    return y;
}

static double root(double (*f)(double), double low, double high)
{
    double middle;

    while (high - low > 1e-7) {
        middle = (low + high) / 2;
        if ((f(middle) < 0) == (f(low) < 0))
            low = middle;
        else
            high = middle;
    }
    return low;
}

int main(void)
{
    double x, error, squares = 0;
    int i;

    for (i = 0; i < POINTS; i++) {
        points[i].x = x = (i - 16) / 8.0;
        points[i].y = x * x * x - 2 * x - 5 + (i * 7 % 5 - 2) / 16.0;
        add_point(&points[i]);
    }
    solve();
    for (i = 0; i < TERMS; i++)
        printf("x^%d %8.4f\n", i, coefficient[i]);
    for (i = 0; i < POINTS; i++) {
        error = fitted(points[i].x) - points[i].y;
        squares += error * error;
    }
    printf("deviation %.4f, root %.4f\n", sqrt(squares / POINTS), root(fitted, 0, 3));
    return 0;
}
