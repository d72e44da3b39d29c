#include "compiler/typed/literals.hpp"

#include "common/text.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "runtime/memory/string_text.hpp"

namespace stile {
namespace {

std::optional<Scalar> type_of_literal(std::string_view text) {
  const std::size_t hash = text.find('#');
  if (hash == std::string_view::npos) return Scalar::Bool;
  const std::string prefix = fold_case(text.substr(0, hash));
  if (prefix == "T" || prefix == "LT") return Scalar::Time;
  return prefix == "D" || prefix == "LD" ? Scalar::Date : scalar_named(prefix);
}

}  // namespace

Expr number_literal(std::string_view text, Reporter& reporter) {
  Expr literal{.kind = Expr::Kind::Constant, .loose = Expr::Loose::Integer, .text = text};
  literal.is_pattern = text.find('#') != std::string_view::npos;
  if (const std::optional<Wide> integer = parse_integer(text)) {
    literal.integer = *integer;
    return literal;
  }
  const std::optional<Bits> real = parse_real(Scalar::Lreal, text);
  if (real && text.find_first_of(".eE") != std::string_view::npos) {
    literal.loose = Expr::Loose::Real;
    literal.real = from_bits<double>(*real);
    return literal;
  }
  if (parse_duration(text)) {
    reporter.report(Code::Syntax, "write a duration as T#{}", excerpt(text));
  } else if (real) {
    reporter.report(Code::OutOfRange, "{} does not fit in 64 bits", excerpt(text));
  } else {
    reporter.report(Code::Syntax, "'{}' is not a number that can be held; write 12, 1.5, 2e3 or 16#FF", excerpt(text));
  }
  return {};
}

Expr quoted_literal(std::string_view text, Storage& storage, Reporter& reporter) {
  const Scalar character = text.front() == '"' ? Scalar::Wchar : Scalar::Char;
  try {
    const std::string stored = parse_string_literal(text, character);
    if (stored.size() > std::size_t{max_string_capacity} * size_of(character))
      fail("a string holds at most {} characters", max_string_capacity);
    const TypeId type = storage.string_type(character, static_cast<std::uint32_t>(stored.size()) / size_of(character));
    Expr literal = storage.stored_constant(type, {stored.begin(), stored.end()});
    literal.is_literal = true;
    return literal;
  } catch (const Error& error) {
    reporter.report(Code::Syntax, "{}", error.what());
    return {};
  }
}

Expr typed_literal(std::string_view text, Storage& storage, Reporter& reporter) {
  const std::optional<Scalar> type = type_of_literal(text);
  if (const std::size_t quote = text.find_first_of("'\""); quote != std::string_view::npos) {
    Expr quoted = quoted_literal(text.substr(quote), storage, reporter);
    const Type& held = storage.type(quoted.type);
    if (!quoted.valid() || same_name(text.substr(0, quote), held.scalar == Scalar::Char ? "STRING#" : "WSTRING#"))
      return quoted;
    if (type == held.scalar && held.capacity() == 1)
      return constant(*type, storage.initial_value({quoted.location.offset, *type}));
  }
  if (!type) {
    reporter.report(Code::UnknownType, "'{}' does not start with the name of a type", excerpt(text));
    return {};
  }
  if (const std::optional<Bits> value = try_parse_scalar(*type, text)) return constant(*type, *value);
  reporter.report(Code::OutOfRange, "'{}' is not of type {}: give {}", excerpt(text), name_of(*type),
                  expected_text(*type));
  return {};
}

}  // namespace stile
