/* A steady clock and a short sleep, both usable without the GIL. */
#ifndef HHMBO_CLOCK_H
#define HHMBO_CLOCK_H

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static inline double clock_seconds(void) {
    LARGE_INTEGER ticks, rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    return (double)ticks.QuadPart / (double)rate.QuadPart;
}

static inline void clock_pause(void) { Sleep(0); }

#else
#include <time.h>

static inline double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static inline void clock_pause(void) {
    struct timespec span = {0, 20000};
    nanosleep(&span, NULL);
}
#endif
#endif
