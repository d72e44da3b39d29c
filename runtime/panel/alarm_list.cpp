#include "runtime/panel/alarm_list.hpp"

#include <algorithm>

#include "runtime/screens/canvas.hpp"

namespace stile {

void AlarmList::note(AlarmRow alarm, std::string event, Duration time, std::string user, std::uint32_t count) {
  alarm.event = std::move(event);
  alarm.time = time;
  alarm.user = std::move(user);
  alarm.count = count;
  history_.add_event(std::move(alarm));
}

void AlarmList::note_changes(const AlarmRow& row, const AlarmState& before, const AlarmState& state) {
  // A cold restart counts from nothing again.
  const std::uint32_t rises = state.count - (state.count >= before.count ? before.count : 0);
  const bool returned = state.cleared != before.cleared && state.cleared != 0;
  if (returned && state.active) note(row, "returned", state.cleared);
  if (rises > 0) note(row, "raised", state.raised, "", rises);
  if (returned && !state.active) note(row, "returned", state.cleared);
  if (before.shelved && !state.shelved && state.shelved_until != 0) note(row, "unshelved", state.shelved_until);
}

void AlarmList::follow(LiveProgram& program, Duration now) {
  std::vector<AlarmRow> rows;
  for (const PanelItem& item : program.index.panel.items) {
    const PanelPart& alarm = item.head;
    const std::optional<AlarmState>& state =
        alarm.kind == "alarm" ? program.value(alarm, "state").watched : std::optional<AlarmState>();
    if (!state) continue;
    auto known = known_.find(alarm.get("name"));
    if (known == known_.end()) known = known_.emplace(alarm.get("name"), started_ ? AlarmState{} : *state).first;
    // The scan works these two out as well, but not while the program is stopped.
    const bool shelved = now < state->shelved_until, unacknowledged = !shelved && state->count != state->acknowledged;
    const bool listed = state->active || unacknowledged || shelved;
    if (!listed && known->second == *state) continue;
    const Datum& bound = program.value(alarm, "text");
    const AlarmRow row{
        .name = known->first,
        .text = bound.text.value_or(bound.valid ? plain_number(bound.number())
                                                : std::string(alarm.get(alarm.find("text") ? "text" : "name"))),
        .priority = alarm.get("priority") == "high"  ? 0
                    : alarm.get("priority") == "low" ? 2
                                                     : 1,
        .group =
            static_cast<int>(std::clamp<double>(parse_number(alarm.get("group")).value_or(1), 1, alarm_group_count)),
        .time = state->raised,
        .active = state->active != 0,
        .unacknowledged = unacknowledged,
        .shelved = shelved,
        .count = state->count};
    note_changes(row, std::exchange(known->second, *state), *state);
    if (listed) rows.push_back(row);
  }
  started_ = true;
  std::stable_sort(rows.begin(), rows.end(), [](const AlarmRow& a, const AlarmRow& b) {
    return std::tie(a.shelved, b.unacknowledged, a.priority, b.time) <
           std::tie(b.shelved, a.unacknowledged, b.priority, a.time);
  });
  if (rows != rows_) ++serial_;
  rows_ = std::move(rows);
}

}  // namespace stile
