#include <algorithm>
#include <limits>
#include <type_traits>

#include "common/bytes.hpp"
#include "common/error.hpp"
#include "runtime/image/image.hpp"

namespace stile {
namespace {

constexpr BinaryFormat image_format{"STILEIMG", 1, "a Stile program image"};

template <typename T, typename Wanted>
concept Either = std::is_same_v<std::remove_const_t<T>, Wanted>;

// One list of fields for each record serves both writing and reading.
void fields(auto& io, Either<Field> auto& field) { io(field.name, field.type, field.offset, field.role); }
void fields(auto& io, Either<Bounds> auto& bounds) { io(bounds.low, bounds.high); }
void fields(auto& io, Either<Enumerator> auto& item) { io(item.name, item.value); }
void fields(auto& io, Either<Type> auto& type) {
  io(type.kind, type.name, type.size, type.scalar, type.fields, type.element, type.dimensions, type.enumerators);
}
void fields(auto& io, Either<Location> auto& at) { io(at.offset, at.type, at.packing, at.bit); }
void fields(auto& io, Either<Symbol> auto& symbol) {
  io(symbol.name, symbol.type, symbol.location, symbol.retained, symbol.initialised, symbol.constant);
}
void fields(auto& io, Either<Instruction> auto& op) {
  io(op.opcode, op.a, op.b, op.c, op.type, op.detail, op.checked, op.indirect, op.immediate);
}
void fields(auto& io, Either<SourceMark> auto& mark) { io(mark.start, mark.number); }
void fields(auto& io, Either<Unit> auto& unit) { io(unit.name, unit.counts, unit.code, unit.marks, unit.probe_count); }
void fields(auto& io, Either<Task> auto& task) { io(task.name, task.interval, task.units); }
void fields(auto& io, Either<Image> auto& image) {
  io(image.name, image.target, image.map, image.types, image.symbols, image.initial, image.natives, image.units,
     image.tasks, image.startup_units, image.model_number, image.logic_size, image.logic_checksum);
}

class ImageWriter {
 public:
  void operator()(const auto&... values) { (write(values), ...); }
  const std::string& bytes() const { return out_.bytes(); }

 private:
  void write(const std::string& text) { out_.text(text); }

  void write(const MemoryMap& map) {
    for (const std::uint32_t count : map.counts()) out_.number(count);
  }

  // Memory is mostly zeros, so it is stored as runs: the zeros to skip, then the bytes that follow.
  void write(const std::vector<std::uint8_t>& memory) {
    out_.number(memory.size());
    for (auto at = memory.begin(); at != memory.end();) {
      const auto data = std::find_if(at, memory.end(), [](std::uint8_t byte) { return byte != 0; });
      out_.number(data - at);
      at = std::find(data, memory.end(), 0);
      out_.text(std::string(data, at));
    }
  }

  template <typename T>
  void write(const std::vector<T>& list) {
    out_.number(list.size());
    for (const T& item : list) write(item);
  }

  template <typename T>
  void write(const T& value) {
    if constexpr (std::is_class_v<T>) {
      fields(*this, value);
    } else {
      out_.number(static_cast<std::uint64_t>(value));
    }
  }

  ByteWriter out_;
};

class ImageReader {
 public:
  explicit ImageReader(std::string_view bytes) : in_(bytes) {}
  void operator()(auto&... values) { (read(values), ...); }
  bool at_end() const { return in_.rest().empty(); }

 private:
  void read(std::string& text) { text = in_.text(); }
  void read(std::int64_t& number) { number = in_.signed_number(); }
  void read(std::int32_t& number) { number = static_cast<std::int32_t>(in_.signed_number()); }

  void read(MemoryMap& map) {
    MemoryMap::Counts counts{};
    for (std::uint32_t& count : counts) count = static_cast<std::uint32_t>(in_.number(MemoryMap::max_count));
    map = MemoryMap(counts);
  }

  void read(std::vector<std::uint8_t>& memory) {
    const std::size_t size = in_.number(max_memory_bytes);
    memory.reserve(size);
    while (memory.size() < size) {
      memory.resize(memory.size() + in_.number(size - memory.size()));
      const std::string data = in_.text();
      memory.insert(memory.end(), data.begin(), data.end());
    }
    if (memory.size() != size) fail("the image is invalid: its initial data is longer than its memory");
  }

  template <typename T>
  void read(std::vector<T>& list) {
    const std::size_t count = in_.count();
    list.clear();
    if constexpr (std::is_trivially_copyable_v<T>) list.reserve(count);
    while (list.size() < count) read(list.emplace_back());
  }

  template <typename T>
  void read(T& value) {
    if constexpr (std::is_class_v<T>) {
      fields(*this, value);
    } else if constexpr (std::is_enum_v<T>) {
      value = static_cast<T>(in_.number(std::numeric_limits<std::underlying_type_t<T>>::max()));
    } else {
      value = static_cast<T>(in_.number(std::numeric_limits<T>::max()));
    }
  }

  ByteReader in_;
};

}  // namespace

std::string encode_image(const Image& image) {
  ImageWriter writer;
  writer(image);
  return image_format.seal(writer.bytes());
}

Image decode_image(std::string_view bytes) {
  ImageReader reader(image_format.open(bytes));
  Image image;
  reader(image);
  if (!reader.at_end()) fail("the image is invalid: there is data after its end");
  verify_image(image);
  return image;
}

}  // namespace stile
