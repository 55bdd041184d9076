/* C names that an assembler, or a careless rule, could take for a register, an
 * instruction, an operator or a label of the compiler's own. */
#include <stdio.h>

/* VAX and 32032 */
int r0 = 1, r1 = 2, r7 = 3, r11 = 4, ap = 5, fp = 6, sp = 7, pc = 8, sb = 9, tos = 10, f0 = 11, mod = 12;
/* 68020 */
int d0 = 13, d7 = 14, a0 = 15, a6 = 16, fp0 = 17, sr = 18, ccr = 19;
/* 8086 and amd64 */
int ax = 20, al = 21, bx = 22, si = 23, bp = 24, es = 25, st = 26, eax = 27, rax = 28, rip = 29, r8d = 30, xmm0 = 31;
/* Flags, labels, and words of assembler syntax */
int N = 32, Z = 33, cc = 34, PC = 35, L1 = 36, L2 = 37, L14 = 38, LC0 = 39, ptr = 40, byte = 41, offset = 42;
static int text = 43, data = 44, word = 45, globl = 46, _r0 = 47, r0_ = 48, _ = 49;

long rbp[3] = {50, 51, 52};
struct { int r0, sp; } di = {53, 54};

int movl(int r2) { return r2 + 1; }
int ret(int ap, int fp) { return ap - fp; }
int jbr(void) { return L1; }
static int jmp(int ax) { return ax * 2; }
int call(int (*rsp)(int)) { return rsp(3); }
int calls(int d1, int a7) { return d1 * a7; }
int rts(void) { return a6; }
int push(int cx) { return cx << 1; }
int r3(void) { return 3; }
int dx(void) { return 4; }
int a1(void) { return 5; }
int L3(void) { return 6; }

/* Locals whose names are also those of registers, globals and functions. */
int locals(int r0, int sp, char d0)
{
    int r1 = r0 + 1, fp = r1 * 2, ax = fp - sp, L1 = ax + d0, movl = L1, rdi[2];
    static int r6 = 100, L4;

    rdi[0] = rdi[1] = movl;
    {
        int r1 = 1000, ap = r1 + fp;

        rdi[1] += ap;
    }
    if (r0 > 1)
        goto L2;
    r6++;
L2:
    L4 += r6;
    if (r0 > 2)
        goto ret;
    L4++;
ret:
    return rdi[0] + rdi[1] + r1 + L4;
}

int main(void)
{
    int *r2 = &r1;

    r0 = r1;
    *r2 += r0;
    sp += fp++;
    d0 = a0 = d7;
    ax -= bx;
    rax = eax + rip;
    N = Z;
    L1 += L2;
    rbp[r0] += di.sp;
    printf("%d %d %d %d %d %d %d %d %d %d %d %d\n", r0, r1, r7, r11, ap, fp, sp, pc, sb, tos, f0, mod);
    printf("%d %d %d %d %d %d %d\n", d0, d7, a0, a6, fp0, sr, ccr);
    printf("%d %d %d %d %d %d %d %d %d %d %d %d\n", ax, al, bx, si, bp, es, st, eax, rax, rip, r8d, xmm0);
    printf("%d %d %d %d %d %d %d %d %d %d %d\n", N, Z, cc, PC, L1, L2, L14, LC0, ptr, byte, offset);
    printf("%d %d %d %d %d %d %d %ld %d\n", text, data, word, globl, _r0, r0_, _, rbp[2], di.r0);
    printf("%d %d %d %d %d %d\n", movl(r0), ret(sp, ap), jbr(), call(jmp), calls(d0, 2), rts());
    printf("%d %d\n", call(push), r3() * 1000 + dx() * 100 + a1() * 10 + L3());
    printf("%d ", locals(1, 2, 3));
    printf("%d\n", locals(4, 5, 6));
    return 0;
}
