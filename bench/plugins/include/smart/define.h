/* The names that an algorithm written for SMART expects of "include/define.h". */
#ifndef HAYSTAT_SMART_DEFINE_H
#define HAYSTAT_SMART_DEFINE_H

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define TRUE 1
#define FALSE 0
#define SIGMA 256
#define XSIZE 4200
#define WSIZE 256
#define WORD 32
#define UNDEFINED (-1)
#define HALFDEFINED (-2)
#define OUTPUT(j) count++

#endif
