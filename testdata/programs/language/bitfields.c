/* Bit-fields: signs, wrapping, the values of assignments, and neighbours that
 * must stay as they were. Nothing here depends on how the fields are laid out. */
#include <limits.h>
#include <stdio.h>

struct flags {
    unsigned ready : 1;
    signed int sign : 1;
    unsigned mode : 3;
    signed int delta : 5;
    unsigned : 2;
    unsigned count : 9;
    unsigned : 0;
    signed int wide : 15;
    char letter;
    unsigned full : 16;
};

struct flags global = {1, -1, 5, -16, 300, -16384, 'g', 65535u};
struct flags several[3] = {{0}, {1, 0, 7, 15}};

void show(const struct flags *f)
{
    printf("%d %2d %d %3d %3d %6d %c %u\n", f->ready, f->sign, f->mode, f->delta, f->count, f->wide,
           f->letter ? f->letter : '-', (unsigned)f->full);
}

struct flags flipped(struct flags f)
{
    f.ready = !f.ready;
    f.delta = ~f.delta;
    f.full ^= 0x0ff0;
    return f;
}

void assignments(struct flags *f, int n)
{
    printf("%d ", f->mode = n);
    printf("%d ", f->delta = n);
    printf("%d ", f->count = f->delta = f->mode = n + 1);
    printf("%d ", f->mode++);
    printf("%d ", ++f->mode);
    printf("%d ", f->ready--);
    printf("%d ", f->delta -= 30);
    printf("%d\n", f->count <<= 7);
    f->wide /= 3;
    f->full += 2;
    f->count |= f->mode;
    f->delta *= 1.5;
    f->sign = f->ready;
    show(f);
}

/* Fields that are wider than a 16-bit int, where an int allows them. */
int long_fields_work(void)
{
#if UINT_MAX > 0xffff
    static struct {
        unsigned low : 5;
        signed int middle : 23;
        unsigned crossing : 30;
        unsigned whole : 32;
    } w = {31, -4000000, 0x2aaaaaaa, 0x80000001};

    w.middle -= 194304;
    w.crossing += 0x15555557;
    w.whole >>= 1;
    return w.low == 31 && w.middle == -4194304 && w.crossing == 1 && w.whole == 0x40000000;
#else
    return 1;
#endif
}

int main(void)
{
    struct flags local = {0, 0, 2, -3, 511, 16383, 'l', 1}, *p = several;
    int i;

    show(&global);
    show(&local);
    assignments(&global, 29);
    assignments(&local, -10);
    local = flipped(local);
    show(&local);
    printf("%d\n", flipped(global).delta);

    /* An unsigned field that is narrower than an int becomes a signed int. */
    printf("%d %d %d\n", local.mode - 8 < 0, -local.count / 2, global.sign < 0);

    p++->count = 77;
    p++->mode += 3;
    --p->wide;
    for (i = 0; i < 3; i++) {
        several[i].delta += several[2 - i].mode + i;
        if (several[i].ready && !several[i].sign)
            several[i].letter = 'r';
        show(&several[i]);
    }
    for (i = 0, local.mode = 1; local.mode; local.mode++)
        i += local.mode;
    switch (global.mode) {
    case 0:
        i = -i;
    }
    printf("%d %d\n", i, long_fields_work());
    return 0;
}
