#include <stdio.h>

int main(void)
{
    fputs("nsdquad: no command is built yet\n", stderr);
    return 2;
}
