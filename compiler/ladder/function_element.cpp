#include <algorithm>
#include <utility>

#include "common/text.hpp"
#include "compiler/ladder/element_compiler.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {

void ElementCompiler::function() {
  if (suffix_ && !includes(block_.types, *suffix_)) {
    return reporter_.report(Code::TypeMismatch, "{} does not work on type {}", block_.name, name_of(*suffix_));
  }
  std::vector<Expr> operands = data_operands();
  std::optional<Expr> target;
  if (block_.pins.back().role == Role::Output) {
    target = std::move(operands.back());
    operands.pop_back();
    if (!rules_.writable(*target)) return;
    usage_.note_write(*target);
  }
  if (!std::all_of(operands.begin(), operands.end(), [](const Expr& operand) { return operand.valid(); })) return;
  Expr result = function_result(std::move(operands), target ? &*target : nullptr);

  const CodeWriter::Jump unpowered = code_.jump(Opcode::JumpUnless, power_);
  if (target) {
    store_result(std::move(result), *target);
  } else {
    code_.evaluate(result, power_);
  }
  code_.land(unpowered);
}

std::vector<Expr> ElementCompiler::data_operands() {
  std::vector<Expr> operands(block_.pins.size());
  std::vector<std::pair<std::size_t, std::string_view>> bit_addresses;
  bool any_bool = false;
  for (std::size_t pin = 0; pin < operands.size(); ++pin) {
    const std::optional<Syntax> syntax = parse(pin);
    if (!syntax) continue;
    if (is_bare_bit_address(*syntax)) {
      bit_addresses.emplace_back(pin, syntax->text);
      continue;
    }
    operands[pin] = checker_.check(*syntax, suffix_);
    any_bool = any_bool || (operands[pin].valid() && operands[pin].is(Scalar::Bool));
  }
  // On a data pin %Q17 is the word that starts there, unless it stands beside a BOOL.
  const Scalar bit_area_type = suffix_.value_or(any_bool ? Scalar::Bool : block_.raw_type);
  for (const auto& [pin, text] : bit_addresses) operands[pin] = checker_.address(text, bit_area_type);
  for (std::size_t pin = 0; pin < operands.size(); ++pin) show(pin, operands[pin]);
  return operands;
}

std::optional<Scalar> ElementCompiler::data_type(const std::vector<Expr>& inputs, const Expr* target) {
  if (suffix_) return suffix_;
  const Use use = block_.operation ? use_for(*block_.operation) : Use::Number;
  std::vector<const Expr*> all, typed;
  bool any_raw = target && target->is_raw;
  for (const Expr& input : inputs) {
    all.push_back(&input);
    if (input.loose == Expr::Loose::No) typed.push_back(&input);
    any_raw = any_raw || input.is_raw;
  }
  // The result's type comes first, so that two INTs can add up to a DINT.
  const std::optional<Scalar> wanted = target ? target->scalar() : std::nullopt;
  const auto suits = [&](const Expr& input) { return can_become(input, *wanted, use); };
  if (wanted && includes(block_.types, *wanted) && std::all_of(inputs.begin(), inputs.end(), suits)) return wanted;
  if (!any_raw) return common_type(all, block_.types, use);
  // Beside an address, a constant that does not fit most likely means a forgotten suffix.
  return typed.empty() ? wanted : common_type(typed, block_.types, use);
}

Expr ElementCompiler::function_result(std::vector<Expr> inputs, const Expr* target) {
  if (block_.copies()) {
    Expr value = std::move(inputs[0]);
    if (suffix_ && !target->is_raw)
      value = rules_.assignable(std::move(value), type_id(*suffix_), "IN of " + block_.name);
    show_as_seen(0, value);
    return value;
  }
  const Operation operation = *block_.operation;
  if (std::any_of(inputs.begin(), inputs.end(),
                  [](const Expr& input) { return input.scalar() && is_temporal(*input.scalar()); })) {
    for (std::size_t pin = 0; pin < inputs.size(); ++pin) show_as_seen(pin, inputs[pin]);
    Expr result = rules_.operation(operation, block_.name, std::move(inputs));
    result.checked = true;
    if (result.kind == Expr::Kind::Convert) result.operands[0].checked = true;
    return result;
  }
  rules_.warn_of_zero_divisor(operation, inputs.back());
  const std::optional<Scalar> type = data_type(inputs, target);
  if (!type || !includes(block_.types, *type)) {
    std::vector<std::string> quoted;
    quoted.reserve(inputs.size());
    for (const Expr& input : inputs) quoted.push_back(rules_.quoted(input));
    reporter_.report(Code::TypeMismatch, "{} cannot work on {}", block_.name, join(quoted, " and "));
    return {};
  }
  for (std::size_t pin = 0; pin < inputs.size(); ++pin) {
    if (!can_become(inputs[pin], *type, use_for(operation))) {
      const std::optional<Scalar> wanted =
          inputs[pin].loose == Expr::Loose::Real ? Scalar::Real : settled(inputs[pin]).scalar();
      const bool suggest = !suffix_ && wanted && is_number(*wanted);
      reporter_.report(
          inputs[pin].loose == Expr::Loose::Integer ? Code::OutOfRange : Code::TypeMismatch,
          "{} works on type {} here, which cannot hold {}{}", block_.name, name_of(*type), rules_.quoted(inputs[pin]),
          suggest ? fmt::format("; to read the addresses as {1}, write {0}_{1}", block_.name, name_of(*wanted)) : "");
      return {};
    }
    inputs[pin] = become(std::move(inputs[pin]), *type);
    show_as_seen(pin, inputs[pin]);
  }
  Expr result = computed(operation, *type, std::move(inputs));
  result.checked = true;
  return result;
}

void ElementCompiler::store_result(Expr result, const Expr& target) {
  if (!result.valid()) return;
  const bool may_fail = block_.power == Block::Power::Success;
  const std::optional<Scalar> from = result.scalar(), to = target.scalar();
  if (result.text.empty()) result.text = "the result";
  if (may_fail && from && to && is_integer(*from) && is_integer(*to)) {
    // A result too large for its destination is one more way to overflow.
    result = become(std::move(result), *to);
    result.checked = true;
  } else if (from && to && target.is_raw && !suffix_ && is_number(*from) && size_of(*from) > size_of(*to)) {
    return reporter_.report(
        Code::TypeMismatch,
        "{0} is one INT and cannot hold type {1}; to use as many words as that needs, write {2}_{1}",
        excerpt(target.text), name_of(*from), block_.name);
  } else {
    const bool narrows = from == Scalar::Lreal && to == Scalar::Real;
    result = rules_.assignable(std::move(result), target);
    result.checked = result.checked || narrows;
  }
  if (!may_fail) return code_.assign(target, result);

  const Temporary value(code_), storable(code_);
  code_.emit({.opcode = Opcode::BeginCheck});
  code_.evaluate(result, value);
  code_.emit({.opcode = Opcode::ReadCheck, .a = power_, .b = storable});
  const CodeWriter::Jump failed = code_.jump(Opcode::JumpUnless, storable);
  code_.store(target, value);
  code_.land(failed);
}

}  // namespace stile
