// IT++'s max-log turbo decoder, for the CCSDS code of rate 1/3.
#include <itpp/comm/turbo.h>

static itpp::Turbo_Codec codec;

extern "C" void set_code(int k, int *permutation, int iterations, double scale) {
    itpp::ivec generators("023 033");
    codec.set_parameters(generators, generators, 5, itpp::ivec(permutation, k), iterations,
                         "LOGMAX", scale);
    codec.set_scaling_factor(1);
}

extern "C" void decode(double *ratios, unsigned char *bits, int frames) {
    itpp::bvec decoded;
    codec.decode(itpp::vec(ratios, frames * codec.get_Ncoded()), decoded);
    for (int bit = 0; bit < decoded.size(); bit++)
        bits[bit] = decoded(bit).value();
}
