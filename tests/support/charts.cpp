#include "tests/support/charts.hpp"

#include <fmt/format.h>

#include <set>

#include "common/text.hpp"
#include "common/xml_text.hpp"
#include "compiler/compiler.hpp"
#include "project/chart_graph.hpp"

namespace stile::test {
namespace {

using Names = std::vector<std::string>;

class ChartMaker {
 public:
  ChartMaker(Random& random, std::string_view language) : random_(random), grafcet_(language == grafcet_language) {
    program_.name = "Chart";
    program_.language = language;
  }

  Program make() {
    for (std::size_t networks = 1 + random_.below(3); networks > 0; --networks) {
      const std::size_t first = chart_.steps.size();
      const std::string start = ring("");
      step(start).initial = true;
      if (!grafcet_) continue;
      if (!forceable_.empty() && random_.one_in(2)) add_order(start);
      step(start).grafcet = "G" + start;
      forceable_.emplace_back(start, chart_.steps[first + 1].macro ? start : chart_.steps[first + 1].name);
    }
    for (std::size_t index = 0; index < chart_.steps.size(); ++index) decorate(index);
    for (Transition& transition : chart_.transitions) {
      // An edge in each loop lets a GRAFCET settle.

      transition.condition =
          transition.from.empty() || transition.condition == "loop" ? "RISE(" + input() + ")" : condition(2, true);
      if (!grafcet_ && random_.one_in(8)) transition.priority = std::to_string(random_.below(3));
      transition.jump = random_.one_in(12);
    }
    chart_.settings = {rarely(), rarely(), random_.one_in(2) ? "%Q9" : "", !grafcet_ && random_.one_in(4),
                       !grafcet_ && random_.one_in(4)};
    return program_;
  }

 private:
  Step& step(const std::string& name) { return chart_.steps[*find_named(chart_.steps, name)]; }
  std::string input() { return fmt::format("%I{}", 1 + random_.below(8)); }
  std::string time() { return fmt::format("{}ms", 10 * random_.below(6)); }
  std::string counter() { return fmt::format("N{}", 1 + random_.below(3)); }
  std::string any_step() { return chart_.steps[random_.below(chart_.steps.size())].name; }
  std::string rarely() {
    return random_.one_in(4) ? fmt::format("RISE({}) AND {} AND NOT {}", input(), input(), input()) : "";
  }
  void link(Names from, Names to) { chart_.transitions.push_back({std::move(from), std::move(to)}); }
  void loop(const std::string& from, const std::string& to) {
    chart_.transitions.push_back({{from}, {to}, grafcet_ ? "loop" : ""});
  }

  std::string add_step(const std::string& inside) {
    std::string name =
        random_.pick({"S", "S", "Stage_", "A_step_with_a_rather_long_name_"}) + std::to_string(chart_.steps.size() + 1);
    chart_.steps.push_back({.name = name, .inside = inside});
    return name;
  }

  std::string ring(const std::string& inside) {
    std::string start = add_step(inside);
    loop(sequence(start, inside, inside.empty() ? 2 : 0), start);
    if (grafcet_ && random_.one_in(6)) link({}, {start});
    return start;
  }

  /// Returns its last step.
  std::string sequence(std::string last, const std::string& inside, int depth) {
    const std::string first = last;
    for (std::size_t length = 1 + random_.below(3); length > 0; --length) {
      const std::size_t shape = depth > 0 ? random_.below(8) : 7;
      const std::string next = add_step(inside);
      if (shape < 3) {
        branches(last, next, inside, depth, shape == 0);
      } else {
        link({last}, {next});
      }
      if (shape == 3 && grafcet_) expand(next, depth);
      if (shape == 4 && grafcet_) enclose(next);
      if (random_.one_in(7)) loop(next, random_.one_in(2) ? first : last);
      if (grafcet_ && random_.one_in(25)) link({next}, {});
      last = next;
    }
    return last;
  }

  void branches(const std::string& from, const std::string& to, const std::string& inside, int depth, bool parallel) {
    Names heads, tails;
    for (std::size_t count = 2 + random_.below(2); count > 0; --count) {
      if (!parallel && random_.one_in(4)) {
        link({from}, {to});
        continue;
      }
      heads.push_back(add_step(inside));
      tails.push_back(random_.one_in(3) ? heads.back() : sequence(heads.back(), inside, depth - 1));
      if (!parallel) link({from}, {heads.back()});
      if (!parallel) link({tails.back()}, {to});
    }
    if (parallel) link({from}, heads);
    if (parallel) link(tails, {to});
  }

  void expand(const std::string& macro, int depth) {
    step(macro).macro = true;
    const std::string entry = add_step(macro), exit = sequence(entry, macro, depth - 1);
    step(entry).entry = true;
    step(exit).exit = true;
  }

  void enclose(const std::string& outer) {
    step(outer).enclosing = true;
    for (std::size_t count = 1 + random_.below(2); count > 0; --count) {
      const std::string start = ring(outer);
      step(start).starred = true;
    }
  }

  void add_order(const std::string& name) {
    const auto& [start, other] = forceable_[random_.below(forceable_.size())];
    const Names situations{"", "*", "INIT", other, start + ", " + other};
    step(name).actions.push_back(
        {.force = fmt::format("G{}{{{}}}", start, situations[random_.below(situations.size())])});
  }

  std::string section(const std::string& text) {
    std::string name = "L" + std::to_string(program_.rungs.size());
    program_.rungs.push_back({Logic(fmt::format("LABEL({}) {}", name, text))});
    return name;
  }

  std::string condition(int depth, bool edges) {
    switch (random_.below(depth > 0 ? 16 : 11)) {
    case 0: return edges ? random_.pick({"RISE(", "FALL("}) + input() + ")" : input();
    case 1: return fmt::format("{}.T >= T#{}", any_step(), time());
    case 2: return any_step() + random_.pick({".X", "", ".Late"});
    case 3:
      return fmt::format("{}/{}{}", time(), random_.one_in(2) ? input() : any_step(),
                         random_.one_in(2) ? "/" + time() : "");
    case 4: return fmt::format("{} {} {}", counter(), random_.pick({"<", ">=", "<>", "MOD 3 ="}), random_.below(3));
    case 5: return section(fmt::format("[NO({}) | NC({}) NO({})]", input(), input(), any_step()));
    case 11: return "NOT (" + condition(depth - 1, edges) + ")";
    case 12:
    case 13:
    case 14:
    case 15:
      return fmt::format("({} {} {})", condition(depth - 1, edges), random_.pick({"AND", "AND", "AND", "OR", "XOR"}),
                         condition(depth - 1, edges));
    default: return random_.pick({"", "NOT "}) + input();
    }
  }

  StepAction action() {
    StepAction made;
    const std::string name = counter(),
                      code = fmt::format("{0} := ({0} * 3 + {1}) MOD 101;", name, 1 + random_.below(9));
    const std::size_t body = random_.below(8);
    if (grafcet_ && body < 3) {
      made.on = random_.pick({"activation", "deactivation", "RISE(%I3)"});
    } else if (grafcet_) {
      made.when = random_.one_in(3) ? condition(1, false) : "";
    } else {
      made.qualifier = random_.pick({"", "N", "N", "S", "R", "R", "L", "D", "P", "P1", "P0", "SD", "DS", "SL"});
      if (made.qualifier.find_first_of("LD") != std::string::npos) made.time = "T#" + time();
    }
    if (body < 2) {
      made.code = code;
    } else if (body == 2) {
      made.target = section(fmt::format("[NO({0}) END() | RISE({1}) ST({2})]", input(), input(), code));
    } else {
      made.target = fmt::format("%Q{}", made.time.empty() ? 1 + random_.below(8) : 1 + timed_++ % 8);
    }
    return made;
  }

  void decorate(std::size_t index) {
    Step& made = chart_.steps[index];
    if (random_.one_in(6)) made.least = "T#20ms";
    if (random_.one_in(6)) made.most = "T#30ms";
    if (random_.one_in(6)) made.comment = "A remark that is long enough to need more than one line beside its step";
    if (made.macro) return;
    if (random_.one_in(6)) made.preset = rarely();
    for (std::size_t count = random_.below(3); count > 0; --count) made.actions.push_back(action());
  }

  Random& random_;
  bool grafcet_;
  Program program_;
  Chart& chart_ = program_.chart;
  /// For each network so far, its initial step and another.
  std::vector<std::pair<std::string, std::string>> forceable_;
  std::size_t timed_ = 0;
};

}  // namespace

Project chart(std::string_view language, const Lines& lines, const Lines& tags, const std::string& attributes) {
  std::string steps, rest;
  std::set<std::string> declared;
  const auto declare = [&](std::string name, const std::string& more) {
    const bool initial = name.starts_with('*');
    name.erase(0, initial ? 1 : 0);
    const std::size_t brace = std::min(more.find("{ "), more.size());
    const std::string actions = brace == more.size() ? "" : more.substr(brace + 1, more.size() - brace - 2);
    if (declared.insert(name).second)
      steps += fmt::format("<step name='{}' initial='{}' {}>{}</step>", name, initial, more.substr(0, brace), actions);
    return name;
  };
  for (const std::string& line : lines) {
    const std::size_t arrow = line.find('>'), colon = line.find(':'), gap = std::min(line.find(' ', 5), line.size());
    const auto side = [&](const std::string& text) {
      Names names = step_list(text);
      for (std::string& name : names) name = declare(name, "");
      return join(names, " ");
    };
    if (line.starts_with("step ")) {
      declare(line.substr(5, gap - 5), line.substr(gap));
    } else if (line.starts_with("rung ")) {
      rest += "<rung>" + escape_xml_text(line.substr(5)) + "</rung>";
    } else {
      const std::string from = side(line.substr(0, arrow)), to = side(line.substr(arrow + 1, colon - arrow - 1));
      rest += fmt::format("<transition from='{}' to='{}'>{}</transition>", from, to,
                          escape_xml_text(line.substr(colon + 1)));
    }
  }
  return with({.tags = tags_of(tags)},
              fmt::format("<program name='Chart' language='{}' {}>{}{}</program>", language, attributes, steps, rest));
}

std::string situation(const Plc& plc, const Project& project, const std::string& owner) {
  Names active;
  for (const Step& step : project.programs[0].chart.steps) {
    if (plc[fmt::format("{}.{}.X", owner, step.name)] == "1") active.push_back(step.name);
  }
  return join(active, " ");
}

Project random_chart(Random& random, std::string_view language) {
  // The only errors that it can have: one output timed in two places at once, and two presets that clash.
  while (true) {
    Project project{.tags = tags_of({"N1:INT", "N2:INT", "N3:INT"}), .programs = {ChartMaker(random, language).make()}};
    const Lines problems = problems_of(project);
    const auto error =
        std::find_if(problems.begin(), problems.end(), [](const std::string& line) { return line[0] == 'E'; });
    if (error == problems.end()) return project;
    if (error->find("is timed here") == std::string::npos && !error->starts_with("E216")) throw Error(*error);
  }
}

Chart tangled_chart(Random& random) {
  Chart made;
  const std::size_t count = 1 + random.below(14);
  const auto name = [&] { return "S" + std::to_string(random.below(count + 1)); };
  for (std::size_t index = 0; index < count; ++index) {
    made.steps.push_back({.name = "S" + std::to_string(index),
                          .initial = random.one_in(5),
                          .macro = random.one_in(9),
                          .enclosing = random.one_in(9),
                          .inside = random.one_in(6) ? name() : "",
                          .entry = random.one_in(9),
                          .exit = random.one_in(9),
                          .starred = random.one_in(9)});
    if (random.one_in(3))
      made.steps.back().actions.push_back(
          {.qualifier = random.pick({"", "L", "?"}), .target = random.pick({"", "%Q1", "a ("})});
    if (random.one_in(9)) made.steps.back().actions.push_back({.force = random.pick({"G{", "G{S1}", "G{*}"})});
    if (random.one_in(9)) made.steps.back().grafcet = "G";
  }
  for (std::size_t links = random.below(2 * count + 1); links > 0; --links) {
    Transition& transition = made.transitions.emplace_back();
    for (Names* side : {&transition.from, &transition.to}) {
      for (std::size_t ends = random.one_in(3) ? random.below(4) : 1; ends > 0; --ends) side->push_back(name());
    }
    transition.condition = random.pick({"%I1", "", "1s/S1/2s AND RISE(%I2)", "NOT (",
                                        "%I1 AND %I2 AND %I3 OR %R1 > 5 AND %I4 AND %I5 AND NOT %I6 OR %I7"});
    transition.name = random.one_in(6) ? "Link" + std::to_string(links) : "";
    transition.jump = random.one_in(10);
  }
  return made;
}

}  // namespace stile::test
