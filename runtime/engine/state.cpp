#include "runtime/engine/state.hpp"

#include <algorithm>

#include "common/bytes.hpp"

namespace stile {
namespace {

constexpr BinaryFormat state_format{"STILERET", 1, "a Stile retained-data file"};

}  // namespace

bool is_retained(const Symbol& symbol, const MemoryMap& map) {
  const std::optional<Area> area = map.area_at(symbol.location.offset);
  return symbol.retained || (area && is_retained(*area));
}

std::vector<ByteRange> retained_ranges(const Image& image) {
  const std::uint32_t first = image.map.begin(Area::M);
  std::vector<ByteRange> ranges{{first, image.map.size() - first}};
  for (const Symbol& symbol : image.symbols) {
    if (symbol.retained) ranges.push_back({symbol.location.offset, image.size_in_memory(symbol.type, symbol.location)});
  }
  return merged(std::move(ranges));
}

std::string encode_state(const Image& image, const Memory& memory, Duration clock) {
  const std::span<const std::uint8_t> values = memory.view(0, memory.size());
  Image data{.name = image.name, .map = image.map, .types = image.types, .initial = {values.begin(), values.end()}};
  std::copy_if(image.symbols.begin(), image.symbols.end(), std::back_inserter(data.symbols),
               [&](const Symbol& symbol) { return is_retained(symbol, image.map); });
  // A retained instance has edge memories, which only its block describes.
  for (const Unit& unit : image.units) {
    if (unit.has_instances)
      data.units.push_back({.name = unit.name, .code = {{}}, .has_instances = true, .edges = unit.edges});
  }
  ByteWriter out;
  out.signed_number(clock);
  out.text(encode_image(data));
  return state_format.seal(out.bytes());
}

SavedState decode_state(std::string_view bytes) {
  ByteReader in(state_format.open(bytes));
  const auto clock = static_cast<Duration>(in.number(INT64_MAX / 2));
  return {decode_image(in.text()), clock};
}

}  // namespace stile
