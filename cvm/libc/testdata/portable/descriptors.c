#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static void show(const char *what, long result)
{
    printf("%s %ld %d\n", what, result, result < 0 ? errno : 0);
}

int main(void)
{
    char text[16] = "";
    int fd = creat("notes", 0644);

    printf("this waits in the buffer\n");
    write(STDOUT_FILENO, "this does not\n", 14);
    show("write", write(fd, "abcdef", 6));
    show("read what is for writing", read(fd, text, 1));
    show("close", close(fd));
    show("close again", close(fd));
    show("open anew", open("notes", O_WRONLY | O_CREAT | O_EXCL, 0600));
    show("same descriptor", open("notes", O_RDWR | O_APPEND) == fd);
    show("append", write(fd, "gh", 2));
    show("seek", lseek(fd, -5L, SEEK_END));
    show("read", read(fd, text, sizeof text));
    show(text, read(fd, text, sizeof text));
    show("seek too far back", lseek(fd, -1L, SEEK_SET));
    show("write nowhere", write(-1, text, 1));
    show("unlink", unlink("notes"));
    show("open what is gone", open("notes", O_RDONLY));
    show("fileno", fileno(stderr));
    return 0;
}
