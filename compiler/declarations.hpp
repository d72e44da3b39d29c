#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "compiler/io_point.hpp"
#include "compiler/problem.hpp"
#include "compiler/typed/expr.hpp"
#include "runtime/image/image.hpp"

namespace stile {

inline constexpr std::size_t max_name_length = 200;

/// Why this cannot name a tag or a program; empty if it can.
std::string fault_in_name(std::string_view name);

/// The project's types and tags, and the memory that they and the code's hidden state take up in the image.
class Declarations {
 public:
  Declarations(Image& image, Reporter& reporter) : image_(image), reporter_(reporter) {}

  const TypeTable& types() const { return image_.types; }
  const MemoryMap& map() const { return image_.map; }

  std::optional<TypeId> find_type(std::string_view name);
  TypeId instance_type(const Block& block);

  /// Reports when the memory is full.
  Location allocate(TypeId type);
  Expr variable_at(TypeId type, Location location) const;

  /// False if the name is taken. A tag with a bad declaration is an invalid expression, so its uses stay quiet.
  bool declare(std::string_view name, Expr tag);
  const Expr* find(std::string_view name) const;
  /// "; did you mean ...?" for a name that was not found.
  std::string hint_for(std::string_view name);

  /// Notes that an address is in use, as `type` and perhaps by a tag.
  void note_address(Address address, Scalar type, const Tag* tag = nullptr);
  std::vector<IoPoint> io_points() const;

  /// The number under which the image links a built-in block.
  std::uint32_t native_number(const Block& block);

 private:
  Image& image_;
  Reporter& reporter_;
  std::unordered_map<std::string, Expr> tags_;
  std::vector<std::string> tag_names_;
  std::unordered_map<std::string, std::string> hints_;
  std::unordered_map<const Block*, TypeId> instance_types_;
  std::map<std::tuple<Area, std::uint32_t, int, Scalar>, IoPoint> io_points_;
  bool memory_full_ = false;
};

}  // namespace stile
