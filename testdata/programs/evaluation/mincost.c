/* Connects towns at least cost (Kruskal's method), and finds the shortest
 * routes from the first of them (Dijkstra's). Both draw on a binary heap. */
#include <stdio.h>

#define TOWNS 30
#define ROADS 84
#define FAR 30000

struct road {
    short from, to;
    int cost;
};

static struct road roads[ROADS];
static struct road heap[2 * ROADS + 1];
static int heap_size;
static int leader[TOWNS], distance[TOWNS];

/* Road r is link 2r from one end and 2r+1 from the other. */
static int first_link[TOWNS], next_link[2 * ROADS];

static void insert(struct road r)
{
    int i;

    for (i = ++heap_size; i > 1 && heap[i / 2].cost > r.cost; i /= 2)
        heap[i] = heap[i / 2];
    heap[i] = r;
}

static struct road cheapest(void)
{
    struct road top = heap[1], last = heap[heap_size--];
    int i, child;

    for (i = 1; (child = 2 * i) <= heap_size; i = child) {
        if (child < heap_size && heap[child + 1].cost < heap[child].cost)
            child++;
        if (last.cost <= heap[child].cost)
            break;
        heap[i] = heap[child];
    }
    heap[i] = last;
    return top;
}

static int find(int town)
{
    return leader[town] == town ? town : (leader[town] = find(leader[town]));
}

static int spanning_cost(void)
{
    struct road r;
    int i, a, b, total = 0;

    for (i = 0; i < TOWNS; i++)
        leader[i] = i;
    for (i = 0; i < ROADS; i++)
        insert(roads[i]);
    while (heap_size > 0) {
        r = cheapest();
        a = find(r.from);
        b = find(r.to);
        if (a != b) {
            leader[a] = b;
            total += r.cost;
        }
    }
    return total;
}

static void shortest_routes(void)
{
    struct road route = {0, 0, 0}, longer;
    int i, link;

    for (i = 0; i < TOWNS; i++)
        distance[i] = FAR;
    for (insert(route); heap_size > 0;) {
        route = cheapest();
        if (distance[route.to] != FAR)
            continue;
        distance[route.to] = route.cost;
        for (link = first_link[route.to]; link >= 0; link = next_link[link]) {
            longer = roads[link >> 1];
            if (link & 1)
                longer.to = longer.from;
            longer.cost += route.cost;
            if (distance[longer.to] == FAR)
                insert(longer);
        }
    }
}

static void attach(int link, int town)
{
    next_link[link] = first_link[town];
    first_link[town] = link;
}

int main(void)
{
    int i;

    for (i = 0; i < TOWNS; i++)
        first_link[i] = -1;
    for (i = 0; i < ROADS; i++) {
        roads[i].from = i % TOWNS;
        roads[i].to = (i + 1 + i / TOWNS * (i % 7 + 3)) % TOWNS;
        roads[i].cost = 5 + i * i % 89;
        attach(2 * i, roads[i].from);
        attach(2 * i + 1, roads[i].to);
    }
    printf("the cheapest network costs %d\n", spanning_cost());
    shortest_routes();
    for (i = 0; i < TOWNS; i++)
        printf("%4d%s", distance[i], i % 10 == 9 ? "\n" : "");
    return 0;
}
