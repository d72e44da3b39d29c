#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "compiler/io_point.hpp"
#include "compiler/problem.hpp"
#include "compiler/typed/expr.hpp"
#include "runtime/image/image.hpp"

namespace stile {

/// A value as it lies in memory. Whatever is missing from the end is zero.
using Bytes = std::vector<std::uint8_t>;

/// The types and the memory of the image that is being built.
class Storage {
 public:
  Storage(Image& image, Reporter& reporter);

  /// The reference stays good as more types are added.
  const Type& type(TypeId id) const { return types_[id]; }
  TypeId add_type(Type type);
  TypeId string_type(Scalar character, std::uint32_t capacity);
  /// The caller has checked that it is not too large.
  TypeId array_type(TypeId element, const std::vector<Bounds>& dimensions);
  TypeId instance_type(const Block& built_in);
  /// Null unless it is a built-in block's instance.
  const Block* built_in_block_of(TypeId type) const;
  bool holds_instance(TypeId type) const { return holds_instance_[type]; }

  const MemoryMap& map() const { return image_.map; }
  /// Reports when the memory is full.
  Expr allocate(TypeId type);
  Expr stored_constant(TypeId type, const Bytes& value);
  /// Throws Error, as MemoryMap::locate does. Reports, and throws nothing, if only the model is too small.
  Expr at_address(const Address& address, TypeId type, const Tag* tag = nullptr);

  void set_initial(const Expr& variable, const Bytes& value);
  Bits initial_value(Location plain) const;
  Bytes initial_bytes(const Expr& variable) const;

  void add_symbol(Symbol symbol) { image_.symbols.push_back(std::move(symbol)); }
  /// The number under which the image links a built-in block.
  std::uint32_t native_number(const Block& block);

  struct UsedPoint {
    IoPoint point;
    /// Where it is first named.
    Place place;
  };
  std::vector<UsedPoint> io_points() const;

  /// Puts the types into the image.
  void finish() { image_.types.assign(types_.begin(), types_.end()); }

 private:
  TypeId interned(const std::string& key, const Type& type);

  Image& image_;
  Reporter& reporter_;
  std::deque<Type> types_;
  std::vector<bool> holds_instance_;
  std::unordered_map<std::string, TypeId> interned_;
  std::unordered_map<TypeId, const Block*> built_in_blocks_;
  std::map<std::tuple<Area, std::uint32_t, int, Scalar>, UsedPoint> io_points_;
  bool memory_full_ = false;
};

}  // namespace stile
