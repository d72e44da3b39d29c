#include "editors/diagram/wire_routing.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <queue>
#include <unordered_map>

namespace stile {
namespace {

/// A crossing of the grid.
struct Spot {
  int x = 0;
  int y = 0;

  static Spot near(Point point) {
    return {static_cast<int>(std::lround(point.x / diagram_grid)),
            static_cast<int>(std::lround(point.y / diagram_grid))};
  }
  Point point() const { return {static_cast<double>(x * diagram_grid), static_cast<double>(y * diagram_grid)}; }
  Spot operator+(Spot other) const { return {x + other.x, y + other.y}; }
  bool operator==(const Spot&) const = default;
};

/// Right, down, left and up, so that the lowest bit is the axis.
constexpr std::array<Spot, 4> headings{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
constexpr std::int32_t blocked = -1;

/// For each axis, the net that runs through a spot, from 1.
class Occupancy {
 public:
  using Nets = std::array<std::int32_t, 2>;

  Nets& operator[](Spot at) {
    const std::int64_t key = std::int64_t{at.x >> 4} * (1 << 24) + (at.y >> 4);
    if (!tile_ || key != key_) tile_ = &tiles_[key_ = key];
    return (*tile_)[(at.x & 15) * 16 + (at.y & 15)];
  }

 private:
  using Tile = std::array<Nets, 256>;

  std::unordered_map<std::int64_t, Tile> tiles_;
  std::int64_t key_ = 0;
  Tile* tile_ = nullptr;
};

class Router {
 public:
  Router(const DiagramGraph& graph, const std::vector<NodeFace>& faces) : faces_(faces) {
    for (const NodeFace& face : faces) {
      const Spot first = Spot::near({face.bounds.x, face.bounds.y}),
                 last = Spot::near({face.bounds.right(), face.bounds.bottom()});
      for (int x = first.x - 1; x <= last.x + 1; ++x) {
        for (int y = first.y; y <= last.y; ++y) taken_[{x, y}] = {blocked, blocked};
      }
    }
    for (std::uint32_t node = 0; node < faces.size(); ++node) {
      for (const PortFace& face : faces[node].inputs) {
        const NodePort& port = graph.input({node, face.port});
        if (port.source) add_wire({*port.source, {node, face.port}, port.is_feedback});
      }
    }
    // Short, straight wires have the least choice, and feedback has the most.
    const auto rank = [this](const WireRoute& wire) {
      const Point way = end_of(wire) - start_of(wire);
      return std::tuple(wire.is_feedback, way.y != 0, std::abs(way.x) + std::abs(way.y));
    };
    std::stable_sort(wires.begin(), wires.end(),
                     [&](const WireRoute& a, const WireRoute& b) { return rank(a) < rank(b); });
    for (WireRoute& wire : wires) route(wire);
  }

  std::vector<WireRoute> wires;

 private:
  struct Net {
    std::int32_t number;
    /// Those that its wires have taken so far.
    std::vector<Spot> spots;
  };

  Point start_of(const WireRoute& wire) const { return faces_[wire.source.node].find(true, wire.source.port)->at; }
  Point end_of(const WireRoute& wire) const { return faces_[wire.target.node].find(false, wire.target.port)->at; }
  Spot exit_of(const WireRoute& wire) const { return Spot::near(start_of(wire)) + Spot{2, 0}; }
  Spot entry_of(const WireRoute& wire) const { return Spot::near(end_of(wire)) + Spot{-2, 0}; }

  /// The spots in front of its two pins are kept for it.
  void add_wire(const WireRoute& wire) {
    const std::int32_t net =
        nets_.try_emplace(wire.source, Net{static_cast<std::int32_t>(nets_.size() + 1)}).first->second.number;
    for (const Spot at : {exit_of(wire), entry_of(wire)}) {
      if (taken_[at][0] == 0) taken_[at] = {net, net};
    }
    wires.push_back(wire);
  }

  bool is_open(Spot at, int axis, std::int32_t net) { return taken_[at][axis] == 0 || taken_[at][axis] == net; }

  std::vector<Spot> straight(Spot from, Spot to, std::int32_t net) {
    std::vector<Spot> spots;
    for (Spot at = from; from.y == to.y && at.x <= to.x; ++at.x) {
      if (!is_open(at, 0, net)) return {};
      spots.push_back(at);
    }
    return spots;
  }

  /// A* over spots and headings, within a margin round the two ends.
  std::vector<Spot> search(const Net& net, Spot from, Spot to) {
    constexpr int margin = 30, turn_cost = 5, crossing_cost = 6, most_spots = 200'000;
    const Spot corner{std::max(std::min(from.x, to.x) - margin, 0), std::max(std::min(from.y, to.y) - margin, 0)};
    const std::int64_t width = std::max(from.x, to.x) + margin - corner.x,
                       height = std::max(from.y, to.y) + margin - corner.y;
    if (width * height > most_spots || budget_ <= 0) return {};
    const auto is_inside = [&](Spot at) {
      return at.x >= corner.x && at.y >= corner.y && at.x < corner.x + width && at.y < corner.y + height;
    };
    const auto spot_of = [&](int state) {
      return corner + Spot{static_cast<int>(state / 4 / height), static_cast<int>(state / 4 % height)};
    };
    // For each state, one more than its cost, and the state before it.
    std::vector<std::pair<int, int>> best(width * height * 4);
    budget_ -= width * height / 16;
    std::priority_queue<std::pair<int, int>> open;
    const auto reach = [&](Spot at, int heading, int cost, int before) {
      const auto state = static_cast<int>(((at.x - corner.x) * height + at.y - corner.y) * 4 + heading);
      if (best[state].first != 0 && best[state].first <= cost) return;
      best[state] = {cost, before};
      open.emplace(-(cost + std::abs(at.x - to.x) + std::abs(at.y - to.y) + (at.y != to.y ? turn_cost : 0)), state);
    };
    for (const Spot at : net.spots.empty() ? std::vector{from} : net.spots) {
      for (int heading = 0; heading < (net.spots.empty() ? 1 : 4) && is_inside(at); ++heading) {
        if (is_open(at, 0, net.number) && is_open(at, 1, net.number)) reach(at, heading, 1, -1);
      }
    }
    for (; !open.empty() && budget_ > 0; --budget_) {
      const int state = open.top().second, heading = state % 4;
      const Spot at = spot_of(state);
      open.pop();
      if (at == to) {
        std::vector<Spot> spots;
        for (int step = state; step >= 0; step = best[step].second) spots.push_back(spot_of(step));
        return {spots.rbegin(), spots.rend()};
      }
      for (const int next : {heading, (heading + 1) % 4, (heading + 3) % 4}) {
        const Spot there = at + headings[next];
        if (!is_inside(there) || !is_open(there, next % 2, net.number) || !is_open(at, next % 2, net.number)) continue;
        const int crossing = is_open(there, 1 - next % 2, net.number) ? 0 : crossing_cost;
        // Turning late leaves the room above an output to its live value.
        const int crowding =
            next % 2 == 1 && at.x >= from.x && at.x < from.x + 4 && std::abs(at.y - from.y) < 2 ? 2 : 0;
        const int turns = (next != heading ? 1 : 0) + (there == to && next != 0 ? 1 : 0);
        reach(there, next, best[state].first + 1 + crossing + crowding + turns * turn_cost, state);
      }
    }
    return {};
  }

  void route(WireRoute& wire) {
    Net& net = nets_.at(wire.source);
    const Point start = start_of(wire), end = end_of(wire);
    std::vector<Spot> spots =
        net.spots.empty() ? straight(exit_of(wire), entry_of(wire), net.number) : std::vector<Spot>();
    const bool is_adjacent = start.y == end.y && end.x >= start.x && end.x < start.x + 4 * diagram_grid;
    if (spots.empty() && !is_adjacent) spots = search(net, exit_of(wire), entry_of(wire));
    if (spots.empty()) {
      const double middle = std::round((start.x + end.x) / 2);
      wire.points = {start, {middle, start.y}, {middle, end.y}, end};
      return;
    }
    wire.starts_at_junction = !net.spots.empty();
    if (!wire.starts_at_junction) wire.points = {start};
    for (std::size_t index = 0; index < spots.size(); ++index) {
      const bool is_through = index > 0 && index + 1 < spots.size();
      const bool across = is_through && spots[index - 1].y == spots[index + 1].y,
                 down = is_through && spots[index - 1].x == spots[index + 1].x;
      if (!down) taken_[spots[index]][0] = net.number;
      if (!across) taken_[spots[index]][1] = net.number;
      if (!across && !down) wire.points.push_back(spots[index].point());
    }
    wire.points.push_back(end);
    net.spots.insert(net.spots.end(), spots.begin(), spots.end());
  }

  const std::vector<NodeFace>& faces_;
  Occupancy taken_;
  std::map<Terminal, Net> nets_;
  /// So that even a tangle is drawn at once.
  std::int64_t budget_ = 3'000'000;
};

}  // namespace

std::vector<WireRoute> route_wires(const DiagramGraph& graph, const std::vector<NodeFace>& faces) {
  return Router(graph, faces).wires;
}

}  // namespace stile
