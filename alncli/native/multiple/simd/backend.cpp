// Compiles the kernels of multiple alignment for one instruction set; the build does this once for each.
#include <cstring>

#include "multiple/kernels.hpp"
#include "simd/target.hpp"

#ifdef ALN_ISA

ALN_BEGIN_TARGET
#include "multiple/simd/sweep.hpp"
ALN_END_TARGET

namespace aln::ALN_ISA {

extern const multiple::Kernels multiple_kernels = {odds::sweep_forward, odds::sweep_backward, odds::mix,
                                                   odds::largest,       odds::scale,          odds::collect};

}  // namespace aln::ALN_ISA

#endif
