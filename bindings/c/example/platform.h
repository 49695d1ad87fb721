/* What the example needs of its surroundings. */

#ifndef PLATFORM_H
#define PLATFORM_H

void print(const char *text);
_Noreturn void finish(int status);

#endif
