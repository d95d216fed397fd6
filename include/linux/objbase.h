/* MinGW-w64's Direct3D headers include this; windows.h has all that they take from it. */
#include "windows.h"
