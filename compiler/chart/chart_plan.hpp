#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "compiler/chart/chart_tags.hpp"
#include "compiler/chart/condition.hpp"
#include "compiler/problem.hpp"
#include "project/chart_graph.hpp"

namespace stile {

inline constexpr std::size_t max_chart_steps = 2000;
inline constexpr std::size_t max_chart_transitions = 4000;
inline constexpr std::size_t max_chart_depth = 16;

/// How an action is tied to its step: by an SFC qualifier, or as a GRAFCET stored action.
enum class Qualifier : std::uint8_t { N, S, R, L, D, P, P1, P0, SD, DS, SL, Activation, Deactivation, Event };

/// Those of SFC, in the order above.
inline constexpr std::array<std::string_view, 11> qualifier_names{"N",  "S",  "R",  "L",  "D", "P",
                                                                  "P1", "P0", "SD", "DS", "SL"};

std::optional<Qualifier> qualifier_named(std::string_view name);

constexpr bool is_timed(Qualifier qualifier) {
  return qualifier == Qualifier::L || qualifier == Qualifier::D ||
         (qualifier >= Qualifier::SD && qualifier <= Qualifier::SL);
}

/// A chart worked out as far as that takes no types. The compiler, its checks and the conversion to ladder all
/// read it. It points into the project.
struct ChartPlan {
  ChartPlan(const Project& project, std::uint32_t program_index);
  ChartPlan(const ChartPlan&) = delete;
  ChartPlan& operator=(const ChartPlan&) = delete;

  /// Steps that transitions join, with the insides of their macro-steps.
  struct Network {
    Indices steps;
    ChartLevel encloser;
    /// Its name for forcing orders.
    std::string grafcet;
    bool has_source = false;
    bool forced = false;
  };

  struct Use {
    std::uint32_t step = 0;
    /// Among the step's actions.
    std::uint32_t index = 0;
    Qualifier qualifier = Qualifier::N;
    /// Its condition or its event, if it has one.
    const Term* condition = nullptr;
    /// SD and SL: the tag that times it after the step is left.
    std::string timer;
  };

  /// A BOOL or a body, with every step that names it.
  struct Action {
    std::string_view target;
    std::string_view code;
    const RungSection* section = nullptr;
    /// The tag that holds its state; empty if it needs none.
    std::string tag;
    /// Where its code or target is written.
    Place place;
    std::vector<Use> uses;

    bool is_bit() const { return !target.empty(); }
    bool is_stored() const { return uses[0].qualifier >= Qualifier::Activation; }
    bool has(Qualifier qualifier) const;
    /// Whether something sets it until an R.
    bool latches() const { return has(Qualifier::S) || has(Qualifier::DS) || has(Qualifier::SD); }
  };

  struct Order {
    std::uint32_t step = 0;
    std::uint32_t index = 0;
    ForcingOrder::Kind kind = ForcingOrder::Kind::Steps;
    Indices networks;
    /// The steps that it turns on.
    Indices situation;
  };

  /// An edge or a time condition.
  struct Sensor {
    const Term* term = nullptr;
    Place place;
    /// It belongs to a reset, freeze or preset, which are tested once, before the chart evolves.
    bool early = false;
    /// The tags of its timers, for each delay that it has.
    std::string on_timer;
    std::string off_timer;
  };

  const Program& program;
  const Chart& chart;
  std::uint32_t index;
  bool is_grafcet;
  ChartGraph graph;
  std::vector<std::string> link_names;
  /// By transition, with macro-steps replaced by their entry and exit steps.
  std::vector<Link> arcs;
  /// The transitions in the order they are tested.
  Indices by_priority;
  /// An enclosure comes after the network of its enclosing step.
  std::vector<Network> networks;
  Indices network_of;
  /// Inner ones first.
  Indices macros;
  std::vector<RungSection> sections;
  /// Those whose power is a condition.
  std::vector<const RungSection*> condition_sections;
  /// In the order they run: bits, then bodies that run as steps are left, then the other bodies.
  std::vector<Action> actions;
  /// From the top of the hierarchy down.
  std::vector<Order> orders;
  std::vector<Sensor> sensors;
  /// Each is null if it is missing or does not parse.
  std::vector<const Term*> conditions;
  std::vector<const Term*> presets;
  const Term* reset = nullptr;
  const Term* freeze = nullptr;
  /// What the chart must remember besides the tags that users can name.
  std::vector<Tag> hidden_tags;
  std::vector<Problem> problems;
  std::deque<Term> terms;

  Place at_step(std::uint32_t step) const { return {.program = index, .step = step}; }
  Place at_action(std::uint32_t step, std::uint32_t action) const {
    return {.program = index, .step = step, .action = action};
  }
  Place at_transition(std::uint32_t transition) const { return {.program = index, .transition = transition}; }
  const StepAction& written(const Use& use) const { return chart.steps[use.step].actions[use.index]; }
  /// The steps directly inside a macro-step or an enclosing step.
  Indices inside(std::uint32_t outer) const;
  /// The network that a transition belongs to; nothing if it has no steps.
  std::optional<std::uint32_t> network_of_link(std::uint32_t transition) const;
  std::size_t edge_count() const;
  /// For each step, whether it has an action with one of these qualifiers.
  std::vector<bool> steps_with(std::initializer_list<Qualifier> qualifiers) const;

  template <typename... Arguments>
  void report(Code code, const Place& place, fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    problems.push_back({code, fmt::format(format, std::forward<Arguments>(arguments)...), place});
  }

 private:
  // In plan_structure.cpp.
  bool within_limits();
  void check_step(std::uint32_t at);
  void resolve_arcs();
  void find_networks();
  void check_network(const Network& network);
  void sort_by_priority();
  void read_order(std::uint32_t step, std::uint32_t action);
  void sort_orders();

  // In plan_actions.cpp.
  const Term* read_condition(std::string_view text, const Place& place, const std::string& owner, bool early = false);
  std::string hidden_tag(const std::string& meaning, std::string_view type);
  void read_conditions();
  std::optional<Use> read_use(std::uint32_t step, std::uint32_t action);
  void read_actions(const Project& project);
  void finish_action(Action& action);
  void place_sections();

  std::unordered_map<std::string, int> hidden_copies_;
};

/// The hidden tag in which a chart keeps the time of its last scan.
inline constexpr std::string_view chart_clock_tag = "(clock)";

}  // namespace stile
