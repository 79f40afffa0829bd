/* Batches through libfec's coder for the CCSDS (255,223) code in the conventional basis. */
#include <fec.h>

void encode_words(unsigned char *words, long count)
{
    for (long i = 0; i < count; i++)
        encode_rs_8(words + 255 * i, words + 255 * i + 223, 0);
}

/* Corrects in place. A negative count marks a word that failed. */
void decode_words(unsigned char *words, long count, int *corrections)
{
    for (long i = 0; i < count; i++)
        corrections[i] = decode_rs_8(words + 255 * i, 0, 0, 0);
}
