// The scalar twin: vectors of one lane.
#pragma once

namespace aln::ALN_ISA {

constexpr const char* kName = "scalar";
constexpr int kVectorBytes = 0;

}  // namespace aln::ALN_ISA
