// WFA2 and ksw2, called without Python in between: record i of one FASTA file against record i of another.
// usage: native_peers wfa2|biwfa|ksw2 A B OUTPUT [MATCH MISMATCH OPEN EXTEND]; without costs, edit distance.
// It prints the seconds that reading, aligning and writing took.
#include <ksw2.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <string>
#include <vector>

extern "C" {
#include <utils/commons.h>
#include <wavefront/wavefront_align.h>
}

namespace {

struct Costs {
  int match, mismatch, opening, extend;  // a gap of k letters costs opening + k * extend
};

using Aligner = std::function<long(std::string& a, std::string& b, std::string& cigar)>;

Aligner wfa2(const Costs* costs, bool bidirectional) {
  wavefront_aligner_attr_t settings = wavefront_aligner_attr_default;
  settings.heuristic.strategy = wf_heuristic_none;
  settings.memory_mode = bidirectional ? wavefront_memory_ultralow : wavefront_memory_high;
  settings.distance_metric = costs ? gap_affine : edit;
  if (costs) {
    // The same optimum without a match bonus, in the smallest whole numbers.
    const int twice = 1 + costs->match % 2;
    settings.affine_penalties = {0, twice * (costs->match + costs->mismatch), twice * costs->opening,
                                 twice * costs->extend + twice * costs->match / 2};
  }
  wavefront_aligner_t* aligner = wavefront_aligner_new(&settings);
  return [=](std::string& a, std::string& b, std::string& cigar) {
    wavefront_align(aligner, a.data(), a.size(), b.data(), b.size());
    const cigar_t& path = *aligner->cigar;
    long score = 0;
    for (int start = path.begin_offset, end = start; start < path.end_offset; start = end) {
      const char operation = path.operations[start];
      while (end < path.end_offset && path.operations[end] == operation) ++end;
      const long length = end - start;
      cigar += std::to_string(length), cigar += operation;
      if (!costs)
        score += operation == 'M' ? 0 : length;
      else if (operation == 'M' || operation == 'X')
        score += length * (operation == 'M' ? costs->match : -costs->mismatch);
      else
        score -= costs->opening + length * costs->extend;
    }
    return score;
  };
}

Aligner ksw2(const Costs& costs) {
  std::vector<std::int8_t> matrix(25, -costs.mismatch);
  for (int base = 0; base < 4; ++base) matrix[base * 6] = costs.match;
  return [=, result = ksw_extz_t{}](std::string& a, std::string& b, std::string& cigar) mutable {
    for (std::string* letters : {&a, &b})
      for (char& letter : *letters) letter = letter >> 1 & 3;
    ksw_extz2_sse(nullptr, a.size(), reinterpret_cast<std::uint8_t*>(a.data()), b.size(),
                  reinterpret_cast<std::uint8_t*>(b.data()), 5, matrix.data(), costs.opening, costs.extend,
                  -1, -1, 0, KSW_EZ_APPROX_MAX, &result);
    for (int k = 0; k < result.n_cigar; ++k)
      cigar += std::to_string(result.cigar[k] >> 4), cigar += "MID"[result.cigar[k] & 15];
    return long(result.score);
  };
}

}  // namespace

int main(int count, char** words) {
  const auto start = std::chrono::steady_clock::now();
  const std::string peer = words[1];
  Costs costs{};
  if (count > 5) costs = {atoi(words[5]), atoi(words[6]), atoi(words[7]) - atoi(words[8]), atoi(words[8])};
  const Aligner align = peer == "ksw2" ? ksw2(costs) : wfa2(count > 5 ? &costs : nullptr, peer == "biwfa");
  std::ifstream queries(words[2]), targets(words[3]);
  std::FILE* output = std::fopen(words[4], "w");
  std::string a_name, a, b_name, b, cigar;
  while (getline(getline(queries, a_name), a) && getline(getline(targets, b_name), b)) {
    cigar.clear();
    const long score = align(a, b, cigar);
    std::fprintf(output, "%s\t%s\t%ld\t%s\n", a_name.c_str() + 1, b_name.c_str() + 1, score, cigar.c_str());
  }
  std::fclose(output);
  std::printf("%f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}
