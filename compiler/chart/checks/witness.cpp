#include "compiler/chart/checks/witness.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "common/text.hpp"
#include "compiler/chart/condition.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

using Kind = Expr::Kind;

/// Empty if it cannot be told from others.
std::string key_of(const Expr& expr) {
  const bool placed = expr.kind == Kind::Variable && (expr.operands.empty() || expr.operands[0].kind == Kind::Self);
  return placed ? fmt::format("@{} {} {} {}", expr.operands.size(), expr.location.offset, expr.location.bit, expr.type)
                : code_key(expr.text);
}

class Search {
 public:
  Search(const Expr& formula, const Storage& storage, std::int64_t effort)
      : formula_(formula), storage_(storage), effort_(effort) {}

  Witness run(const std::vector<Expr>& given) {
    if (!collect(formula_)) return {};
    for (const Expr& flag : given) {
      if (const auto found = by_key_.find(key_of(flag)); found != by_key_.end())
        unknowns_[found->second] = {&flag, 1, true};
    }
    if (!satisfy(0)) return {effort_ > 0 ? Witness::Verdict::None : Witness::Verdict::GaveUp};
    std::vector<std::string> values;
    for (const Unknown& unknown : unknowns_) {
      if (unknown.value && !unknown.given) values.push_back(excerpt(unknown.expr->text) + " = " + text_of(unknown));
    }
    return {Witness::Verdict::Found, join(values, ", ")};
  }

  std::int64_t effort_left() const { return effort_; }

 private:
  struct Unknown {
    const Expr* expr = nullptr;
    std::optional<Bits> value;
    bool given = false;
  };

  bool collect(const Expr& expr) {
    constexpr std::size_t most_unknowns = 200;
    --effort_;
    const Type& type = storage_.type(expr.type);
    if (expr.kind == Kind::Compute || expr.kind == Kind::Convert)
      return std::all_of(expr.operands.begin(), expr.operands.end(),
                         [this](const Expr& operand) { return collect(operand); });
    if (expr.kind == Kind::Constant) {
      if (is_real(type.scalar)) {
        reals_.insert(real_value(type.scalar, expr.value));
      } else if (type.scalar != Scalar::Bool) {
        (is_temporal(type.scalar) ? times_ : integers_).insert(integer_value(type.scalar, expr.value));
      }
      return true;
    }
    if (!expr.valid() || !type.fits_register() || expr.text.empty()) return false;
    const auto [entry, added] = by_key_.try_emplace(key_of(expr), unknowns_.size());
    if (added) unknowns_.push_back({&expr});
    index_of_[&expr] = entry->second;
    return unknowns_.size() <= most_unknowns;
  }

  std::vector<Bits> candidates(const Type& type) const {
    std::vector<Bits> found;
    for (const Enumerator& item : type.enumerators) found.push_back(static_cast<Bits>(item.value));
    if (!found.empty()) return found;
    if (type.scalar == Scalar::Bool) return {1, 0};
    if (is_real(type.scalar)) {
      double before = *reals_.begin() - 2;
      for (const double value : reals_) {
        for (const double near : {value, value + 1, (std::exchange(before, value) + value) / 2})
          found.push_back(real_result(type.scalar, near).value);
      }
      return found;
    }
    const bool timed = is_temporal(type.scalar);
    std::set<Wide> centres = timed ? times_ : integers_;
    for (const double value : timed ? std::set<double>() : reals_)
      centres.insert(static_cast<Wide>(std::clamp(value, -1e18, 1e18)));
    for (const Wide centre : centres) {
      const Wide step = timed ? millisecond : 1;
      for (const Wide near : {centre, centre + step, centre - step}) {
        if (near >= (timed ? 0 : lowest(type.scalar)) && near <= (timed ? INT64_MAX : highest(type.scalar)))
          found.push_back(to_bits(near));
      }
    }
    return found;
  }

  /// Nothing while it depends on a variable that has no value yet.
  std::optional<Bits> evaluate(const Expr& expr) {
    --effort_;
    if (expr.kind == Kind::Constant) return expr.value;
    if (expr.kind != Kind::Compute && expr.kind != Kind::Convert) return unknowns_[index_of_[&expr]].value;
    const std::optional<Bits> left = evaluate(expr.operands[0]);
    if (expr.kind == Kind::Convert)
      return left ? std::optional(convert(expr.second_type, expr.works_in, *left).value) : std::nullopt;
    const std::optional<Bits> right = expr.operands.size() > 1 ? evaluate(expr.operands[1]) : left;
    if (expr.works_in == Scalar::Bool && (expr.operation == Operation::And || expr.operation == Operation::Or)) {
      const Bits decisive = expr.operation == Operation::Or;
      if (left == decisive || right == decisive) return decisive;
    }
    return left && right ? std::optional(compute(expr.operation, expr.works_in, *left, *right).value) : std::nullopt;
  }

  bool satisfy(std::size_t next) {
    if (const std::optional<Bits> decided = evaluate(formula_)) return *decided != 0;
    while (unknowns_[next].given) ++next;
    for (const Bits value : candidates(storage_.type(unknowns_[next].expr->type))) {
      unknowns_[next].value = value;
      if (effort_ > 0 && satisfy(next + 1)) return true;
    }
    unknowns_[next].value.reset();
    return false;
  }

  std::string text_of(const Unknown& unknown) const {
    const Type& type = storage_.type(unknown.expr->type);
    for (const Enumerator& item : type.enumerators) {
      if (static_cast<Bits>(item.value) == unknown.value) return item.name;
    }
    return format_literal(type.scalar, *unknown.value);
  }

  const Expr& formula_;
  const Storage& storage_;
  std::int64_t effort_;
  std::vector<Unknown> unknowns_;
  std::unordered_map<std::string, std::size_t> by_key_;
  std::unordered_map<const Expr*, std::size_t> index_of_;
  std::set<Wide> integers_{0};
  std::set<Wide> times_{0};
  std::set<double> reals_{0};
};

}  // namespace

Witness find_witness(const Expr& formula, const std::vector<Expr>& given, const Storage& storage,
                     std::int64_t& effort_left) {
  const std::int64_t allowed = std::min<std::int64_t>(effort_left, 100'000);
  Search search(formula, storage, allowed);
  Witness witness = search.run(given);
  effort_left -= allowed - search.effort_left();
  return witness;
}

}  // namespace stile
