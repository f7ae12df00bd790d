#define Q 2
#include "gram_shift.h"
