/* liquid-dsp decides one sample for each call. The loops are in C, so that it pays for no interop. */
#include <complex.h>
#include <stdint.h>
#include <liquid/liquid.h>

static modemcf modem_for(int bits_per_sample)
{
    static modemcf modems[9];
    if (!modems[bits_per_sample]) {
        modems[bits_per_sample] = modemcf_create(
            bits_per_sample == 4 ? LIQUID_MODEM_QAM16 : bits_per_sample == 6 ? LIQUID_MODEM_QAM64 : LIQUID_MODEM_QAM256);
    }
    return modems[bits_per_sample];
}

void liquid_hard(int bits_per_sample, const float complex *iq, const float *variances, uint8_t *symbols, int samples)
{
    modemcf modem = modem_for(bits_per_sample);
    (void)variances;
    for (int i = 0; i < samples; i++) {
        unsigned symbol;
        modemcf_demodulate(modem, iq[i], &symbol);
        symbols[i] = (uint8_t)symbol;
    }
}

void liquid_soft(int bits_per_sample, const float complex *iq, const float *variances, uint8_t *llr, int samples)
{
    modemcf modem = modem_for(bits_per_sample);
    (void)variances;
    for (int i = 0; i < samples; i++) {
        unsigned symbol;
        modemcf_demodulate_soft(modem, iq[i], &symbol, llr + (long)i * bits_per_sample);
    }
}
