/* Terminated rate 1/2 frames through libfec. Symbols are 0 to 255; the bits come back packed. */
#include <fec.h>

#define DECODER(name, k)                                                                       \
    void decode_k##k(unsigned char *symbols, unsigned char *bits, int frames, int length) {    \
        void *decoder = create_##name(length);                                                 \
        for (long frame = 0; frame < frames; frame++) {                                        \
            init_##name(decoder, 0);                                                           \
            update_##name##_blk(decoder, symbols + frame * 2 * (length + k - 1), length + k - 1); \
            chainback_##name(decoder, bits + frame * length / 8, length, 0);                   \
        }                                                                                      \
        delete_##name(decoder);                                                                \
    }

DECODER(viterbi27, 7)
DECODER(viterbi29, 9)
