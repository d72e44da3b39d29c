#include "runtime/image/types.hpp"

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

TypeTable scalar_types() {
  TypeTable types;
  for (std::size_t index = 0; index < scalar_count; ++index) {
    const auto scalar = static_cast<Scalar>(index);
    types.push_back({Type::Kind::Scalar, std::string(name_of(scalar)), size_of(scalar), scalar});
  }
  return types;
}

}  // namespace stile
