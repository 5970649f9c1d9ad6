/* The one vector operation of the path search. Every form gives the same bits. */
#ifndef HHMBO_FOSSP_LANES_H
#define HHMBO_FOSSP_LANES_H

#if defined(__SSE2__) || defined(_M_X64)
#include <xmmintrin.h>
#elif defined(__ARM_NEON) || defined(_M_ARM64)
#include <arm_neon.h>
#endif

/* target = min(target, source + price), in four lanes */
static inline void lower_four(float *target, const float *source, float price) {
#if defined(__SSE2__) || defined(_M_X64)
    __m128 sums = _mm_add_ps(_mm_loadu_ps(source), _mm_set1_ps(price));
    _mm_storeu_ps(target, _mm_min_ps(sums, _mm_loadu_ps(target)));
#elif defined(__ARM_NEON) || defined(_M_ARM64)
    float32x4_t sums = vaddq_f32(vld1q_f32(source), vdupq_n_f32(price));
    vst1q_f32(target, vminq_f32(sums, vld1q_f32(target)));
#else
    for (int lane = 0; lane < 4; lane++) {
        float sum = source[lane] + price;
        target[lane] = sum < target[lane] ? sum : target[lane];
    }
#endif
}

#endif
