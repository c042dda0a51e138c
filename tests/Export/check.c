// Checks pair.h, which noma export wrote, against brute force on every 16-bit input.
#include <stdio.h>
#include <stdlib.h>

#include "pair.h"

#define LEVELS (PAIR_M1 * PAIR_M2)
#define EXPECT(condition) ((condition) ? (void)0 : (printf("line %d: %s\n", __LINE__, #condition), exit(1)))

// A silent user has no arguments.
#if PAIR_M1 == 1
#define USERS(one, two) two
#elif PAIR_M2 == 1
#define USERS(one, two) one
#else
#define USERS(one, two) one, two
#endif

static const int axis_bits[2] = {PAIR_BITS1 / 2, PAIR_BITS2 / 2};

// TS 38.211 on one axis, with the first bit on top of the label: s0(4 - s2(2 - s4)).
static int level(int label, int bits)
{
    return bits == 0 ? 0 : (1 - 2 * ((label >> (bits - 1)) & 1)) * ((1 << (bits - 1)) - level(label, bits - 1));
}

// Takes I (0) or Q (1) from a symbol's label.
static int axis_label(int label, int bits, int axis)
{
    int taken = 0;
    for (int bit = 0; bit < bits; bit++) {
        taken |= ((label >> (2 * bit + 1 - axis)) & 1) << bit;
    }
    return taken;
}

// A point's number is user 1's label of an axis, and then user 2's.
static void check_axis(const int32_t *points, int32_t y, int axis, int32_t noise, const uint16_t *scales, const uint16_t *labels, int8_t llrs[2][16])
{
    int64_t squares[LEVELS];
    int nearest = 0;
    for (int point = 0; point < LEVELS; point++) {
        squares[point] = (int64_t)(y - points[point]) * (y - points[point]);
        if (squares[point] < squares[nearest] || (squares[point] == squares[nearest] && points[point] > points[nearest])) {
            nearest = point;
        }
    }
    EXPECT(axis_label(labels[0], axis_bits[0], axis) * PAIR_M2 + axis_label(labels[1], axis_bits[1], axis) == nearest);

    for (int user = 0, mask = LEVELS / 2; user < 2; user++) {
        for (int bit = 0; bit < axis_bits[user]; bit++, mask /= 2) {
            int64_t least[2] = {INT64_MAX, INT64_MAX};
            for (int point = 0; point < LEVELS; point++) {
                int64_t *own = &least[(point & mask) != 0];
                *own = squares[point] < *own ? squares[point] : *own;
            }
            double llr = (double)(least[1] - least[0]) * scales[user] / PAIR_UNIT_SCALE / noise;
            double error = llrs[user][2 * bit + axis] - (llr > 127 ? 127 : llr < -127 ? -127 : llr);
            EXPECT(error >= -1 && error <= 1);
        }
    }
}

static void check_receiver(int32_t distance, int coarse, int32_t noise, uint16_t scale1, uint16_t scale2)
{
    const uint16_t scales[2] = {scale1, scale2};
    int32_t points[LEVELS];
    for (int point = 0; point < LEVELS; point++) {
        int one = level(point / PAIR_M2, axis_bits[0]), two = level(point % PAIR_M2, axis_bits[1]);
        points[point] = distance * (coarse == 1 ? one * PAIR_M2 + two : one + two * PAIR_M1);
    }

    pair_receiver rx;
    EXPECT(pair_init(&rx, distance, coarse, noise, USERS(scale1, scale2)));
    for (int32_t i = 0; i <= INT16_MAX; i++) {
        // Between them, I and Q take every value.
        pair_iq sample = {(int16_t)(i % 2 ? i : -1 - i), (int16_t)(i % 2 ? -1 - i : i)};
        uint16_t labels[2] = {0, 0};
        int8_t llrs[2][16];
        pair_detect(&rx, sample, USERS(&labels[0], &labels[1]));
        pair_demap(&rx, sample, USERS(llrs[0], llrs[1]));
        check_axis(points, sample.i, 0, noise, scales, labels, llrs);
        check_axis(points, sample.q, 1, noise, scales, labels, llrs);
    }
}

static int32_t saturated(int32_t value)
{
    return value > INT16_MAX ? INT16_MAX : value < INT16_MIN ? INT16_MIN : value;
}

static void check_modulator(pair_iq (*modulate)(uint16_t, pair_iq), int bits)
{
    for (int label = 0; label < 1 << (2 * bits); label++) {
        int i = level(axis_label(label, bits, 0), bits), q = level(axis_label(label, bits, 1), bits);
        pair_iq small = modulate((uint16_t)label, (pair_iq){61, -17}), large = modulate((uint16_t)label, (pair_iq){INT16_MIN, INT16_MAX});
        EXPECT(small.i == 61 * i + 17 * q && small.q == 61 * q - 17 * i);
        EXPECT(large.i == saturated(INT16_MIN * i - INT16_MAX * q) && large.q == saturated(INT16_MIN * q + INT16_MAX * i));
    }
}

static void check_distance(int32_t step1, int32_t step2)
{
    int32_t least = INT32_MAX;
    for (int n = 0; n < PAIR_M1; n++) {
        for (int m = n == 0; m < PAIR_M2; m++) {
            least = abs(step1 * n - step2 * m) < least ? abs(step1 * n - step2 * m) : least;
        }
    }
    EXPECT(pair_minimum_distance((uint16_t)step1, (uint16_t)step2) == least);
}

int main(void)
{
    const int32_t most = PAIR_MAX_DISTANCE, middle = most / 3 | 1;
    EXPECT(most * (LEVELS - 1) <= INT16_MAX && (most + 1) * (LEVELS - 1) > INT16_MAX);
    check_receiver(most, 1, most * most / 2, 67, 2048);
    check_receiver(middle, 2, middle * middle * 3, 2048, 600);
    check_receiver(1, 1, 1, 1, 2048);
    check_receiver(most, 2, 1, UINT16_MAX, 1);
    check_receiver(most, 2, INT32_MAX, 1, UINT16_MAX);

    pair_receiver rx;
    EXPECT(!pair_init(&rx, 0, 1, 1, USERS(1, 1)) && !pair_init(&rx, most + 1, 1, 1, USERS(1, 1)));
    EXPECT(!pair_init(&rx, 1, 0, 1, USERS(1, 1)) && !pair_init(&rx, 1, 3, 1, USERS(1, 1)) && !pair_init(&rx, 1, 1, 0, USERS(1, 1)));

    (void)(USERS(check_modulator(pair_modulate1, axis_bits[0]), check_modulator(pair_modulate2, axis_bits[1])));
    for (int32_t step = 0; step < 64 * 64; step++) {
        check_distance(step / 64, step % 64);
        check_distance(UINT16_MAX - step * 13 % 60000, step * 16);
    }
    return 0;
}
