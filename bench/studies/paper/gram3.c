#define Q 3
#include "gram_shift.h"
