#include "compiler/typed/initial_values.hpp"

#include <algorithm>
#include <cstring>

#include "common/text.hpp"

namespace stile {
namespace {

class Initialiser {
 public:
  Initialiser(ExpressionChecker& checker, Bytes& bytes)
      : checker_(checker), storage_(checker.storage), reporter_(checker.reporter), bytes_(bytes) {}

  void write(TypeId id, std::uint32_t offset, const Syntax& syntax) {
    const Type& type = storage_.type(id);
    reporter_.point_at(syntax.text);
    if (syntax.kind == Syntax::Kind::List && type.kind == Type::Kind::Array) return list(type, offset, syntax);
    if (syntax.kind == Syntax::Kind::Fields && !type.fields.empty()) return fields(type, offset, syntax);
    if (syntax.kind == Syntax::Kind::List || syntax.kind == Syntax::Kind::Fields) {
      return reporter_.report(Code::BadInitialValue, "'{}' is not a value of type {}", excerpt(syntax.text), type.name);
    }
    const Expr value = checker_.rules.assignable(checker_.check(syntax, {.wanted = id}), id, "the initial value");
    const auto start = bytes_.begin() + offset;
    if (value.kind == Expr::Kind::Constant) {
      std::memcpy(&*start, &value.value, type.size);
    } else if (value.is_constant && value.is_fixed_variable()) {
      Bytes source = storage_.initial_bytes(value);
      if (type.is_string()) source.resize(type.size - size_of(type.scalar));
      source.resize(type.size);
      std::copy(source.begin(), source.end(), start);
    } else if (value.valid()) {
      reporter_.report(Code::BadInitialValue, "'{}' is not a constant", excerpt(syntax.text));
    }
  }

 private:
  void list(const Type& array, std::uint32_t offset, const Syntax& syntax) {
    const std::uint32_t stride = storage_.type(array.element).size;
    const bool nested = array.dimensions.size() > 1 && syntax.children[0].kind == Syntax::Kind::List;
    // Rows in brackets of their own are the same as one long list.
    const TypeId item_type =
        nested ? storage_.array_type(array.element, {array.dimensions.begin() + 1, array.dimensions.end()})
               : array.element;
    const std::uint32_t item_size = nested ? storage_.type(item_type).size : stride;
    const std::vector<const Syntax*> items = list_items(checker_, syntax, array.size / item_size);
    if (items.size() > array.size / item_size)
      return reporter_.report(Code::BadInitialValue, "there are too many values for {}", array.name);
    for (std::uint32_t index = 0; index < items.size(); ++index) {
      const std::uint32_t at = offset + index * item_size;
      if (!items[index]) continue;
      if (index > 0 && items[index] == items[index - 1]) {
        std::copy_n(&bytes_[at - item_size], item_size, &bytes_[at]);
      } else {
        write(item_type, at, *items[index]);
      }
    }
  }

  void fields(const Type& type, std::uint32_t offset, const Syntax& syntax) {
    for (const Syntax& item : syntax.children) {
      const Field* field = type.find_field(item.pin);
      if (field && field->role != Role::InOut) {
        write(field->type, offset + field->offset, item);
      } else {
        reporter_.report(Code::UnknownName, "{} has no member '{}' to give a value", type.name,
                         excerpt(item.pin.empty() ? item.text : item.pin));
      }
    }
  }

  ExpressionChecker& checker_;
  Storage& storage_;
  Reporter& reporter_;
  Bytes& bytes_;
};

}  // namespace

std::vector<const Syntax*> list_items(ExpressionChecker& checker, const Syntax& list, std::size_t most) {
  std::vector<const Syntax*> items;
  for (const Syntax& item : list.children) {
    const bool repeated = item.kind == Syntax::Kind::Repeat;
    if (repeated && item.children.size() > 2)
      checker.reporter.report(Code::BadInitialValue, "'{}' must repeat a single value", excerpt(item.text));
    const Wide count = repeated ? checker.check_whole_number(item.children[0], "a repeat count").value_or(0) : 1;
    const auto room = static_cast<Wide>(most + 1 - items.size());
    items.insert(items.end(), static_cast<std::size_t>(std::min(count, room)),
                 !repeated                  ? &item
                 : item.children.size() > 1 ? &item.children[1]
                                            : nullptr);
  }
  return items;
}

std::optional<Bytes> initial_value(ExpressionChecker& checker, const DeclaredType& type, const Syntax& syntax) {
  Bytes bytes = type.initial ? *type.initial : Bytes();
  bytes.resize(checker.storage.type(type.id).size);
  const std::size_t errors = checker.reporter.error_count();
  Initialiser(checker, bytes).write(type.id, 0, syntax);
  return errors == checker.reporter.error_count() ? std::optional(std::move(bytes)) : std::nullopt;
}

}  // namespace stile
