#include "runtime/image/image.hpp"

#include <algorithm>
#include <numeric>

#include "common/bytes.hpp"

namespace stile {

std::uint32_t Unit::source_number(std::uint32_t instruction) const {
  const auto after = std::partition_point(marks.begin(), marks.end(),
                                          [&](const SourceMark& mark) { return mark.start <= instruction; });
  return after == marks.begin() ? 0 : (after - 1)->number;
}

std::string Unit::place_name(std::uint32_t number) const {
  if (places.empty()) return counts + " " + std::to_string(number);
  return number >= 1 && number <= places.size() ? places[number - 1] : "its reset, freeze or alarm";
}

Duration Image::tick() const {
  Duration common = 0;
  for (const Task& task : tasks) common = std::gcd(common, task.interval);
  return common == 0 ? default_interval : common;
}

std::vector<ByteRange> merged(std::vector<ByteRange> ranges) {
  std::sort(ranges.begin(), ranges.end(), [](ByteRange a, ByteRange b) { return a.offset < b.offset; });
  std::vector<ByteRange> joined;
  for (const ByteRange range : ranges) {
    if (joined.empty() || range.offset > joined.back().offset + joined.back().size) joined.push_back(range);
    joined.back().size = std::max(joined.back().size, range.offset + range.size - joined.back().offset);
  }
  return joined;
}

Image empty_image() {
  Image image;
  image.initial.resize(image.map.size());
  return image;
}

std::string fingerprint_of(std::string_view encoded) { return to_hex(sha256(encoded)).substr(0, 32); }

}  // namespace stile
