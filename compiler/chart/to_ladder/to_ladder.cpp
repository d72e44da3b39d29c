#include "compiler/chart/to_ladder/to_ladder.hpp"

#include <algorithm>
#include <set>

#include "common/text.hpp"
#include "compiler/chart/to_ladder/action_rungs.hpp"
#include "compiler/compiler.hpp"
#include "project/project_file.hpp"

namespace stile {
namespace {

constexpr std::string_view ladder_types = R"(// The steps and actions of charts that have been converted to ladder.
Chart_Step : STRUCT
  X : BOOL;        // Active
  T : TIME;        // Counted only for steps whose time was in use
  Early : BOOL;
  Late : BOOL;
  Was : BOOL;
  Entered : BOOL;
  Left : BOOL;
END_STRUCT;

Chart_Action : STRUCT
  Q : BOOL;
  Stored : BOOL;
  Was : BOOL;
END_STRUCT;
)";

bool given(std::string_view text) { return !trim(text).empty(); }

/// Mirrors Evolution, phase by phase, and leaves out what this chart does not use.
class Conversion {
 public:
  Conversion(const Project& project, const ChartPlan& plan, bool compare_blocks)
      : plan_(plan),
        steps_(plan.chart.steps),
        rungs_(project, plan, compare_blocks),
        actions_(plan, rungs_),
        timed_(plan.steps_with({Qualifier::L, Qualifier::D, Qualifier::DS})),
        marks_entry_(plan.steps_with({Qualifier::P, Qualifier::P1, Qualifier::SL, Qualifier::Activation})),
        marks_exit_(plan.steps_with({Qualifier::P0, Qualifier::Deactivation})),
        commanded_(plan.networks.size()),
        forced_(commanded_) {
    std::string text = fold_case(project_xml(project));
    std::erase_if(text, is_space);
    for (std::uint32_t step = 0; step < steps_.size(); ++step) {
      timed_[step] = timed_[step] || given(steps_[step].least) || given(steps_[step].most) ||
                     text.find(fold_case(steps_[step].name) + ".T") != std::string::npos;
    }
  }

  Program convert() {
    advance_times();
    rungs_.heading("Before the chart evolves.");
    if (!plan_.sections.empty() && plan_.sections[0].name.empty()) rungs_.copy(plan_.sections[0], "");
    take_commands();
    start();
    plan_.is_grafcet ? grafcet_scan() : sfc_scan();
    raise_alarm();
    return std::move(rungs_.program);
  }

 private:
  /// An element on a member of a step, such as SET(Fill.X).
  std::string on(std::string_view element, std::uint32_t step, std::string_view member = "X") const {
    return fmt::format("{}({}.{})", element, rungs_.step(step), member);
  }

  template <typename Make>
  Pieces for_each_of(const Indices& steps, Make make) const {
    Pieces pieces;
    for (const std::uint32_t step : steps) pieces.push_back(make(step));
    return pieces;
  }

  template <typename Make>
  Pieces for_each_step(Make make) const {
    Pieces pieces;
    for (std::uint32_t step = 0; step < steps_.size(); ++step) pieces.push_back(make(step));
    return pieces;
  }

  std::string restart_clock(std::uint32_t step) const {
    return in_series({timed_[step] ? "MOV(T#0s, " + rungs_.step(step) + ".T)" : "",
                      given(steps_[step].least) ? on("RESET", step, "Early") : "",
                      given(steps_[step].most) ? on("RESET", step, "Late") : ""});
  }

  std::string on_entry(std::uint32_t step) const {
    return in_series({marks_entry_[step] ? on("SET", step, "Entered") : "", restart_clock(step)});
  }

  std::string on_exit(std::uint32_t step) const {
    const std::string early =
        given(steps_[step].least)
            ? fmt::format("LT({0}.T, {1}) SET({0}.Early)", rungs_.step(step), rungs_.time(steps_[step].least))
            : "";
    return in_series({marks_exit_[step] ? on("SET", step, "Left") : "", early});
  }

  /// Outside a transition. A GRAFCET deals with entries and exits later, all in one place.
  std::string turn(std::uint32_t step, bool active) const {
    if (steps_[step].macro) return "";
    const std::string more = plan_.is_grafcet ? "" : active ? on_entry(step) : on_exit(step);
    return in_series({more.empty() ? "" : on(active ? "NC" : "NO", step), on(active ? "SET" : "RESET", step), more});
  }

  std::string encloser_active(std::uint32_t network) const {
    return plan_.networks[network].encloser ? on("NO", *plan_.networks[network].encloser) : "";
  }

  void advance_times() {
    const Pieces timers = actions_.timers();
    if (timers.empty() && std::find(timed_.begin(), timed_.end(), true) == timed_.end()) return;
    const std::string clock = rungs_.declare("Clock", "TON"), before = rungs_.declare("Clock_Before", "TIME");
    const std::string elapsed = rungs_.declare("Elapsed", "TIME", "Since the last scan");
    rungs_.heading("Active steps get older.");
    rungs_.add(
        {fmt::format("[TON({0}, PT:=T#36500d) | SUB({0}.ET, {1}, {2}) | MOV({0}.ET, {1})]", clock, before, elapsed)});
    const auto ageing = [&](const std::string& tag) {
      return fmt::format("NO({0}.X) ADD({0}.T, {1}, {0}.T)", tag, elapsed);
    };
    for (std::uint32_t step = 0; step < steps_.size(); ++step) {
      const std::string late = given(steps_[step].most) ? fmt::format("GT({0}.T, {1}) SET({0}.Late)", rungs_.step(step),
                                                                      rungs_.time(steps_[step].most))
                                                        : "";
      if (timed_[step]) rungs_.add({ageing(rungs_.step(step)), late});
    }
    for (const std::string& timer : timers) rungs_.add({ageing(timer)});
  }

  std::string flag_for(const Term* condition, const std::string& name) {
    if (!condition) return "";
    std::string flag = rungs_.declare(name);
    rungs_.add({rungs_.contacts(*condition), "OUT(" + flag + ")"});
    return flag;
  }

  static std::string unless(const std::string& flag) { return flag.empty() ? "" : "NC(" + flag + ")"; }

  void take_commands() {
    rungs_.heading("Reset, freeze and preset.");
    resetting_ = flag_for(plan_.reset, "Resetting");
    frozen_ = flag_for(plan_.freeze, "Frozen");
    const Pieces presets =
        for_each_step([&](std::uint32_t step) { return flag_for(plan_.presets[step], rungs_.step(step) + "_Preset"); });
    if (plan_.reset) {
      rungs_.fan_out("NO(" + resetting_ + ")",
                     for_each_step([&](std::uint32_t step) { return turn(step, steps_[step].initial); }));
      rungs_.fan_out("NO(" + resetting_ + ")", actions_.forgetting());
    }
    for (std::uint32_t network = 0; network < plan_.networks.size(); ++network) {
      const Indices& steps = plan_.networks[network].steps;
      commanded_[network] = unless(resetting_);
      const std::string asked = in_parallel(for_each_of(
          steps, [&](std::uint32_t step) { return presets[step].empty() ? "" : "NO(" + presets[step] + ")"; }));
      if (asked.empty()) continue;
      const std::string preset = rungs_.declare("Presetting");
      rungs_.add({asked, unless(resetting_), encloser_active(network), "OUT(" + preset + ")"});
      rungs_.fan_out("NO(" + preset + ")", for_each_of(steps, [&](std::uint32_t step) {
                       if (presets[step].empty()) return turn(step, false);
                       return in_parallel({in_series({"NO(" + presets[step] + ")", turn(step, true)}),
                                           in_series({unless(presets[step]), turn(step, false)})});
                     }));
      commanded_[network] = in_series({commanded_[network], unless(preset)});
    }
  }

  void start() {
    const std::string started = rungs_.declare("Started");
    rungs_.heading("The first scan turns the initial steps on.");
    for (std::uint32_t network = 0; network < plan_.networks.size(); ++network) {
      rungs_.fan_out(in_series({unless(started), commanded_[network]}),
                     for_each_of(plan_.networks[network].steps,
                                 [&](std::uint32_t step) { return steps_[step].initial ? turn(step, true) : ""; }));
    }
    rungs_.add({"SET(" + started + ")"});
  }

  void hold_times_in_reset() {
    rungs_.heading("No time passes in a reset.");
    if (plan_.reset)
      rungs_.fan_out("NO(" + resetting_ + ")",
                     for_each_step([this](std::uint32_t step) { return restart_clock(step); }));
  }

  void clear_pulses() {
    rungs_.heading("Entries and exits count only once.");
    rungs_.fan_out("", for_each_step([this](std::uint32_t step) {
                     return in_series({marks_entry_[step] ? on("RESET", step, "Entered") : "",
                                       marks_exit_[step] ? on("RESET", step, "Left") : ""});
                   }));
  }

  /// Returns a contact for each transition.
  Pieces test_transitions(const std::string& on_clearing) {
    for (const RungSection* section : plan_.condition_sections) {
      rungs_.heading("The condition " + section->name + ".");
      rungs_.copy(*section, "", section->name + ".Q");
    }
    Pieces names(plan_.arcs.size());
    std::vector<Indices> tested(steps_.size());
    rungs_.heading("Every transition is tested before any step changes.");
    for (const std::uint32_t transition : plan_.by_priority) {
      const std::uint32_t network = *plan_.network_of_link(transition);
      const Indices& from = plan_.arcs[transition].from;
      Pieces pieces = from.empty() ? Pieces{encloser_active(network)}
                                   : for_each_of(from, [this](std::uint32_t step) { return on("NO", step); });
      std::set<std::uint32_t> rivals;
      for (const std::uint32_t step : plan_.is_grafcet ? Indices() : from) {
        rivals.insert(tested[step].begin(), tested[step].end());
        tested[step].push_back(transition);
      }
      for (const std::uint32_t rival : rivals) pieces.push_back(unless(names[rival]));
      names[transition] =
          rungs_.declare(plan_.link_names[transition], "BOOL", plan_.chart.transitions[transition].comment);
      pieces.insert(pieces.end(), {rungs_.contacts(*plan_.conditions[transition]), unless(frozen_), commanded_[network],
                                   unless(forced_[network]), "OUT(" + names[transition] + ")", on_clearing});
      rungs_.add(pieces);
    }
    for (std::string& name : names) name = fmt::format("NO({})", name);
    return names;
  }

  void move_tokens(const Pieces& clearing) {
    for (const bool arriving : {false, true}) {
      rungs_.heading(arriving ? "The steps after them turn on."
                              : "The steps before the transitions that clear turn off.");
      for (std::uint32_t transition = 0; transition < clearing.size(); ++transition) {
        rungs_.fan_out(
            clearing[transition],
            for_each_of(arriving ? plan_.arcs[transition].to : plan_.arcs[transition].from, [&](std::uint32_t step) {
              return in_series({on(arriving ? "SET" : "RESET", step), plan_.is_grafcet ? ""
                                                                      : arriving       ? on_entry(step)
                                                                                       : on_exit(step)});
            }));
      }
    }
  }

  void run_actions() {
    rungs_.heading("Actions. Each is the OR of its steps.");
    actions_.write(false);
  }

  void sfc_scan() {
    hold_times_in_reset();
    if (!plan_.chart.settings.actions_first) move_tokens(test_transitions(""));
    run_actions();
    clear_pulses();
    if (plan_.chart.settings.actions_first) move_tokens(test_transitions(""));
  }

  void grafcet_scan() {
    const std::string again = rungs_.declare("Unsettled", "BOOL", "Another round is needed"),
                      repeat = "SET(" + again + ")";
    const std::string top = rungs_.free_name("Round"), settling = rungs_.free_name("Settle");
    Pieces releases;
    for (std::uint32_t network = 0; network < plan_.networks.size(); ++network) {
      if (plan_.networks[network].forced)
        forced_[network] = rungs_.declare(plan_.networks[network].grafcet + "_Forced");
      if (plan_.networks[network].forced) releases.push_back("RESET(" + forced_[network] + ")");
    }
    rungs_.heading("What has changed so far takes effect before any transition is tested.");
    rungs_.add({repeat, in_series(releases), "JUMP(" + settling + ")"});
    rungs_.heading("One round. It repeats until nothing clears.");
    rungs_.add({"LABEL(" + top + ")", "RESET(" + again + ")", in_series(releases)});
    apply_forcing();
    const Pieces clearing = test_transitions(repeat);
    actions_.sense(repeat);
    move_tokens(clearing);
    rungs_.heading("Steps that have changed.");
    rungs_.add({"LABEL(" + settling + ")"});
    update_enclosures();
    update_macros();
    note_changes(repeat);
    rungs_.heading("Stored actions.");
    actions_.write(true);
    clear_pulses();
    rungs_.heading("Once more, unless the chart is stable.");
    rungs_.add({"NO(" + again + ")", "JUMP(" + top + ")"});
    hold_times_in_reset();
    run_actions();
  }

  void apply_forcing() {
    rungs_.heading("Forcing orders.");
    for (const ChartPlan::Order& order : plan_.orders) {
      for (const std::uint32_t network : order.networks) {
        Pieces legs{"SET(" + forced_[network] + ")"};
        for (const std::uint32_t step :
             order.kind == ForcingOrder::Kind::Freeze ? Indices() : plan_.networks[network].steps) {
          const bool wanted = std::find(order.situation.begin(), order.situation.end(), step) != order.situation.end();
          legs.push_back(wanted ? in_series({on("NC", step), on("SET", step), restart_clock(step)})
                                : turn(step, false));
        }
        rungs_.fan_out(
            in_series({on("NO", order.step), unless(frozen_), commanded_[network], encloser_active(network)}), legs);
      }
    }
    if (!plan_.orders.empty()) update_macros();
  }

  void update_enclosures() {
    for (std::uint32_t index = 0; index < plan_.networks.size(); ++index) {
      const ChartPlan::Network& network = plan_.networks[index];
      if (!network.encloser) continue;
      rungs_.heading("The steps inside " + steps_[*network.encloser].name +
                     " end with it, and the starred ones start with it.");
      rungs_.fan_out(on("NC", *network.encloser),
                     for_each_of(network.steps, [this](std::uint32_t step) { return turn(step, false); }));
      const std::string starting = in_series(for_each_of(
          network.steps, [this](std::uint32_t step) { return steps_[step].starred ? on("SET", step) : ""; }));
      if (starting.empty()) continue;
      rungs_.add({encloser_active(index), on("NC", *network.encloser, "Was"), commanded_[index], unless(forced_[index]),
                  in_series(for_each_of(
                      network.steps, [this](std::uint32_t step) { return steps_[step].macro ? "" : on("NC", step); })),
                  starting});
    }
  }

  void update_macros() {
    for (const std::uint32_t macro : plan_.macros) {
      rungs_.heading("The macro-step " + steps_[macro].name + " is active while any step inside it is.");
      rungs_.add({in_parallel(for_each_of(plan_.inside(macro), [this](std::uint32_t step) { return on("NO", step); })),
                  on("OUT", macro)});
    }
  }

  void note_changes(const std::string& repeat) {
    rungs_.heading("Entries and exits.");
    for (std::uint32_t step = 0; step < steps_.size(); ++step) {
      const std::string again = plan_.networks[plan_.network_of[step]].forced ? repeat : "";
      const std::string entering = in_series({again, on_entry(step)}), leaving = in_series({again, on_exit(step)});
      if (entering.empty() && leaving.empty() && !steps_[step].enclosing) continue;
      rungs_.add({in_parallel({entering.empty() ? "" : in_series({on("NO", step), on("NC", step, "Was"), entering}),
                               leaving.empty() ? "" : in_series({on("NC", step), on("NO", step, "Was"), leaving}),
                               in_series({on("NO", step), on("OUT", step, "Was")})})});
    }
  }

  void raise_alarm() {
    if (!given(plan_.chart.settings.alarm)) return;
    Pieces marks;
    for (std::uint32_t step = 0; step < steps_.size(); ++step) {
      if (given(steps_[step].least)) marks.push_back(on("NO", step, "Early"));
      if (given(steps_[step].most)) marks.push_back(on("NO", step, "Late"));
    }
    rungs_.heading("A step was too quick or too slow.");
    rungs_.add(
        {marks.empty() ? "NO(FALSE)" : in_parallel(marks), "OUT(" + rungs_.code(plan_.chart.settings.alarm) + ")"});
  }

  const ChartPlan& plan_;
  const std::vector<Step>& steps_;
  RungWriter rungs_;
  ActionRungs actions_;
  std::vector<bool> timed_;
  std::vector<bool> marks_entry_;
  std::vector<bool> marks_exit_;
  /// Tags; each is empty if the chart has no need of it.
  std::string resetting_;
  std::string frozen_;
  /// By network: contacts that open during a reset or a preset, and the tag that is on while it is forced.
  Pieces commanded_;
  Pieces forced_;
};

std::string first_error(const Build& build) {
  const auto error = std::find_if(build.problems.begin(), build.problems.end(),
                                  [](const Problem& problem) { return problem.is_error(); });
  return describe(error->place, build.project) + ": " + error->message;
}

}  // namespace

Edit convert_to_ladder(const Project& project, std::size_t program) {
  const Program& chart = project.programs.at(program);
  if (!chart.is_chart() || chart.lock)
    fail("{} is not {}", excerpt(chart.name), chart.lock ? "open: unlock it first" : "a chart");
  if (const Build before = compile(project); !before.succeeded())
    fail("only a project that builds can be converted, and this one has an error in {}", first_error(before));
  const ChartPlan plan(project, static_cast<std::uint32_t>(program));
  const bool has_types = std::any_of(project.programs.begin(), project.programs.end(),
                                     [](const Program& each) { return each.text == ladder_types; });
  // A compare block is easier to read than an expression, but is stricter about some types.
  for (bool compare_blocks = true;; compare_blocks = false) {
    Edit edit{"Convert to ladder", {ProgramSplice{program, 1, {Conversion(project, plan, compare_blocks).convert()}}}};
    const Program types{.name = unused_name(project, "Chart_Types"),
                        .language = std::string(st_language),
                        .text = std::string(ladder_types),
                        .kind = Program::Kind::Types};
    if (!has_types) edit.changes.emplace_back(ProgramSplice{project.programs.size(), 0, {types}});
    Project converted = project;
    apply(converted, edit);
    const Build after = compile(std::move(converted));
    if (after.succeeded()) return edit;
    if (!compare_blocks)
      fail("{} cannot be converted, because the result would have an error in {}", excerpt(chart.name),
           first_error(after));
  }
}

}  // namespace stile
