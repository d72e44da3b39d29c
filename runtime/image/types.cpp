#include "runtime/image/types.hpp"

#include "common/bytes.hpp"
#include "common/error.hpp"
#include "common/text.hpp"

namespace stile {

const Field* Type::find_field(std::string_view wanted) const {
  for (const Field& field : fields) {
    if (same_name(field.name, wanted)) return &field;
  }
  return nullptr;
}

const Enumerator* Type::find_enumerator(std::string_view wanted) const {
  for (const Enumerator& enumerator : enumerators) {
    if (same_name(enumerator.name, wanted)) return &enumerator;
  }
  return nullptr;
}

std::string Type::subscript(std::uint64_t position) const {
  std::vector<std::string> indices(dimensions.size());
  for (std::size_t axis = indices.size(); axis-- > 0;) {
    indices[axis] =
        std::to_string(dimensions[axis].low + static_cast<std::int64_t>(position % dimensions[axis].count()));
    position /= dimensions[axis].count();
  }
  return "[" + join(indices, ",") + "]";
}

std::string signature_of(const Type& type, const std::function<std::string(TypeId)>& of_part) {
  if (type.kind == Type::Kind::Scalar) return type.name;
  std::string shape = fmt::format("{} {} {}", static_cast<int>(type.kind), type.size, name_of(type.scalar));
  for (const Field& field : type.fields)
    shape += fmt::format(" {}:{}@{}/{}", fold_case(field.name), of_part(field.type), field.offset,
                         static_cast<int>(field.role));
  for (const Bounds bounds : type.dimensions) shape += fmt::format(" {}..{}", bounds.low, bounds.high);
  if (type.kind == Type::Kind::Array) shape += " " + of_part(type.element);
  for (const Enumerator& item : type.enumerators) shape += fmt::format(" {}={}", fold_case(item.name), item.value);
  return excerpt(fold_case(type.name)) + "#" + to_hex(sha256(shape)).substr(0, 16);
}

TypeTable scalar_types() {
  TypeTable types;
  for (std::size_t index = 0; index < scalar_count; ++index) {
    const auto scalar = static_cast<Scalar>(index);
    types.push_back({Type::Kind::Scalar, std::string(name_of(scalar)), size_of(scalar), scalar});
  }
  return types;
}

}  // namespace stile
