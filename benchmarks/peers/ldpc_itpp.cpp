// IT++'s sum-product decoder, for a matrix given by the places of its ones.
#include <itpp/comm/ldpc.h>

static itpp::LDPC_Code code;

extern "C" void set_code(int checks, int columns, int ones, int *rows, int *places) {
    itpp::LDPC_Parity matrix(checks, columns);
    for (int one = 0; one < ones; one++)
        matrix.set(rows[one], places[one], 1);
    code.set_code(&matrix, nullptr, false);
}

extern "C" void decode(double *ratios, unsigned char *bits, int frames, int iterations, int stop) {
    int n = code.get_nvar();
    code.set_exit_conditions(iterations, stop, false);
    itpp::QLLRvec totals;
    for (int frame = 0; frame < frames; frame++) {
        code.bp_decode(code.get_llrcalc().to_qllr(itpp::vec(ratios + frame * n, n)), totals);
        for (int bit = 0; bit < n; bit++)
            bits[frame * n + bit] = totals(bit) < 0;
    }
}
