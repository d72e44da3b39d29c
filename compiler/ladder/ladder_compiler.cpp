#include "compiler/ladder/ladder_compiler.hpp"

#include <algorithm>

#include "common/text.hpp"

namespace stile {
namespace {

bool only_tests(const Element& element) {
  const Block* block = find_block_use(element.name).block;
  return block && (block->form == Block::Form::Contact || block->power == Block::Power::Result);
}

bool only_tests(const Series& series) {
  bool all = true;
  for_each_element(series, [&](const Element& element) { all = all && only_tests(element); });
  return all;
}

class RungCompiler {
 public:
  RungCompiler(const UnitContext& unit, RungProbes& probes)
      : unit_(unit), code_(unit.code), reporter_(unit.checker.reporter()), probes_(probes) {}

  void compile(const Logic& logic) {
    if (const auto& error = logic.error()) {
      return reporter_.report(Code::RungSyntax, "at character {}: {}", error->offset + 1, error->message);
    }
    if (logic.series().empty()) return;
    if (only_tests(logic.series()))
      reporter_.report(Code::NoEffect, "the rung drives nothing: it has no coil or block");
    try {
      const CodeWriter::Temporary power(code_);
      code_.set(power, 1);
      series(logic.series(), power);
    } catch (const TooComplex&) {
      reporter_.report(Code::TooLarge, "the rung nests too deeply; split it in two");
    }
  }

 private:
  void series(const Series& parts, Register power) {
    for (const Part& part : parts) {
      reporter_.place.element = static_cast<std::uint32_t>(probes_.elements.size());
      if (part.is_branch()) {
        branch(part.legs, power);
      } else {
        probes_.elements.push_back(element(part.element, power));
      }
    }
  }

  void branch(const std::vector<Series>& legs, Register power) {
    const bool shorted = std::any_of(legs.begin(), legs.end(), [](const Series& leg) { return leg.empty(); });
    if (shorted &&
        std::any_of(legs.begin(), legs.end(), [](const Series& leg) { return !leg.empty() && only_tests(leg); })) {
      reporter_.report(Code::ShortedBranch,
                       "an empty branch always passes power, so the contacts beside it do nothing");
    }
    const CodeWriter::Temporary any(code_), leg_power(code_);
    for (const Series& leg : legs) {
      const bool first = &leg == legs.data();
      code_.move(first ? any : leg_power, power);
      series(leg, first ? any : leg_power);
      if (!first) code_.logic(Operation::Or, any, any, leg_power);
    }
    code_.move(power, any);
  }

  ElementProbes element(const Element& element, Register power) {
    const BlockUse use = find_block_use(element.name);
    if (use.block) return ElementCompiler(unit_, element, use, power).compile();
    NearestName nearest(element.name);
    for (const Block& block : catalogue()) nearest.offer(block.name);
    reporter_.report(Code::UnknownInstruction, "there is no instruction '{}'{}", excerpt(element.name), nearest.hint());
    return {};
  }

  const UnitContext& unit_;
  CodeWriter& code_;
  Reporter& reporter_;
  RungProbes& probes_;
};

}  // namespace

ProgramProbes compile_ladder(const Program& program, const UnitContext& unit) {
  ProgramProbes probes;
  Place& place = unit.checker.reporter().place;
  for (std::uint32_t index = 0; index < program.rungs.size(); ++index) {
    RungProbes& rung = probes.rungs.emplace_back();
    if (program.rungs[index].disabled) continue;
    place.rung = index;
    place.element.reset();
    unit.code.mark(index + 1);
    rung.first = unit.code.probe_count();
    RungCompiler(unit, rung).compile(program.rungs[index].logic);
    rung.count = unit.code.probe_count() - rung.first;
  }
  return probes;
}

}  // namespace stile
