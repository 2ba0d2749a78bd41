/* Prints the library's message for a file that does not exist. */
#include <bndg.h>

#include <stdio.h>

int main(void) {
    char note[BNDG_MAX_NOTE];
    bndg_checkpoint_read_note("no such checkpoint", sizeof note, note);
    puts(bndg_last_error());
    return 0;
}
