/* The names that an algorithm written for SMART expects of its define.h. This is read after the
 * author's own, if there is one, and adds only what that lacks. */
#ifndef MIN
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#endif
#ifndef MAX
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif
#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif
#ifndef SIGMA
#define SIGMA 256
#endif
#ifndef XSIZE
#define XSIZE 4200
#endif
#ifndef WSIZE
#define WSIZE 256
#endif
#ifndef WORD
#define WORD 32
#endif
#ifndef UNDEFINED
#define UNDEFINED (-1)
#endif
#ifndef HALFDEFINED
#define HALFDEFINED (-2)
#endif
#ifndef OUTPUT
#define OUTPUT(j) count++
#endif
