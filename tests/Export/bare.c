// Uses each function of pair.h, so that its object code can be read.
#include "pair.h"

void detect(const pair_receiver *rx, const pair_iq *sample, uint16_t *labels)
{
    pair_detect(rx, (pair_iq){sample->i, sample->q}, &labels[0], &labels[1]);
}

int32_t others(pair_receiver *rx, const uint16_t *in, int8_t *llr)
{
    pair_iq one = pair_modulate1(in[0], (pair_iq){3, 4}), two = pair_modulate2(in[1], one);
    if (pair_init(rx, in[2], in[3], in[4], in[5], in[6])) {
        pair_demap(rx, two, llr, llr + PAIR_BITS1);
    }
    return pair_minimum_distance(in[7], in[8]);
}
