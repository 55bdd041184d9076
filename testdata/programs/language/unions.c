/* Unions: tagged values, overlapping members, and unions as arguments and
 * results. Bytes are looked at in a way that suits either byte order. */
#include <stdint.h>
#include <stdio.h>

enum kind { INTEGER, REAL, TEXT, PAIR };

struct value {
    enum kind kind;
    union payload {
        long integer;
        double real;
        char text[11];
        struct {
            const struct value *head, *tail;
        } pair;
    } as;
};

union word {
    uint32_t whole;
    int32_t with_sign;
    uint16_t half[2];
    unsigned char byte[4];
};

union shape {
    struct { int sides; } any;
    struct { int sides, edge; } square;
    struct { int sides; long base, height; } triangle;
};

union small { char c; short s; };
union number { float f; double d; };

union word first_member = {0x01020304};

void print(const struct value *v)
{
    switch (v->kind) {
    case INTEGER:
        printf("%ld", v->as.integer);
        break;
    case REAL:
        printf("%.2f", v->as.real);
        break;
    case TEXT:
        printf("'%s'", v->as.text);
        break;
    case PAIR:
        printf("(");
        print(v->as.pair.head);
        printf(" . ");
        print(v->as.pair.tail);
        printf(")");
    }
}

union word reversed(union word w)
{
    union word r;
    int i;

    for (i = 0; i < 4; i++)
        r.byte[i] = w.byte[3 - i];
    return r;
}

long area(union shape s)
{
    return s.any.sides == 4 ? s.square.edge * s.square.edge : s.triangle.base * s.triangle.height / 2;
}

union payload doubled(union payload p) { p.real *= 2; return p; }
union small next(union small u) { u.s++; return u; }
union number widened(union number n) { double d = n.f; n.d = d; return n; }

int main(void)
{
    struct value v[5] = {{INTEGER, {-70000L}}, {REAL}, {TEXT}, {PAIR}, {PAIR}};
    union word w = first_member;
    union shape s;
    union small u;
    union number n = {1.25f};
    int i, low = w.byte[0] == 4 ? 0 : 1;

    v[1].as.real = 1.75;
    v[1].as = doubled(v[1].as);
    for (i = 0; i < 10; i++)
        v[2].as.text[i] = 'a' + i;
    v[2].as.text[10] = '\0';
    v[3].as.pair.head = &v[0];
    v[3].as.pair.tail = &v[1];
    v[4].as = v[3].as;
    v[4].as.pair.head = &v[2];
    v[4].as.pair.tail = &v[3];
    print(&v[4]);
    printf("\n%lx\n", (unsigned long)reversed(w).whole);

    /* A store to one member must be seen through the others at once. */
    w.whole = 0;
    w.half[low] = 0xffffu;
    w.whole++;
    printf("%x %x ", w.half[low], w.half[!low]);
    w.byte[low ? 0 : 3] = 0x80;
    printf("%ld\n", (long)w.with_sign);

    s.square.sides = 4;
    s.square.edge = 12;
    printf("%ld ", area(s));
    s.any.sides = 3;
    s.triangle.base = 1000;
    s.triangle.height = 300;
    printf("%ld\n", area(s));
    u.s = 255;
    printf("%d %g\n", next(next(u)).s, widened(n).d);
    printf("%d %d %d\n", (int)sizeof w, (int)sizeof u, (void *)&s.triangle == (void *)&s.square);
    return 0;
}
