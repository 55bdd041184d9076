/* Compiles a tiny language for a stack machine, and runs it.
 *
 *   statement  = name "=" expression ";" | "!" expression ";"
 *              | "@" expression "{" { statement } "}"
 *
 * "!" prints and "@" loops. Names are single letters. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

enum token { NUMBER = 256, NAME };
enum opcode { PUSH, FETCH, STORE, ADD, SUB, MUL, DIV, MOD, LESS, NEGATE, PRINT, JUMP, JUMP_IF_ZERO, HALT };

static struct instruction {
    unsigned char opcode;
    short operand;
} code[200];

static const struct operator {
    char symbol, level, opcode;
} operators[] = {
    {'<', 1, LESS}, {'+', 2, ADD}, {'-', 2, SUB}, {'*', 3, MUL}, {'/', 3, DIV}, {'%', 3, MOD}, {0, 0, 0},
};

static int size, token, value;
static long variables[26];

static void advance(void)
{
    int c;

    do
        c = getchar();
    while (isspace(c));
    if (isdigit(c)) {
        for (value = 0; isdigit(c); c = getchar())
            value = value * 10 + (c - '0');
        ungetc(c, stdin);
        token = NUMBER;
    } else if (c >= 'a' && c <= 'z') {
        value = c - 'a';
        token = NAME;
    } else
        token = c;
}

static void expect(int wanted)
{
    if (token != wanted) {
        printf("syntax error after %d instructions\n", size);
        exit(1);
    }
    advance();
}

static int emit(int opcode, int operand)
{
    code[size].opcode = opcode;
    code[size].operand = operand;
    return size++;
}

static void expression(int level);

static void primary(void)
{
    if (token == NUMBER || token == NAME) {
        emit(token == NUMBER ? PUSH : FETCH, value);
        advance();
    } else if (token == '-') {
        advance();
        primary();
        emit(NEGATE, 0);
    } else {
        expect('(');
        expression(1);
        expect(')');
    }
}

/* Parses the operators that bind at least as tightly as `level`. */
static void expression(int level)
{
    const struct operator *op;

    primary();
    for (;;) {
        for (op = operators; op->symbol && op->symbol != token; op++)
            ;
        if (op->level < level)
            return;
        advance();
        expression(op->level + 1);
        emit(op->opcode, 0);
    }
}

static void statement(void)
{
    int name = value, top = size, test;

    if (token == '@') {
        advance();
        expression(1);
        test = emit(JUMP_IF_ZERO, 0);
        for (expect('{'); token != '}';)
            statement();
        advance();
        emit(JUMP, top);
        code[test].operand = size;
        return;
    }
    if (token == '!') {
        advance();
        expression(1);
        emit(PRINT, 0);
    } else {
        expect(NAME);
        expect('=');
        expression(1);
        emit(STORE, name);
    }
    expect(';');
}

static long run(void)
{
    long stack[16], *sp = stack, steps;
    struct instruction *next = code, *now;

    for (steps = 0;; steps++) {
        now = next++;
        switch (now->opcode) {
        case PUSH:   *++sp = now->operand; break;
        case FETCH:  *++sp = variables[now->operand]; break;
        case STORE:  variables[now->operand] = *sp--; break;
        case ADD:    sp--; *sp += sp[1]; break;
        case SUB:    sp--; *sp -= sp[1]; break;
        case MUL:    sp--; *sp *= sp[1]; break;
        case DIV:    sp--; *sp /= sp[1]; break;
        case MOD:    sp--; *sp %= sp[1]; break;
        case LESS:   sp--; *sp = *sp < sp[1]; break;
        case NEGATE: *sp = -*sp; break;
        case PRINT:  printf("%ld\n", *sp--); break;
        case JUMP_IF_ZERO:
            if (*sp--)
                break;
            /* falls through */
        case JUMP:
            next = code + now->operand;
            break;
        default:
            return steps;
        }
    }
}

int main(void)
{
    long steps;

    for (advance(); token != EOF;)
        statement();
    emit(HALT, 0);
    steps = run();
    printf("%d instructions, %ld steps\n", size, steps);
    return 0;
}
