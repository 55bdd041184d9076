/* Packs the input with a Huffman code, unpacks it, and compares checksums. */
#include <stdio.h>

#define SYMBOLS 128
#define MAXTEXT 300

typedef struct node {
    int weight;
    int symbol;
    struct node *child[2];
} Node;

static Node nodes[2 * SYMBOLS], *forest[SYMBOLS];
static int nnodes, ntrees;

static struct {
    unsigned short bits;
    unsigned char length;
} codes[SYMBOLS];

static unsigned char text[MAXTEXT], packed[MAXTEXT], unpacked[MAXTEXT];
static unsigned position; /* in packed, counted in bits */

/* Adds a tree to the forest, which is kept with the lightest last. */
static void plant(int weight, int symbol, Node *zero, Node *one)
{
    Node *n = &nodes[nnodes++];
    int i;

    n->weight = weight;
    n->symbol = symbol;
    n->child[0] = zero;
    n->child[1] = one;
    for (i = ntrees++; i > 0 && forest[i - 1]->weight < weight; i--)
        forest[i] = forest[i - 1];
    forest[i] = n;
}

static Node *build(const int *counts)
{
    Node *a, *b;
    int c;

    for (c = 0; c < SYMBOLS; c++)
        if (counts[c])
            plant(counts[c], c, NULL, NULL);
    while (ntrees > 1) {
        a = forest[--ntrees];
        b = forest[--ntrees];
        plant(a->weight + b->weight, -1, a, b);
    }
    return forest[0];
}

static void assign(const Node *n, unsigned bits, int length)
{
    if (n->symbol >= 0) {
        codes[n->symbol].bits = bits;
        codes[n->symbol].length = length;
        return;
    }
    assign(n->child[0], bits << 1, length + 1);
    assign(n->child[1], bits << 1 | 1, length + 1);
}

static void put_bits(unsigned bits, int length)
{
    for (; length-- > 0; position++)
        if (bits >> length & 1)
            packed[position / 8] |= 0x80 >> position % 8;
}

static int get_symbol(const Node *n)
{
    for (; n->symbol < 0; position++)
        n = n->child[packed[position / 8] >> (7 - position % 8) & 1];
    return n->symbol;
}

static unsigned long adler(const unsigned char *p, int length)
{
    unsigned long a = 1, b = 0;

    while (length--) {
        a = (a + *p++) % 65521L;
        b = (b + a) % 65521L;
    }
    return b << 16 | a;
}

int main(void)
{
    static int counts[SYMBOLS];
    Node *root;
    int c, i, length = 0;

    while (length < MAXTEXT && (c = getchar()) != EOF)
        counts[text[length++] = c & 0x7f]++;
    root = build(counts);
    assign(root, 0, 0);
    for (i = 0; i < length; i++)
        put_bits(codes[text[i]].bits, codes[text[i]].length);
    printf("%d bytes become %u; e takes %d bits\n", length, (position + 7) / 8, codes['e'].length);
    position = 0;
    for (i = 0; i < length; i++)
        unpacked[i] = get_symbol(root);
    printf("checksums %08lx and %08lx\n", adler(text, length), adler(unpacked, length));
    return 0;
}
