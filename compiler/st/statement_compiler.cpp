#include "compiler/st/statement_compiler.hpp"

#include <algorithm>
#include <utility>

#include "compiler/st/statement_parser.hpp"
#include "compiler/typed/calls.hpp"

namespace stile {
namespace {

using Kind = Statement::Kind;
using Jump = CodeWriter::Jump;
using Temporary = CodeWriter::Temporary;

class StatementCompiler {
 public:
  explicit StatementCompiler(const UnitContext& unit)
      : unit_(unit), checker_(unit.checker), rules_(checker_.rules), reporter_(checker_.reporter), code_(unit.code) {}

  void compile(const std::vector<Statement>& statements) {
    for (const Statement& statement : statements) {
      const std::size_t loops = loops_.size();
      try {
        compile(statement);
      } catch (const TooComplex&) {
        loops_.resize(loops);
        reporter_.point_at(statement.where);
        reporter_.report(Code::TooLarge, "this nests too deeply; move part of it into a function");
      }
    }
  }

 private:
  /// Jumps that are waiting for the end of a loop, and for its next round.
  struct Loop {
    std::vector<Jump> exits;
    std::vector<Jump> continues;
  };

  void mark(std::string_view where) {
    reporter_.point_at(where);
    if (const std::optional<std::uint32_t> line = reporter_.lines ? reporter_.here().line : std::nullopt)
      code_.mark(*line + 1);
  }

  void land(const std::vector<Jump>& jumps) {
    for (const Jump jump : jumps) code_.land(jump);
  }

  void compile(const Statement& statement) {
    mark(statement.where);
    switch (statement.kind) {
    case Kind::Assign: return assign(statement.expressions[0], statement.expressions[1]);
    case Kind::Call: return code_.perform(check_call(checker_, statement.expressions[0], {}, CallUse::Statement));
    case Kind::If:
      return choose(statement,
                    [this](const Statement::Arm& arm) { return std::vector{jump_unless(arm.conditions[0])}; });
    case Kind::Case: return select(statement);
    case Kind::For: return count(statement);
    case Kind::While:
    case Kind::Repeat: return loop_on_condition(statement);
    case Kind::Return: return unit_.leave(Opcode::End);
    case Kind::Exit:
    case Kind::Continue:
      if (loops_.empty())
        return reporter_.report(Code::Misplaced, "{} must be inside a loop", fold_case(statement.where));
      return (statement.kind == Kind::Exit ? loops_.back().exits : loops_.back().continues)
          .push_back(code_.jump(Opcode::Jump));
    case Kind::Broken:
      // Its head did not parse, but its body may have problems of its own.
      loops_.emplace_back();
      for (const Statement::Arm& arm : statement.arms) compile(arm.body);
      return loops_.pop_back();
    }
  }

  void assign(const Syntax& target_syntax, const Syntax& value) {
    const Expr target = checker_.check_target(target_syntax);
    code_.assign(target, rules_.assignable(checker_.check_for(value, target), target));
  }

  Jump jump_unless(const Syntax& condition) {
    mark(condition.text);
    const Temporary truth(code_);
    code_.evaluate(rules_.assignable(checker_.check(condition), type_id(Scalar::Bool), "a condition"), truth);
    return code_.jump(Opcode::JumpUnless, truth);
  }

  /// `test` emits an arm's test, and returns the jumps that are taken if it fails.
  template <typename Test>
  void choose(const Statement& statement, Test test) {
    std::vector<Jump> finished;
    for (const Statement::Arm& arm : statement.arms) {
      const std::vector<Jump> failed = arm.conditions.empty() ? std::vector<Jump>() : test(arm);
      compile(arm.body);
      if (&arm != &statement.arms.back()) finished.push_back(code_.jump(Opcode::Jump));
      land(failed);
    }
    land(finished);
  }

  std::optional<Wide> label_value(const Syntax& syntax, const Expr& selector) {
    const Expr value = selector.valid() ? rules_.assignable(checker_.check(syntax, {.wanted = selector.type}),
                                                            selector.type, "a CASE label")
                                        : Expr();
    if (value.kind == Expr::Kind::Constant) return integer_value(rules_.type_of(selector).scalar, value.value);
    if (value.valid())
      reporter_.report(Code::TypeMismatch, "a CASE label must be a constant, not '{}'", excerpt(syntax.text));
    return std::nullopt;
  }

  void select(const Statement& statement) {
    Expr selector = settled(checker_.check(statement.expressions[0]));
    const Type& type = rules_.type_of(selector);
    if (selector.valid() && (!type.fits_register() || is_real(type.scalar))) {
      reporter_.report(Code::TypeMismatch, "CASE needs a whole number or an enumeration, not {}",
                       rules_.quoted(selector));
      selector = {};
    }
    const Temporary value(code_);
    code_.evaluate(selector, value);
    std::map<Wide, Wide> taken;
    choose(statement, [&](const Statement::Arm& arm) {
      std::vector<Jump> matched;
      for (const Syntax& label : arm.conditions) {
        const bool is_range = label.kind == Syntax::Kind::Range;
        const std::optional<Wide> low = label_value(is_range ? label.children[0] : label, selector);
        const std::optional<Wide> high = is_range ? label_value(label.children[1], selector) : low;
        if (!low || !high) continue;
        reporter_.point_at(label.text);
        const auto after = taken.upper_bound(*high);
        if (*low > *high) reporter_.report(Code::OutOfRange, "the range '{}' runs backwards", excerpt(label.text));
        if (after != taken.begin() && std::prev(after)->second >= *low)
          reporter_.report(Code::DuplicateName, "an earlier label already covers '{}'", excerpt(label.text));
        taken[*low] = *high;
        const Temporary above(code_), below(code_);
        test(Operation::Ge, type.scalar, above, value, *low);
        test(Operation::Le, type.scalar, below, value, *high);
        code_.logic(Operation::And, above, above, below);
        matched.push_back(code_.jump(Opcode::JumpIf, above));
      }
      std::vector<Jump> failed{code_.jump(Opcode::Jump)};
      land(matched);
      return failed;
    });
  }

  void operate(Operation operation, Scalar type, Register target, Register left, Register right, bool checked = false) {
    code_.emit({.opcode = Opcode::Compute,
                .a = target,
                .b = left,
                .c = right,
                .type = type,
                .detail = static_cast<std::uint8_t>(operation),
                .checked = checked});
  }

  void test(Operation comparison, Scalar type, Register target, Register value, Wide against) {
    code_.set(target, static_cast<Bits>(against));
    operate(comparison, type, target, value, target);
  }

  /// Compiles a loop's body, and leaves the code at the start of its next round.
  std::vector<Jump> body_of(const Statement& statement) {
    loops_.emplace_back();
    compile(statement.arms[0].body);
    const Loop loop = std::move(loops_.back());
    loops_.pop_back();
    land(loop.continues);
    mark(statement.where);
    return loop.exits;
  }

  void loop_on_condition(const Statement& statement) {
    const Syntax& condition = statement.arms[0].conditions[0];
    const std::size_t top = code_.position();
    const std::optional<Jump> finished =
        statement.kind == Kind::While ? std::optional(jump_unless(condition)) : std::nullopt;
    const std::vector<Jump> exits = body_of(statement);
    code_.aim(finished ? code_.jump(Opcode::Jump) : jump_unless(condition), top);
    if (finished) code_.land(*finished);
    land(exits);
  }

  // The end and the step are worked out once. The loop also ends where the variable would overflow.
  void count(const Statement& statement) {
    const std::vector<Syntax>& parts = statement.expressions;
    Expr counter = checker_.check_target(parts[0]);
    if (counter.valid() && !(counter.scalar() && is_integer(*counter.scalar()))) {
      reporter_.report(Code::TypeMismatch, "FOR counts with a whole number, not {}", rules_.quoted(counter));
      counter = {};
    }
    const auto part = [&](std::size_t index, TypeId type, std::string_view what) {
      Expr value = checker_.check(parts[index]);
      return counter.valid() ? rules_.assignable(std::move(value), type, what) : Expr();
    };
    const Scalar type = rules_.type_of(counter).scalar;
    const Expr start = part(1, counter.type, "the start of FOR"), last = part(2, counter.type, "the end of FOR");
    const Expr stride = parts.size() > 3 ? part(3, type_id(Scalar::Lint), "BY") : constant(Scalar::Lint, 1);
    if (stride.kind == Expr::Kind::Constant && stride.value == 0)
      reporter_.report(Code::OutOfRange, "with BY 0 the loop would never end");

    const Temporary end(code_), step(code_);
    code_.evaluate(last, end);
    code_.evaluate(stride, step);
    code_.assign(counter, start);
    const std::size_t top = code_.position();
    std::vector<Jump> finished{jump_if_past(counter, stride, end, step)};
    const std::vector<Jump> exits = body_of(statement);

    const Temporary next(code_), ok(code_), storable(code_);
    code_.evaluate(counter, next);
    code_.emit({.opcode = Opcode::BeginCheck});
    operate(Operation::Add, Scalar::Lint, next, next, step, true);
    code_.emit({.opcode = Opcode::Convert,
                .a = next,
                .b = next,
                .type = type,
                .detail = static_cast<std::uint8_t>(Scalar::Lint),
                .checked = true});
    code_.emit({.opcode = Opcode::ReadCheck, .a = ok, .b = storable});
    finished.push_back(code_.jump(Opcode::JumpUnless, ok));
    code_.store(counter, next);
    code_.aim(code_.jump(Opcode::Jump), top);
    land(finished);
    land(exits);
  }

  Jump jump_if_past(const Expr& counter, const Expr& stride, Register end, Register step) {
    const Scalar type = rules_.type_of(counter).scalar;
    const Temporary past(code_), below(code_), downward(code_);
    code_.evaluate(counter, past);
    if (stride.kind == Expr::Kind::Constant) {
      operate(static_cast<std::int64_t>(stride.value) < 0 ? Operation::Lt : Operation::Gt, type, past, past, end);
      return code_.jump(Opcode::JumpIf, past);
    }
    operate(Operation::Lt, type, below, past, end);
    operate(Operation::Gt, type, past, past, end);
    test(Operation::Lt, Scalar::Lint, downward, step, 0);
    const Jump upward = code_.jump(Opcode::JumpUnless, downward);
    code_.move(past, below);
    code_.land(upward);
    return code_.jump(Opcode::JumpIf, past);
  }

  const UnitContext& unit_;
  ExpressionChecker& checker_;
  TypeRules& rules_;
  Reporter& reporter_;
  CodeWriter& code_;
  std::vector<Loop> loops_;
};

}  // namespace

void compile_statements(std::string_view source, const UnitContext& unit) {
  const ParsedStatements parsed = parse_statements(source);
  Reporter& reporter = unit.checker.reporter;
  for (const SyntaxError& error : parsed.errors) {
    reporter.point_at(error.where);
    reporter.report(error.code, "{}", error.message);
  }
  StatementCompiler(unit).compile(parsed.statements);
}

}  // namespace stile
