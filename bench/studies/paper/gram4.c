#define Q 4
#include "gram_shift.h"
