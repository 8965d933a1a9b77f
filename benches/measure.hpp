// The contenders' side of the benchmark's protocol, which docs/performance.md describes.
#pragma once

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>

inline double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

template <class Task> double seconds(Task task) {
  const double start = now();
  task();
  return now() - start;
}

inline std::vector<double> read_doubles(const char *path) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  if (!file) std::perror(path), std::exit(1);
  std::vector<double> values(static_cast<std::size_t>(file.tellg()) / sizeof(double));
  file.seekg(0).read(reinterpret_cast<char *>(values.data()), values.size() * sizeof(double));
  return values;
}

inline long peak_bytes() {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);)
    if (line.rfind("VmHWM:", 0) == 0) return 1024 * std::atol(line.c_str() + 6);
  return 0;
}

// `peel(xy, n)` returns the number of layers. The last two arguments are FILE and N.
template <class Peel> int measure(int argc, char **argv, Peel peel) {
  const std::vector<double> xy = read_doubles(argv[argc - 2]);
  const std::size_t n = std::atol(argv[argc - 1]), sets = xy.size() / 2 / n;
  std::size_t layers = 0;
  const auto pass = [&] {
    layers = 0;
    for (std::size_t set = 0; set < sets; set++) layers += peel(&xy[2 * n * set], n);
  };
  const long before = peak_bytes();
  double taken = seconds(pass);
  const long peak = peak_bytes() - before;
  if (taken < 0.5) taken = seconds(pass);
  return std::printf("%.6g %zu %ld\n", taken / sets, layers, peak) < 0;
}
