/* Names the vector operations of the QAP kernel. The loops are in the .pyx and .pxi files.
 *
 * A `vec` is one register. Each operation takes the kind of its lanes, a constant that the
 * compiler folds away. Integer lanes wrap around. lanes.pxd lists the operations.
 */
#ifndef HHMBO_LANES_H
#define HHMBO_LANES_H

#include <stdint.h>
#include <string.h>

enum { INT16, INT32, INT64, DOUBLE };

#ifdef _MSC_VER
#include <intrin.h>
#define LANES static __forceinline
LANES int lowest_bit(uint64_t bits) {
    unsigned long index;
    _BitScanForward64(&index, bits);
    return (int)index;
}
LANES int highest_bit(uint64_t bits) {
    unsigned long index;
    _BitScanReverse64(&index, bits);
    return (int)index;
}
#else
#define LANES static inline __attribute__((always_inline))
LANES int lowest_bit(uint64_t bits) { return __builtin_ctzll(bits); }
LANES int highest_bit(uint64_t bits) { return 63 - __builtin_clzll(bits); }
#endif

#if defined(HHMBO_AVX2) || defined(HHMBO_AVX512)
#include "lanes_x86.h"
#elif defined(HHMBO_NEON)
#include "lanes_neon.h"
#else
#include "lanes_plain.h"
#endif

#endif
