// The libFuzzer program. Usage: stile-fuzz --list | --target=NAME --seeds=FOLDER | --target=NAME [LIBFUZZER-OPTION...]
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <random>

#include "tests/fuzz/target.hpp"

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

namespace stile::fuzz {
namespace {

const Target* chosen = nullptr;

void take_option(std::string_view option) {
  const std::string value(option.substr(option.find('=') + 1));
  if (option.starts_with("--target=")) chosen = find_target(value);
  if (option == "--list") {
    for (const Target* target : targets()) fmt::print("{}\n", target->name);
    std::exit(0);
  }
  if (option.starts_with("--seeds=") && chosen) {
    std::size_t number = 0;
    for (const std::string& seed : chosen->seeds()) std::ofstream(fmt::format("{}/seed-{}", value, ++number)) << seed;
    std::exit(0);
  }
}

/// Nearly every change of bytes makes XML or JSON malformed, so this changes whole words, values and lines.
void mutate_text(std::string& text, std::minstd_rand& random) {
  constexpr std::array<std::string_view, 3> separators{"\n", "\"<>", " \n\"<>()[],;:="};
  constexpr auto extremes = std::to_array<std::string_view>({"", "0", "-1", "255", "32768", "65536", "2147483647",
                                                             "-2147483648", "4294967295", "9223372036854775807",
                                                             "-9223372036854775808", "18446744073709551615", "1e38",
                                                             "1.0e308", "1e-320", "nan", "T#0s", "T#-1s", "T#106751d"});
  const std::string_view ends = separators[random() % separators.size()];
  const auto any_piece = [&] {
    const std::size_t at = random() % text.size(), first = at == 0 ? 0 : text.find_last_of(ends, at - 1) + 1;
    return std::pair(first, std::min(text.find_first_of(ends, at), text.size()) - first);
  };
  const auto [first, length] = any_piece();
  const auto [other_first, other_length] = any_piece();
  std::string piece = text.substr(other_first, other_length);
  if (const auto way = random() % 4; way == 0) {
    piece = extremes[ends == "\n" ? 0 : random() % extremes.size()];
  } else if (way == 1) {
    piece = text.substr(first, length) + std::string(8, ' ');
    piece.resize(LLVMFuzzerMutate(reinterpret_cast<std::uint8_t*>(piece.data()), length, piece.size()));
  } else if (way == 2 && ends == "\n") {
    piece += "\n" + text.substr(first, length);
  }
  text.replace(first, length, piece);
}

}  // namespace
}  // namespace stile::fuzz

extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
  std::for_each(*argv + 1, *argv + *argc, stile::fuzz::take_option);
  stile::fuzz::is_fuzzing = true;
  if (stile::fuzz::chosen) return 0;
  fmt::print(stderr, "stile-fuzz needs --target=NAME, with one of the names that --list gives\n");
  std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const bool tells = std::getenv("STILE_FUZZ_TELL") != nullptr;
  const std::string outcome = stile::fuzz::chosen->run({reinterpret_cast<const char*>(data), size});
  if (tells) fmt::print(stderr, "{}\n", outcome);
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t most, unsigned seed) {
  std::minstd_rand random(seed);
  if (size == 0 || random() % 3 == 0) return LLVMFuzzerMutate(data, size, most);
  if (!stile::fuzz::chosen->takes_text) {
    // A small number in place of a byte leaves every length and count around it right.
    data[random() % size] = static_cast<std::uint8_t>(random() % (random() % 2 == 0 ? 16 : 128));
    return size;
  }
  std::string text(data, data + size);
  stile::fuzz::mutate_text(text, random);
  size = std::min(text.size(), most);
  std::copy_n(text.begin(), size, data);
  return size;
}
