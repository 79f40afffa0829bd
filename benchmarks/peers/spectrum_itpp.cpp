// A distance spectrum by either of IT++'s methods, from the free distance on.
#include <itpp/comm/convcode.h>

extern "C" void spectrum(int *generators, int count, int constraint_length, int free_distance,
                         int terms, int fast, int *paths, int *bit_errors) {
    itpp::Convolutional_Code code;
    code.set_generator_polynomials(itpp::ivec(generators, count), constraint_length);
    itpp::Array<itpp::ivec> found;
    if (fast)
        code.fast(found, free_distance, terms, 1 << 30);
    else
        code.calculate_spectrum(found, free_distance, terms);
    for (int term = 0; term < terms; term++) {
        paths[term] = found(0)(free_distance + term);
        bit_errors[term] = found(1)(free_distance + term);
    }
}
