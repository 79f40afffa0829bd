/* Terminated K=7 frames through VOLK's kernel, with the traceback that it leaves to its caller.
   Symbols are 0 to 255; the bits come back packed. */
#include <stdint.h>
#include <string.h>
#include <volk/volk.h>

void decode_k7(unsigned char *symbols, unsigned char *bits, int frames, int length) {
    const int taps[2] = {0x6d, 0x4f}, steps = length + 6;
    unsigned char *room = volk_malloc(3 * 64 + 8 * steps, 64);
    unsigned char *old = room, *new = room + 64, *branches = room + 128;
    uint64_t *decisions = (uint64_t *)(room + 192);
    for (int i = 0; i < 64; i++)
        branches[i] = __builtin_parity(2 * (i % 32) & taps[i / 32]) ? 255 : 0;
    for (long frame = 0; frame < frames; frame++) {
        memset(old, 63, 64);
        old[0] = 0;
        memset(decisions, 0, 8 * steps);
        volk_8u_x4_conv_k7_r2_8u(new, old, symbols + frame * 2 * steps, (unsigned char *)decisions,
                                 length, 6, branches);
        /* The state is the top six bits of a byte, whose low two are the bits before it. */
        unsigned byte = 0;
        for (int bit = length - 1; bit >= 0; bit--) {
            byte = byte >> 1 | (decisions[bit + 6] >> (byte >> 2) & 1) << 7;
            bits[frame * length / 8 + bit / 8] = byte;
        }
    }
    volk_free(room);
}
