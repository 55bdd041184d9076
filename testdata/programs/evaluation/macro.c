/* A macro processor. define(name,text) makes a macro, whose text may use $1 to
 * $9. What a macro gives is read again, and [brackets] put that off once. */
#include <stdio.h>
#include <string.h>

#define MAXMACROS 12
#define MAXARGS 10
#define MAXTEXT 160

typedef char *Arguments[MAXARGS];

static struct macro {
    char name[12];
    char text[64];
    void (*builtin)(Arguments);
} macros[MAXMACROS];

static int nmacros;
static char pending[400];
static int npending;

static int next(void)
{
    return npending > 0 ? pending[--npending] : getchar();
}

static void push_back(const char *s)
{
    const char *end = s + strlen(s);

    while (end > s)
        pending[npending++] = *--end;
}

static struct macro *add(const char *name)
{
    strcpy(macros[nmacros].name, name);
    return &macros[nmacros++];
}

static void define(Arguments arg)
{
    strcpy(add(arg[1])->text, arg[2]);
}

static void if_equal(Arguments arg)
{
    push_back(strcmp(arg[1], arg[2]) == 0 ? arg[3] : arg[4]);
}

static void decrement(Arguments arg)
{
    const char *p;
    int n = 0;

    for (p = arg[1]; *p; p++)
        n = 10 * n + *p - '0';
    n--;
    do
        pending[npending++] = '0' + n % 10;
    while ((n /= 10) > 0);
}

static void substitute(const char *text, Arguments arg)
{
    int i;

    for (i = (int)strlen(text) - 1; i >= 0; i--)
        if (i > 0 && text[i - 1] == '$')
            push_back(arg[text[i--] - '0']);
        else
            pending[npending++] = text[i];
}

static char *scan(int c, char *out);

static void call(struct macro *m)
{
    char buffer[MAXTEXT], *out = buffer;
    Arguments arg;
    int c, n;

    for (n = 0; n < MAXARGS; n++)
        arg[n] = "";
    if ((c = next()) != '(')
        pending[npending++] = c;
    else
        for (n = 1; c != ')'; n++) {
            arg[n] = out;
            while ((c = next()) != ',' && c != ')')
                out = scan(c, out);
            *out++ = '\0';
        }
    if (m->builtin)
        m->builtin(arg);
    else
        substitute(m->text, arg);
}

/* Reads the token that starts with c, and appends what it leaves to out. */
static char *scan(int c, char *out)
{
    char *end = out;
    int i, depth = 1;

    if (c == '[') {
        while (c = next(), (depth += (c == '[') - (c == ']')) > 0)
            *end++ = c;
        return end;
    }
    for (; c >= 'a' && c <= 'z'; c = next())
        *end++ = c;
    if (end == out) {
        *end++ = c;
        return end;
    }
    pending[npending++] = c;
    *end = '\0';
    for (i = nmacros - 1; i >= 0; i--)
        if (macros[i].name[0] == *out && strcmp(macros[i].name, out) == 0) {
            call(&macros[i]);
            return out;
        }
    return end;
}

int main(void)
{
    char token[MAXTEXT];
    int c;

    add("define")->builtin = define;
    add("ifeq")->builtin = if_equal;
    add("decr")->builtin = decrement;
    while ((c = next()) != EOF) {
        *scan(c, token) = '\0';
        fputs(token, stdout);
    }
    return 0;
}
