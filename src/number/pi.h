/* Pi in the machine's numbers. */
#ifndef NSD_NUMBER_PI_H
#define NSD_NUMBER_PI_H

#define NSD_PI_LONG 3.14159265358979323846264338327950288L
#define NSD_PI_DOUBLE ((double)NSD_PI_LONG)

#endif
