#include <stdio.h>
#include <stdlib.h>

#include "platform.h"

void print(const char *text) {
    fputs(text, stdout);
}

_Noreturn void finish(int status) {
    exit(status);
}
