/* Streams on files in the working directory. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

int main(void)
{
	char line[16];
	fpos_t mark;
	long i, sum = 0;
	int c, n;
	FILE *f = fopen("notes", "w");

	fprintf(f, "%d apples\n", 12);
	fputs("a line that is long\n", f);
	printf("%ld ", ftell(f));
	c = getc(f);
	printf("%d %d\n", c, ferror(f) != 0);
	fclose(f);
	f = fopen("notes", "a");
	printf("%ld ", ftell(f));
	printf("%d\n", (int)fwrite("tail", 2, 2, f));
	fclose(f);

	f = fopen("notes", "r+");
	fscanf(f, "%d", &n);
	ungetc('x', f);
	printf("%d %ld\n", n, ftell(f));
	while (fgets(line, sizeof line, f))
		printf("[%s]", line);
	printf(" %d\n", feof(f) != 0);
	fseek(f, 3, SEEK_SET);
	fgetpos(f, &mark);
	getc(f);
	fseek(f, 0, SEEK_CUR);
	putc('P', f);
	fsetpos(f, &mark);
	printf("%s", fgets(line, sizeof line, f));
	fseek(f, -3, SEEK_END);
	n = fread(line, 2, 4, f);
	printf("%d %.3s\n", n, line);
	fclose(f);

	printf("%d ", rename("notes", "moved"));
	f = fopen("notes", "r");
	printf("%d %s\n", f == NULL, strerror(errno));
	freopen("moved", "r", stdin);
	printf("%c ", getchar());
	fclose(stdin);
	printf("%d ", remove("moved"));
	printf("%d\n", remove("moved"));

	/* Several buffers' worth. */
	f = tmpfile();
	for (i = 0; i < 5000; i++)
		fprintf(f, "%ld\n", i);
	rewind(f);
	while (fscanf(f, "%ld", &i) == 1)
		sum += i;
	printf("%ld %ld\n", sum, ftell(f));
	return 0;
}
