#include "editors/chart/chart_tool.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "compiler/chart/chart_tags.hpp"
#include "compiler/chart/to_ladder/contacts.hpp"
#include "editors/chart/action_text.hpp"
#include "project/project_file.hpp"
#include "project/references.hpp"

namespace stile {
namespace {

constexpr std::string_view piece_start = "<?xml";

/// Whether any name in the piece's ST is this one.
bool mentions(const Chart& piece, const std::string& name) {
  bool found = false;
  for_each_code(piece, [&](const std::string& code) {
    map_tag_names(code, [&](std::string_view word) {
      found = found || same_name(word, name);
      return std::string();
    });
  });
  return found;
}

std::vector<Rung> rungs_named_by(const Chart& piece, const Program& source,
                                 const std::function<bool(const std::string&)>& wanted) {
  std::vector<Rung> rungs;
  for (const RungSection& section : rung_sections(source)) {
    if (!section.name.empty() && wanted(section.name) && mentions(piece, section.name))
      rungs.insert(rungs.end(), source.rungs.begin() + section.first, source.rungs.begin() + section.end);
  }
  return rungs;
}

}  // namespace

ChartTool::ChartTool(Document& document, std::size_t program)
    : document_(document),
      program_(program),
      connection_(document.changed.connect([this](const Edit& inverse) { follow(inverse); })) {
  for (std::uint32_t step = 0; step < chart().steps.size() && selection_.empty(); ++step) {
    if (!graph().level[step]) selection_ = {ChartItem::step(step)};
  }
}

const ChartGraph& ChartTool::graph() const {
  if (!graph_ || graph_revision_ != document_.revision()) graph_.emplace(chart());
  graph_revision_ = document_.revision();
  return *graph_;
}

// Undo and redo show what they changed.
void ChartTool::follow(const Edit& inverse) {
  ChartItems touched = selection_;
  for (auto change = inverse.changes.rbegin(); change != inverse.changes.rend() && alive_; ++change) {
    if (const auto* splice = std::get_if<ProgramSplice>(&*change)) {
      const std::optional<std::size_t> index = index_after(program_, *splice, document_.project().programs);
      alive_ = index.has_value();
      program_ = index.value_or(0);
    }
    const auto* own = std::get_if<ChartChange>(&*change);
    if (!own || own->program != program_ || inverse.label.find("tag") != std::string::npos) continue;
    const bool of_steps = own->steps.count > 0 || !own->steps.items.empty(),
               same_step = selection_.size() == 1 && selection_[0].action && own->steps.at == selection_[0].index;
    if (of_steps && !same_step)
      touched = {ChartItem::step(own->steps.at - (own->steps.count == 0 && own->steps.at > 0 ? 1 : 0))};
    if (!of_steps && (own->transitions.count > 0 || !own->transitions.items.empty()))
      touched = {ChartItem::transition(own->transitions.at -
                                       (own->transitions.count == 0 && own->transitions.at > 0 ? 1 : 0))};
  }
  alive_ = alive_ && program().is_chart();
  if (!alive_ || committing_) return;
  for (ChartItem& item : touched) {
    if (!item.is_in(chart())) item.action.reset();
  }
  std::erase_if(touched, [this](const ChartItem& item) { return !item.is_in(chart()); });
  select(std::move(touched));
}

std::optional<std::uint32_t> ChartTool::current_step() const {
  return selection_.empty() || selection_.back().is_transition() ? std::nullopt
                                                                 : std::optional(selection_.back().index);
}

void ChartTool::select(ChartItems items) {
  selection_ = std::move(items);
  const auto level_of = [this](const ChartItem& item) {
    return item.is_transition() ? graph().level_of_link(item.index) : graph().level[item.index];
  };
  level_ = !selection_.empty()   ? level_of(selection_.back())
           : level_name_.empty() ? std::nullopt
                                 : graph().find_step(level_name_);
  if (level_ && !chart().steps[*level_].has_inside()) level_.reset();
  level_name_ = level_ ? chart().steps[*level_].name : "";
  std::erase_if(selection_, [&](const ChartItem& item) { return level_of(item) != level_; });
  selection_changed.emit();
}

void ChartTool::toggle(const ChartItem& item) {
  ChartItems items = structure();
  const ChartItem whole{item.kind, item.index};
  if (std::erase(items, whole) == 0) items.push_back(whole);
  select(std::move(items));
}

void ChartTool::extend_to(const ChartItem& item) {
  ChartItems items = structure();
  const auto known = std::find(items.begin(), items.end(), item);
  if (known != items.end()) items.erase(known, items.end());
  if (!item.action) items.push_back(item);
  select(std::move(items));
}

void ChartTool::select_all() {
  ChartItems items;
  for (std::uint32_t link = 0; link < chart().transitions.size(); ++link) {
    if (graph().level_of_link(link) == level_) items.push_back(ChartItem::transition(link));
  }
  for (std::size_t step = chart().steps.size(); step-- > 0;) {
    if (graph().level[step] == level_) items.push_back(ChartItem::step(step));
  }
  select(std::move(items));
}

void ChartTool::open(std::uint32_t step) {
  level_name_ = chart().steps[step].name;
  const auto first = std::find(graph().level.begin(), graph().level.end(), step);
  select(first == graph().level.end() ? ChartItems() : ChartItems{ChartItem::step(first - graph().level.begin())});
}

void ChartTool::go_out() {
  if (level_) select({ChartItem::step(*level_)});
}

ChartDraft ChartTool::draft() const { return {names(), graph(), level_name_}; }

ChartItem ChartTool::require_cursor() const {
  if (selection_.empty()) fail("Select a step or a transition first.");
  return selection_.back();
}

ChartItems ChartTool::structure() const {
  ChartItems items = selection_;
  for (ChartItem& item : items) item.action.reset();
  return items;
}

ChartItems ChartTool::commit(std::string label, Chart changed, ChartItems selected, std::vector<Change> more) {
  if (changed != chart()) more.emplace_back(chart_change(program_, chart(), std::move(changed)));
  committing_ = true;
  document_.commit({std::move(label), std::move(more)});
  committing_ = false;
  select(selected);
  return selected;
}

std::vector<Change> ChartTool::declaring(const std::optional<Tag>& tag) const {
  if (!tag) return {};
  return {append_tags(document_.project(), {*tag},
                      program().is_callable() && tag->address.empty() ? TagOwner(program_) : std::nullopt)};
}

void ChartTool::change(std::string label, const std::function<void(Chart&)>& how, const std::optional<Tag>& declared) {
  Chart changed = chart();
  how(changed);
  commit(std::move(label), std::move(changed), selection_, declaring(declared));
}

ChartItems ChartTool::insert_step(bool after) {
  if (selection_.empty()) return add_network();
  ChartDraft next = draft();
  ChartItems added = next.insert(structure().back(), after);
  return commit("Add step", std::move(next.chart), std::move(added));
}

ChartItems ChartTool::add_selection() {
  require_cursor();
  ChartDraft next = draft();
  ChartItems added = next.add_selection(structure());
  return commit("Add selection branch", std::move(next.chart), std::move(added));
}

ChartItems ChartTool::add_parallel() {
  require_cursor();
  ChartDraft next = draft();
  ChartItems added = next.add_parallel(structure());
  return commit("Add parallel branch", std::move(next.chart), std::move(added));
}

ChartItems ChartTool::add_network() {
  ChartDraft next = draft();
  ChartItems added = next.add_network();
  return commit("Add network", std::move(next.chart), std::move(added));
}

ChartItems ChartTool::lead_to(std::vector<std::string> steps) {
  const ChartItem at = require_cursor();
  for (std::string& name : steps) {
    const std::optional<std::uint32_t> step = graph().find_step(name);
    if (!step || graph().level[*step] != level_) fail("There is no step '{}' on this level.", excerpt(name));
    name = chart().steps[*step].name;
  }
  if (!at.is_transition()) return link({chart().steps[at.index].name}, std::move(steps));
  change("Move link", [&](Chart& changed) { changed.transitions[at.index].to = steps; });
  return {};
}

ChartItems ChartTool::link(std::vector<std::string> from, std::vector<std::string> to) {
  ChartDraft next = draft();
  ChartItems added = next.link(std::move(from), std::move(to));
  return commit("Add transition", std::move(next.chart), std::move(added));
}

void ChartTool::expand(bool as_macro) {
  if (!current_step()) fail("Select a step first.");
  ChartDraft next = draft();
  next.expand(*current_step(), as_macro);
  commit(as_macro ? "Make macro-step" : "Make enclosing step", std::move(next.chart),
         {ChartItem::step(*current_step())});
}

void ChartTool::erase() {
  const ChartItem at = require_cursor();
  if (at.action) return set_action("");
  ChartDraft next = draft();
  next.erase(selection_);
  // The cursor goes to the nearest step above that is left.
  const ChartGraph after(next.chart);
  std::optional<std::uint32_t> kept;
  ChartItem item = at;
  for (std::size_t hops = 0; !kept && hops <= 2 * selection_.size(); ++hops) {
    const Indices& before = item.is_transition() ? graph().links[item.index].from : graph().entering[item.index];
    if (before.empty()) break;
    item = item.is_transition() ? ChartItem::step(before[0]) : ChartItem::transition(before[0]);
    if (item.is_step()) kept = after.find_step(chart().steps[item.index].name);
  }
  commit("Delete", std::move(next.chart), kept ? ChartItems{ChartItem::step(*kept)} : ChartItems());
}

void ChartTool::move(bool right) {
  const ChartItem at = require_cursor();
  const auto neighbour = [right](std::size_t position, std::size_t count) {
    if (right ? position + 1 >= count : position == 0) fail("It cannot go any further that way.");
    return static_cast<std::uint32_t>(right ? position + 1 : position - 1);
  };
  Chart changed = chart();
  if (at.action) {
    std::vector<StepAction>& actions = changed.steps[at.index].actions;
    const std::uint32_t other = neighbour(*at.action, actions.size());
    std::swap(actions[*at.action], actions[other]);
    commit("Move action", std::move(changed), {{at.kind, at.index, other}});
  } else if (at.is_transition()) {
    const Indices& from = graph().links[at.index].from;
    const Indices rivals = from.empty() ? Indices{at.index} : graph().leaving[from[0]];
    const std::uint32_t other =
        rivals[neighbour(std::find(rivals.begin(), rivals.end(), at.index) - rivals.begin(), rivals.size())];
    std::swap(changed.transitions[at.index], changed.transitions[other]);
    commit("Move branch", std::move(changed), {ChartItem::transition(other)});
  } else {
    const Indices& forks = graph().entering[at.index];
    std::vector<std::string> alone{""};
    std::vector<std::string>& heads = forks.empty() ? alone : changed.transitions[forks[0]].to;
    const auto own = std::find_if(heads.begin(), heads.end() - 1,
                                  [&](const std::string& name) { return graph().find_step(name) == at.index; });
    std::swap(*own, heads[neighbour(own - heads.begin(), heads.size())]);
    commit("Move branch", std::move(changed), {at});
  }
}

void ChartTool::set_action(std::string_view text, const std::optional<Tag>& declared) {
  if (!current_step()) fail("Select a step first.");
  ChartItem at = selection_.back();
  Chart changed = chart();
  std::vector<StepAction>& actions = changed.steps[at.index].actions;
  const bool is_new = !at.action;
  if (is_new) at.action = static_cast<std::uint32_t>(actions.size());
  if (is_new) actions.emplace_back();
  actions[*at.action] = with_text(actions[*at.action], text, is_grafcet());
  if (trim(text).empty()) actions.erase(actions.begin() + *std::exchange(at.action, std::nullopt));
  commit(is_new      ? "Add action"
         : at.action ? "Change action"
                     : "Delete action",
         std::move(changed), {at}, declaring(declared));
}

std::string ChartTool::text_of(const ChartItem& item) const {
  if (item.is_transition()) return chart().transitions[item.index].condition;
  const Step& step = chart().steps[item.index];
  return item.action ? action_text(step.actions[*item.action]) : step.name;
}

void ChartTool::set_text(std::string_view text, const std::optional<Tag>& declared) {
  const ChartItem at = require_cursor();
  const std::string typed(trim(text));
  if (at.action) return set_action(typed, declared);
  if (at.is_transition())
    return change(
        "Change condition", [&](Chart& changed) { changed.transitions[at.index].condition = typed; }, declared);
  if (typed == text_of(at)) return;
  if (const std::string fault = fault_in_name(typed); !fault.empty()) fail("Not renamed: {}.", fault);
  if (const OwnTag* other = names().find_own(typed); other && ChartItem::at(other->place) != at)
    fail("Not renamed: this chart already has something named '{}'.", typed);
  commit("Rename step", chart(), {at}, change_step_name(document_.project(), program_, at.index, typed).changes);
}

std::optional<std::uint32_t> ChartTool::ladder_rung() const {
  if (selection_.empty() || selection_.back().is_step()) return std::nullopt;
  const ChartItem at = selection_.back();
  const OwnTag* named =
      names().find_own(trim(at.action ? chart().steps[at.index].actions[*at.action].target : text_of(at)));
  return named ? named->place.rung : std::nullopt;
}

std::uint32_t ChartTool::add_ladder() {
  ChartItem at = require_cursor();
  const auto rung = static_cast<std::uint32_t>(program().rungs.size());
  std::string name;
  for (int number = 1; name.empty() || names().find_tag(name); ++number)
    name = fmt::format("{}{}", at.is_transition() ? "Condition" : "Action", number);
  Chart changed = chart();
  std::string logic;
  if (at.is_transition()) {
    logic = as_contacts(std::exchange(changed.transitions[at.index].condition, name));
  } else {
    at.action = static_cast<std::uint32_t>(changed.steps[at.index].actions.size());
    changed.steps[at.index].actions.push_back({.qualifier = is_grafcet() ? "" : "N", .target = name});
  }
  commit("Add ladder", std::move(changed), {at},
         {RungSplice{program_, {rung, 0, {Rung{Logic(fmt::format("LABEL({}) {}", name, logic))}}}}});
  return rung;
}

std::string ChartTool::copy() const {
  const ChartItem at = require_cursor();
  if (at.action) return text_of(at);
  Program piece{.name = program().name, .language = program().language, .chart = draft().extract(selection_)};
  piece.rungs = rungs_named_by(piece.chart, program(), [](const std::string&) { return true; });
  return project_xml({.programs = {piece}});
}

void ChartTool::paste(std::string_view text) {
  if (!text.starts_with(piece_start)) {
    if (!current_step()) return set_text(text);
    select({ChartItem::step(*current_step())});
    return set_action(text);
  }
  Project pasted = parse_project(text, "the clipboard");
  if (pasted.programs.size() != 1 || !pasted.programs[0].is_chart()) fail("The clipboard holds no part of a chart.");
  const Program& piece = pasted.programs[0];
  std::vector<Rung> rungs =
      rungs_named_by(piece.chart, piece, [this](const std::string& name) { return !names().find_own(name); });
  ChartDraft next = draft();
  ChartItems added = next.paste(piece.chart, selection_.empty() ? std::nullopt : std::optional(structure().back()));
  std::vector<Change> more;
  if (!rungs.empty()) more.emplace_back(RungSplice{program_, {program().rungs.size(), 0, std::move(rungs)}});
  commit("Paste", std::move(next.chart), std::move(added), std::move(more));
}

}  // namespace stile
