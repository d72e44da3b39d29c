#include "runtime/engine/state.hpp"

#include <algorithm>
#include <unordered_map>

#include "common/bytes.hpp"
#include "common/error.hpp"
#include "common/text.hpp"

namespace stile {
namespace {

using Kind = StateSlot::Kind;

constexpr BinaryFormat state_format{"STILERET", 1, "a Stile retained-data file"};

// Two types of one name are the same only if they are also built alike.
std::vector<std::string> type_signatures(const TypeTable& types) {
  std::vector<std::string> signatures;
  for (const Type& type : types) {
    std::string shape = std::to_string(type.size);
    for (const Field& field : type.fields) {
      shape += fmt::format(" {}:{}@{}", fold_case(field.name), signatures[field.type], field.offset);
    }
    for (const Bounds bounds : type.dimensions)
      shape += fmt::format(" {}..{} {}", bounds.low, bounds.high, signatures[type.element]);
    for (const Enumerator& item : type.enumerators) shape += fmt::format(" {}={}", fold_case(item.name), item.value);
    const bool elementary = type.kind == Type::Kind::Scalar;
    signatures.push_back(elementary ? type.name : fold_case(type.name) + "#" + to_hex(sha256(shape)).substr(0, 16));
  }
  return signatures;
}

}  // namespace

StateLayout retained_layout(const Image& image) {
  StateLayout layout;
  const MemoryMap& map = image.map;
  for (std::size_t index = 0; index < area_count; ++index) {
    const auto area = static_cast<Area>(index);
    if (!is_retained(area)) continue;
    layout.push_back(
        {fmt::format("%{}", info(area).prefix), Kind::Bytes, {map.begin(area)}, map.end(area) - map.begin(area)});
  }
  const std::vector<std::string> signatures = type_signatures(image.types);
  for (const Symbol& symbol : image.symbols) {
    const std::optional<Address> address = map.address_of(symbol.location);
    const std::uint32_t size = image.size_in_memory(symbol.type, symbol.location);
    const std::string& type = signatures[symbol.type];
    if (address && is_retained(address->area)) {
      if (symbol.initialised) layout.push_back({to_string(*address) + ":" + type, Kind::Preset, symbol.location, size});
    } else if (symbol.retained) {
      const Kind kind = image.types[symbol.type].fits_register() ? Kind::Value : Kind::Bytes;
      layout.push_back({fold_case(symbol.name) + ":" + type, kind, symbol.location, size});
    }
  }
  return layout;
}

StateTransfer::StateTransfer(const StateLayout& from, const StateLayout& to, const Image& new_image)
    : initial_(new_image.map.size()) {
  initial_.write(0, std::span(new_image.initial).first(initial_.size()));
  std::unordered_map<std::string_view, const StateSlot*> sources;
  for (const StateSlot& slot : from) sources.emplace(slot.identity, &slot);
  for (const StateSlot& slot : to) {
    const auto source = sources.find(slot.identity);
    if (slot.kind == Kind::Preset) {
      if (source == sources.end()) moves_.push_back({slot.kind, slot.location, slot.location, slot.size});
    } else if (source != sources.end() && source->second->kind == slot.kind) {
      moves_.push_back({slot.kind, source->second->location, slot.location, std::min(slot.size, source->second->size)});
    }
  }
}

void StateTransfer::run(const Memory& from, Memory& to) const {
  for (const Move& move : moves_) carry(move, move.kind == Kind::Preset ? initial_ : from, to);
}

void StateTransfer::carry(const Move& move, const Memory& from, Memory& to) {
  if (move.kind == Kind::Value || move.to.packing == Packing::Bit) {
    to.store(move.to, from.load(move.from));
  } else {
    to.write(move.to.offset, from.view(move.from.offset, move.size));
  }
}

std::string encode_state(const StateLayout& layout, const Memory& memory, Duration clock) {
  ByteWriter out;
  out.signed_number(clock);
  out.number(layout.size());
  for (const StateSlot& slot : layout) {
    out.text(slot.identity);
    out.number(static_cast<std::uint64_t>(slot.kind));
    if (slot.kind == Kind::Value) out.number(memory.load(slot.location));
    if (slot.kind != Kind::Bytes) continue;
    const auto bytes = memory.view(slot.location.offset, slot.size);
    out.text({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  }
  return state_format.seal(out.bytes());
}

SavedState decode_state(std::string_view bytes) {
  ByteReader in(state_format.open(bytes));
  SavedState state;
  state.clock = static_cast<Duration>(in.number(INT64_MAX / 2));
  std::string content;
  for (std::size_t left = in.count(); left > 0; --left) {
    StateSlot slot{in.text(), static_cast<Kind>(in.number(static_cast<std::uint64_t>(Kind::Preset)))};
    slot.location = {static_cast<std::uint32_t>(content.size()), Scalar::Lword};
    if (slot.kind == Kind::Bytes) content += in.text();
    if (slot.kind == Kind::Value) {
      const Bits value = in.number();
      content.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
    slot.size = static_cast<std::uint32_t>(content.size()) - slot.location.offset;
    state.layout.push_back(std::move(slot));
  }
  state.memory = Memory(static_cast<std::uint32_t>(content.size()));
  state.memory.write(0, {reinterpret_cast<const std::uint8_t*>(content.data()), content.size()});
  return state;
}

}  // namespace stile
