#include "compiler/chart/condition_code.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "compiler/code/edges.hpp"
#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

using Kind = Term::Kind;

template <typename Operand>
Expr logic_of(const Term& term, Operand operand) {
  Expr left = operand(term.operands[0]);
  if (term.kind == Kind::Not) return negation(std::move(left));
  const Operation operation = term.kind == Kind::And  ? Operation::And
                              : term.kind == Kind::Or ? Operation::Or
                                                      : Operation::Xor;
  return operate(operation, Scalar::Bool, std::move(left), operand(term.operands[1]));
}

/// Nothing unless the rung is made of plain contacts and compares.
std::optional<std::string> as_expression(const Series& series) {
  static const std::unordered_map<std::string, std::string_view> compares{{"EQ", "="},  {"NE", "<>"}, {"LT", "<"},
                                                                          {"LE", "<="}, {"GT", ">"},  {"GE", ">="}};
  std::string text = "TRUE";
  for (const Part& part : series) {
    const std::string name = fold_case(part.element.name);
    const std::vector<Argument>& given = part.element.arguments;
    std::vector<std::string> ways;
    for (const Series& leg : part.legs) {
      const std::optional<std::string> way = as_expression(leg);
      if (!way) return std::nullopt;
      ways.push_back(*way);
    }
    const auto plain = [](const Argument& argument) {
      return argument.pin.empty() && argument.text.find('%') == std::string::npos;
    };
    if ((name == "NO" || name == "NC") && given.size() == 1) {
      ways.push_back(fmt::format("{}({}\n)", name == "NC" ? "NOT " : "", given[0].text));
    } else if (compares.contains(name) && given.size() == 2 && plain(given[0]) && plain(given[1])) {
      ways.push_back(fmt::format("({}\n) {} ({}\n)", given[0].text, compares.at(name), given[1].text));
    } else if (name == "LABEL") {
      continue;
    }
    if (ways.empty()) return std::nullopt;
    text += " AND (" + join(ways, " OR ") + ")";
  }
  return text;
}

}  // namespace

bool is_harmless(const Expr& expr) {
  const auto writes = [](const auto& self, const Expr& part) -> bool {
    const auto changes = [](const Pin& pin) { return pin.role != Role::Input && !pin.is_result(); };
    if (part.kind == Expr::Kind::Run || part.kind == Expr::Kind::Assign) return true;
    if (part.kind == Expr::Kind::Native && std::any_of(part.block->pins.begin(), part.block->pins.end(), changes))
      return true;
    return std::any_of(part.operands.begin(), part.operands.end(),
                       [&](const Expr& operand) { return self(self, operand); });
  };
  return !may_trip(expr) && !writes(writes, expr);
}

Expr ConditionCode::leaf(const Term& term) {
  const auto [entry, added] = leaves_.try_emplace(&term);
  if (added && term.kind == Kind::Value) {
    ExpressionChecker& checker = code_.checker;
    entry->second = checker.rules.assignable(checker.check(term.value), type_id(Scalar::Bool), "a condition");
  }
  return entry->second;
}

Expr ConditionCode::value(const Term* condition, bool probed) {
  if (!condition) return truth(false);
  if (!condition->is_leaf()) return logic_of(*condition, [&](const Term& operand) { return value(&operand, probed); });
  Expr found = leaf(*condition);
  if (probed) found.probe = code_.writer.new_probe();
  return found;
}

void ConditionCode::sense(bool early) {
  for (const ChartPlan::Sensor& sensor : code_.plan.sensors) {
    if (sensor.early != early) continue;
    code_.go_to(sensor.place);
    const Term& term = *sensor.term;
    const Expr flag = leaves_[&term] = code_.scratch();
    code_.set(flag, value(term.operands.data()));
    if (!term.is_edge()) {
      time(sensor, flag);
      continue;
    }
    const CodeWriter::Temporary edge(code_.writer);
    code_.writer.evaluate(flag, edge);
    const Place& at = sensor.place;
    const std::string owner = at.transition ? code_.plan.link_names[*at.transition]
                              : at.step     ? code_.plan.chart.steps[*at.step].name
                                            : "";
    detect_edge(code_.unit, edge,
                {.operand = identity_of(std::string(term.text)),
                 .rung = identity_of(owner),
                 .rising = term.kind == Kind::Rise});
    code_.writer.store(flag, edge);
  }
}

void ConditionCode::time(const ChartPlan::Sensor& sensor, const Expr& flag) {
  for (const bool on : {true, false}) {
    const std::string& name = on ? sensor.on_timer : sensor.off_timer;
    if (name.empty()) continue;
    const Expr timer = code_.tag(name);
    const Expr preset =
        code_.duration(on ? sensor.term->on_delay : sensor.term->off_delay, "the delay of a time condition");
    if (!timer.valid()) continue;
    const auto pin = [&](std::string_view member) {
      return code_.checker.field_of(timer, *code_.checker.storage.type(timer.type).find_field(member));
    };
    code_.set(pin("IN"), flag);
    code_.set(pin("PT"), preset);
    code_.writer.perform(
        {.kind = Expr::Kind::Native, .block = find_block(on ? "TON" : "TOF"), .operands = list_of(address_of(timer))});
    code_.set(flag, pin("Q"));
    if (on) on_delays_[sensor.term] = preset;
  }
}

Expr ConditionCode::unknown(Scalar type, std::string meaning) {
  return {.kind = Expr::Kind::Sequence, .type = type_id(type), .text = texts_.emplace_back(std::move(meaning))};
}

Expr ConditionCode::model_of_section(const RungSection& section) {
  const std::optional<std::string> text = as_expression(code_.plan.program.rungs[*section.result].logic.series());
  if (!text || section.end - section.first > 1) return {};
  // The rung has been compiled already, so whatever there is to say about it has been said.
  Reporter unheard;
  const ExpressionChecker& loud = code_.checker;
  ExpressionChecker checker(loud.storage, loud.declarations, loud.usage, unheard);
  const std::optional<Syntax> syntax = checker.parse(texts_.emplace_back(*text));
  Expr checked = syntax ? checker.check(*syntax) : Expr();
  return checked.is(Scalar::Bool) ? std::move(checked) : Expr();
}

Expr ConditionCode::model(const Term& term) {
  if (!term.is_leaf()) return logic_of(term, [&](const Term& operand) { return model(operand); });
  if (term.kind == Kind::Value) {
    for (const RungSection* section : code_.plan.condition_sections) {
      if (same_name(section->name, term.text.substr(0, name_length(term.text)))) return model_of_section(*section);
    }
    return leaf(term);
  }
  if (!term.off_delay.empty()) return unknown(Scalar::Bool, std::string(term.text));
  const std::string operand(term.operands[0].text);
  const Expr now = model(term.operands[0]);
  if (term.kind == Kind::Timed)
    return all_of({now, operate(Operation::Ge, Scalar::Time,
                                unknown(Scalar::Time, "the time that " + operand + " has held"), on_delays_[&term])});
  const Expr before = unknown(Scalar::Bool, operand + " a scan before");
  return term.kind == Kind::Rise ? all_of({now, negation(before)}) : all_of({negation(now), before});
}

}  // namespace stile
