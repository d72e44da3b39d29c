#include "editors/chart/chart_routing.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

// A sweep from the top keeps the open links in order from left to right. A symbol is placed once all the links that
// lead to it lie side by side. A loop is a link from above its step down to a meeting with the transitions that go
// back.

namespace stile {
namespace {

constexpr std::uint32_t none = UINT32_MAX;

struct Edge {
  enum class Way : std::uint8_t { Down, Loop, Jump };

  std::uint32_t from = 0;
  /// `none` for a step that is not on this level.
  std::uint32_t to = none;
  Way way = Way::Down;
  std::string label;
};

/// Steps, then transitions, and then for each step the meeting at the bottom of its loop.
struct Net {
  Net(const Chart& drawn, const ChartGraph& graph, ChartLevel level)
      : chart(drawn), out(meetings), in(meetings), strangers(meetings) {
    for (std::uint32_t link = 0; link < chart.transitions.size(); ++link) {
      if (graph.level_of_link(link) != level) continue;
      const auto here = [&](const std::string& name) {
        const std::optional<std::uint32_t> step = graph.find_step(name);
        return step && graph.level[*step] == level ? *step : none;
      };
      const Transition& transition = chart.transitions[link];
      for (const std::string& name : transition.from)
        here(name) == none ? strangers[steps + link].push_back(name) : add({here(name), steps + link});
      for (const std::string& name : transition.to)
        add({steps + link, here(name), transition.jump || here(name) == none ? Edge::Way::Jump : Edge::Way::Down,
             name});
      members.push_back(steps + link);
    }
    for (std::uint32_t step = 0; step < steps; ++step) {
      if (graph.level[step] == level) members.push_back(step);
    }
    find_loops();
  }

  void add(Edge edge) {
    if (edge.to != none && !in[edge.to].empty() && is_step(edge.to) && edges[in[edge.to].back()].from == edge.from)
      return;
    if (edge.to != none && !out[edge.from].empty() && edges[out[edge.from].back()].to == edge.to) return;
    out[edge.from].push_back(static_cast<std::uint32_t>(edges.size()));
    if (edge.to != none) in[edge.to].push_back(out[edge.from].back());
    edges.push_back(std::move(edge));
  }

  bool is_step(std::uint32_t node) const { return node < steps; }
  ChartItem item(std::uint32_t node) const {
    return is_step(node) ? ChartItem::step(node) : ChartItem::transition(node - steps);
  }

  /// Depth first from where the chart starts, so that what leads back is what a reader would call a loop.
  void find_loops() {
    const auto rank = [this](std::uint32_t node) {
      if (!is_step(node)) return in[node].empty() ? 1 : 5;
      const Step& step = chart.steps[node];
      const auto jumps = [this](std::uint32_t edge) { return edges[edge].way == Edge::Way::Jump; };
      return step.initial || step.entry || step.starred             ? 0
             : std::all_of(in[node].begin(), in[node].end(), jumps) ? 2
                                                                    : 3;
    };
    std::stable_sort(members.begin(), members.end(),
                     [&](std::uint32_t a, std::uint32_t b) { return rank(a) < rank(b); });
    enum class Mark : std::uint8_t { New, Open, Done };
    std::vector<Mark> marks(meetings);
    for (const std::uint32_t root : members) {
      std::vector<std::pair<std::uint32_t, std::size_t>> path;
      if (marks[root] == Mark::New) path.emplace_back(root, 0);
      while (!path.empty()) {
        auto& [node, next] = path.back();
        marks[node] = next < out[node].size() ? Mark::Open : Mark::Done;
        if (marks[node] == Mark::Done) {
          path.pop_back();
          continue;
        }
        Edge& edge = edges[out[node][next++]];
        if (edge.way == Edge::Way::Jump) continue;
        if (marks[edge.to] == Mark::Open) edge.way = is_step(edge.to) ? Edge::Way::Loop : Edge::Way::Jump;
        if (marks[edge.to] == Mark::New) path.emplace_back(edge.to, 0);
      }
    }
  }

  std::vector<Indices> drawings() const {
    Indices leader(meetings);
    std::iota(leader.begin(), leader.end(), 0);
    const auto find = [&](std::uint32_t node) {
      while (leader[node] != node) node = leader[node] = leader[leader[node]];
      return node;
    };
    for (const Edge& edge : edges) {
      if (edge.way != Edge::Way::Jump) leader[find(edge.from)] = find(edge.to);
    }
    std::vector<Indices> groups;
    Indices group_of(meetings, none);
    for (const std::uint32_t node : members) {
      std::uint32_t& group = group_of[find(node)];
      if (group == none) group = static_cast<std::uint32_t>(groups.size());
      groups.resize(std::max<std::size_t>(groups.size(), group + 1));
      groups[group].push_back(node);
    }
    return groups;
  }

  const Chart& chart;
  std::uint32_t steps = static_cast<std::uint32_t>(chart.steps.size());
  std::uint32_t meetings = steps + static_cast<std::uint32_t>(chart.transitions.size());
  Indices members;
  std::vector<Edge> edges;
  std::vector<Indices> out;
  std::vector<Indices> in;
  /// For a transition, the names before it that are not on this level.
  std::vector<std::vector<std::string>> strangers;
  /// By step: its loop goes up on the right.
  std::vector<bool> on_right = std::vector<bool>(steps);
  /// By node: how many open links it is waiting for.
  Indices needed = Indices(meetings + steps);
};

class Sweep {
 public:
  Sweep(Net& net, const Indices& nodes) : net_(net) {
    for (const std::uint32_t node : nodes) {
      const auto count = [&](Edge::Way way) {
        return static_cast<std::uint32_t>(std::count_if(
            net.in[node].begin(), net.in[node].end(), [&](std::uint32_t edge) { return net.edges[edge].way == way; }));
      };
      net.needed[node] = std::max(count(Edge::Way::Down), 1U);
      if (net.is_step(node)) net.needed[net.meetings + node] = count(Edge::Way::Loop) + 1;
      if (count(Edge::Way::Down) == 0) open_.push_back({node, none, none, 0});
    }
  }

  /// Nothing if it had to change how a link is drawn, and so must be run again.
  std::optional<Routing> run() {
    for (int idle = 0; !open_.empty();) {
      idle = add_row() ? 0 : idle + 1;
      if (idle < 2) continue;
      make_way();
      routing_.rows.resize(routing_.rows.size() - std::exchange(idle, 0));
    }
    return changed_ ? std::nullopt : std::optional(std::move(routing_));
  }

 private:
  struct Wire {
    std::uint32_t target;
    /// `none` above a first symbol, and on a loop's way back.
    std::uint32_t edge;
    std::uint32_t track;
    std::size_t since;
  };
  using Wires = std::vector<Wire>;
  using Kind = Routing::Cell::Kind;

  bool is_meeting(std::uint32_t node) const { return node >= net_.meetings; }

  bool add_row() {
    const bool of_steps = routing_.rows.size() % 2 == 1;
    Routing::Row& row = routing_.rows.emplace_back();
    const Wires above = std::exchange(open_, {});
    open_.reserve(above.size());
    row.cells.reserve(above.size());
    row.slots.reserve(above.size());
    bool placed = false;
    for (auto first = above.begin(), last = first; first != above.end(); first = last) {
      last = std::find_if(first, above.end(), [&](const Wire& wire) { return wire.target != first->target; });
      const bool belongs = of_steps == (net_.is_step(first->target) || is_meeting(first->target));
      if (belongs && last - first == net_.needed[first->target]) {
        place(row, {first, last});
        placed = true;
        continue;
      }
      for (auto wire = first; wire != last; ++wire) pass(row, *wire, {.track = wire->track});
    }
    return placed;
  }

  void pass(Routing::Row& row, const Wire& wire, const Routing::Cell& cell) {
    open_.push_back(wire);
    if (wire.track == none) return;
    row.cells.push_back(cell);
    row.slots.push_back({wire.track});
  }

  void place(Routing::Row& row, const Wires& wires) {
    const std::uint32_t node = wires[0].target;
    Routing::Cell cell{is_meeting(node) ? Kind::LoopBottom : Kind::Symbol,
                       wires[0].track == none ? routing_.tracks++ : wires[0].track};
    for (const Wire& wire : wires) {
      if (wire.track != none) cell.merged.push_back(wire.track);
      if (wire.edge == none) cell.partner = wire.track;
    }
    if (is_meeting(node) || net_.is_step(node)) shorten(wires, is_meeting(node) ? 5 : 11);
    if (is_meeting(node)) return row.cells.push_back(std::move(cell));

    cell.item = net_.item(node);
    cell.arrivals = net_.strangers[node];
    for (const std::uint32_t edge : net_.in[node]) {
      if (net_.edges[edge].way == Edge::Way::Jump) cell.arrivals.push_back(origin_of(net_.edges[edge].from));
    }
    const std::uint32_t track = cell.track;
    const auto loop_on = [&](bool right) {
      if (!net_.is_step(node) || net_.needed[net_.meetings + node] < 2 || net_.on_right[node] != right) return;
      const std::uint32_t lane = routing_.tracks++;
      pass(row, {net_.meetings + node, none, lane, routing_.rows.size()},
           {.kind = Kind::LoopTop, .track = lane, .partner = track});
    };
    loop_on(false);
    for (const std::uint32_t index : net_.out[node]) {
      const Edge& edge = net_.edges[index];
      cell.forked.push_back(cell.forked.empty() ? track : routing_.tracks++);
      Routing::Slot& slot = row.slots.emplace_back(Routing::Slot{cell.forked.back()});
      if (edge.way != Edge::Way::Jump) {
        open_.push_back(
            {edge.way == Edge::Way::Loop ? net_.meetings + edge.to : edge.to, index, slot.track, routing_.rows.size()});
        continue;
      }
      slot.jump = edge.label.empty() ? describe(net_.chart.transitions[edge.to - net_.steps]) : edge.label;
      if (edge.to != none) slot.target = net_.item(edge.to);
    }
    row.cells.push_back(std::move(cell));
    loop_on(true);
  }

  std::string origin_of(std::uint32_t node) const {
    if (net_.is_step(node)) return net_.chart.steps[node].name;
    const Transition& transition = net_.chart.transitions[node - net_.steps];
    return transition.from.empty() ? "a source" : transition.from[0];
  }

  /// A reader cannot follow a line that runs for pages beside the rest.
  void shorten(const Wires& wires, std::size_t longest) {
    std::size_t latest = 0;
    for (const Wire& wire : wires) latest = wire.edge == none ? latest : std::max(latest, wire.since);
    for (const Wire& wire : wires) {
      if (wire.edge != none && latest - wire.since >= longest) cut(wire);
    }
  }

  void cut(const Wire& wire) {
    net_.edges[wire.edge].way = Edge::Way::Jump;
    --net_.needed[wire.target];
    changed_ = true;
  }

  /// Nothing can be placed, because what leads to each symbol is not side by side. Loops give way first.
  void make_way() {
    std::unordered_map<std::uint32_t, std::uint32_t> present;
    for (const Wire& wire : open_) ++present[wire.target];
    const Wire* blocked = nullptr;
    for (const Wire& wire : open_) {
      const bool inner_loop = is_meeting(wire.target) && wire.edge == none &&
                              (!blocked || !is_meeting(blocked->target) || wire.since > blocked->since);
      if (present[wire.target] == net_.needed[wire.target] && (inner_loop || (!blocked && !is_meeting(wire.target))))
        blocked = &wire;
    }
    const std::uint32_t node = blocked->target;
    const auto leads_there = [node](const Wire& wire) { return wire.target == node; };
    auto first = open_.begin() + (blocked - open_.data());
    while (first != open_.begin() && leads_there(first[-1])) --first;
    const auto last = std::find_if_not(first, open_.end(), leads_there),
               next = std::find_if(last, open_.end(), leads_there);
    if (is_meeting(node) && last - first == 1 && !net_.on_right[node - net_.meetings]) {
      net_.on_right[node - net_.meetings] = changed_ = true;
      std::erase_if(open_, leads_there);
      return;
    }
    const bool loops_between = !is_meeting(node) && std::all_of(last, next, [this](const Wire& wire) {
      return is_meeting(wire.target) && wire.edge != none;
    });
    Wires kept;
    for (auto wire = open_.begin(); wire != open_.end(); ++wire) {
      const bool gives_way =
          loops_between ? wire >= last && wire < next : leads_there(*wire) && (wire < first || wire >= last);
      gives_way ? cut(*wire) : kept.push_back(*wire);
    }
    open_ = std::move(kept);
  }

  Net& net_;
  Routing routing_;
  Wires open_;
  bool changed_ = false;
};

}  // namespace

std::vector<Routing> route_chart(const Chart& chart, const ChartGraph& graph, ChartLevel level) {
  Net net(chart, graph, level);
  std::vector<Routing> routings;
  for (const Indices& nodes : net.drawings()) {
    std::optional<Routing> routing;
    while (!routing) routing = Sweep(net, nodes).run();
    routings.push_back(std::move(*routing));
  }
  return routings;
}

}  // namespace stile
