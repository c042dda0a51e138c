/* Decodes the telemetry recording through libuplink, and writes user 1's bytes and then user 2's to standard output. */
#include <stdio.h>
#include "uplink.h"

enum { MOST_SAMPLES = 4096 };

static float iq[2 * MOST_SAMPLES];
static uint8_t bits1[MOST_SAMPLES / 2], bits2[MOST_SAMPLES / 4];

int main(int argc, char **argv)
{
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!file) {
        fputs("usage: decode telemetry.sigmf-data\n", stderr);
        return 2;
    }
    size_t samples = fread(iq, 2 * sizeof(float), MOST_SAMPLES, file);
    fclose(file);

    const uplink_complex h1 = {0.9, 0.4}, h2 = {-0.12, 0.21}, lost = {0, 0};
    uplink_link link, blank = {0};
    int32_t status = uplink_design(&h1, &h2, &link);
    if (status == UPLINK_OK) {
        status = uplink_detect(&link, iq, samples, bits1, sizeof bits1, bits2, sizeof bits2);
    }
    if (status != UPLINK_OK) {
        fprintf(stderr, "failed with status %d\n", status);
        return 1;
    }
    fwrite(bits1, 1, samples / 2, stdout);
    fwrite(bits2, 1, samples / 4, stdout);

    /* Each kind of mistake comes back as its code. */
    return uplink_design(&h1, NULL, &link) != UPLINK_NULL_POINTER
        || uplink_design(&h1, &lost, &link) != UPLINK_BAD_CHANNEL
        || uplink_detect(&blank, iq, 8, bits1, 4, bits2, 2) != UPLINK_BAD_LINK
        || uplink_detect(&link, iq, 8, bits1, 3, bits2, 2) != UPLINK_BAD_LENGTH
        || uplink_detect(&link, iq, 8, bits1, 4, bits1, 2) != UPLINK_OVERLAP;
}
