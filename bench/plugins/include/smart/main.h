/* What such an algorithm expects of "include/main.h". The whole call is timed from outside, so the
 * markers do nothing, and it does not matter whether they are reached. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BEGIN_PREPROCESSING                                                                        \
    {}
#define END_PREPROCESSING                                                                          \
    {}
#define BEGIN_SEARCHING                                                                            \
    {}
#define END_SEARCHING                                                                              \
    {}
