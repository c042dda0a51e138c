/* Uplink NOMA for a 16-QAM user and a QPSK user. Every function is safe to call from many threads. */
#ifndef UPLINK_H
#define UPLINK_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What each function returns. On an error, nothing has been written. */
enum uplink_status {
    UPLINK_OK = 0,
    UPLINK_NULL_POINTER = 1,
    UPLINK_BAD_CHANNEL = 2, /* zero or not finite */
    UPLINK_BAD_LINK = 3,    /* a link that uplink_design would not give */
    UPLINK_BAD_LENGTH = 4,  /* an output that is too short, or more than 2^31 - 1 samples */
    UPLINK_OVERLAP = 5
};

typedef struct { double re, im; } uplink_complex;

typedef struct {
    uplink_complex precoder1, precoder2;
    double distance; /* half the gap between points, in the samples' own unit */
    int32_t coarse;  /* 1 or 2 */
} uplink_link;

/* Designs the link for two channels at power 1. */
int32_t uplink_design(const uplink_complex *h1, const uplink_complex *h2, uplink_link *link);

/* Decides samples, given as I, Q, I, Q. Each takes 4 bits of user 1 and 2 of user 2, packed from the top of byte 0. */
int32_t uplink_detect(const uplink_link *link, const float *iq, size_t samples,
                      uint8_t *bits1, size_t bytes1, uint8_t *bits2, size_t bytes2);

#ifdef __cplusplus
}
#endif

#endif
