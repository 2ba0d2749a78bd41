/* Preloaded, this prints the inode of each file that is forced to the disk, and each new name. */
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved. */
int fsync(int descriptor) {
    struct stat file;
    if (fstat(descriptor, &file) == 0)
        fprintf(stderr, "forced %ld\n", (long)file.st_ino);
    return fdatasync(descriptor);
}

int rename(const char *from, const char *to) {
    fprintf(stderr, "named %s\n", to);
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
