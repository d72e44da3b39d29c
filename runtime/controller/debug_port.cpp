#include "runtime/controller/debug_port.hpp"

#include <algorithm>

#include "common/error.hpp"

namespace stile {

void DebugPort::admit(const DebugClient& client, bool has_real_io, bool consents) const {
  if (locked_) fail("this controller is locked against halting");
  if (owner_.id != 0 && owner_.id != client.id) fail("{} is debugging this controller", owner_.name);
  if (has_real_io && !consents)
    fail("this controller has real I/O, whose outputs go to their safe state when it halts; that must be confirmed");
}

void DebugPort::use(std::unique_ptr<BreakPlan> plan, const DebugClient& client, bool has_real_io) {
  scans_.inspect([&](ScanState& state) {
    const bool is_needed = !plan->breakpoints.empty() || state.debugger.has_machine();
    state.debugger.use(is_needed ? plan.get() : nullptr, *state.machine, has_real_io);
    if (is_needed) plan_.swap(plan);
    owner_.id = is_needed ? client.id : 0;
  });
  owner_.name = client.name;
  if (owner_.id == 0) plan_.reset();
}

void DebugPort::set_breakpoints(const DebugClient& client, std::vector<Breakpoint> list, const LoadedProgram& program,
                                bool has_real_io) {
  use(std::make_unique<BreakPlan>(std::move(list), program.variables), client, has_real_io);
}

void DebugPort::step(const DebugClient& client, Stride stride, const LoadedProgram& program, bool has_real_io) {
  if (!plan_) plan_ = std::make_unique<BreakPlan>(std::vector<Breakpoint>(), program.variables);
  bool runs = false, is_needed = false;
  scans_.inspect([&](ScanState& state) {
    Debugger& debugger = state.debugger;
    runs = state.machine->mode() == Mode::Run;
    is_needed = !plan_->breakpoints.empty() || (runs && stride != Stride::Continue);
    state.machine->credit(client.name);
    if (runs && owner_.id == 0) debugger.use(plan_.get(), *state.machine, has_real_io);
    if (runs) debugger.go(stride);
    if (!is_needed) debugger.use(nullptr, *state.machine, false);
  });
  owner_ = is_needed ? client : DebugClient();
  if (!is_needed) plan_.reset();
  if (!runs) fail("the controller is not in RUN");
}

bool DebugPort::let_go() {
  bool was_halted = false;
  if (!plan_) return false;
  scans_.change([&](ScanState& state) {
    was_halted = state.debugger.has_machine();
    state.machine->credit("the debugger");
    state.debugger.use(nullptr, *state.machine, false);
  });
  plan_.reset();
  owner_ = {};
  return was_halted;
}

void DebugPort::start_scope(std::uint64_t client, ScopeSettings settings, const Variables& variables) {
  auto scope = std::make_unique<Oscilloscope>(std::move(settings), variables);
  stop_scope(client);
  auto* const seat = std::find_if(scopes_.begin(), scopes_.end(), [](const auto& each) { return !each.second; });
  if (seat == scopes_.end()) fail("a controller runs at most {} scopes at once", max_scopes);
  *seat = {client, std::move(scope)};
  scans_.inspect([&](ScanState& state) {
    seat->second->arm(state.machine->memory());
    state.scopes[seat - scopes_.begin()] = seat->second.get();
  });
}

ScopePiece DebugPort::read_scope(std::uint64_t client, std::uint64_t from) {
  const auto* const seat =
      std::find_if(scopes_.begin(), scopes_.end(), [&](const auto& each) { return each.first == client; });
  if (seat == scopes_.end()) fail("no scope has been started on this connection");
  ScopePiece piece = seat->second->blank_piece();
  bool fits = true;
  scans_.inspect([&](ScanState&) { fits = seat->second->read(from, piece); });
  if (!fits)
    piece.problem = "The trace ended, because the new program lacks one of its names or gives it another type.";
  return piece;
}

void DebugPort::stop_scope(std::uint64_t client) {
  for (std::size_t index = 0; index < scopes_.size(); ++index) {
    if (scopes_[index].first != client) continue;
    scans_.inspect([&](ScanState& state) { state.scopes[index] = nullptr; });
    scopes_[index] = {};
  }
}

Predicate DebugPort::compile_trigger(const Variables& variables) {
  trigger_problem_.clear();
  try {
    return {trigger_, variables};
  } catch (const Error& error) {
    trigger_problem_ = fmt::format("The recorder's trigger does not fit the program: {}.", error.what());
    return {};
  }
}

void DebugPort::set_trigger(std::string condition, const Variables& variables, bool lenient) {
  Predicate trigger = lenient ? Predicate() : Predicate(condition, variables);
  trigger_ = std::move(condition);
  trigger = compile_trigger(variables);
  scans_.inspect([&](ScanState& state) { state.arm(trigger); });
}

DebugPort::Handover DebugPort::prepare(std::string image, const Variables& variables) {
  Handover handover{{}, compile_trigger(variables)};
  for (std::size_t index = 0; index < scopes_.size(); ++index) {
    if (scopes_[index].second) handover.aims[index] = scopes_[index].second->aim_at(variables);
  }
  images_.push_back(std::move(image));
  if (images_.size() > programs_recorded) images_.pop_front();
  ++latest_program_;
  return handover;
}

void DebugPort::hand_over(Handover& handover, ScanState& state) const {
  for (std::size_t index = 0; index < scopes_.size(); ++index) {
    if (state.scopes[index]) state.scopes[index]->take_aim(handover.aims[index]);
  }
  state.arm(handover.trigger);
  state.recorder->follow(*state.machine, latest_program_);
}

void DebugPort::add_programs(RecordingData& data) const {
  const auto oldest = static_cast<std::uint32_t>(latest_program_ + 1 - images_.size());
  std::erase_if(data.segments, [&](const StoredSegment& segment) { return segment.program < oldest; });
  std::uint32_t latest = 0;
  for (StoredSegment& segment : data.segments) {
    if (std::exchange(latest, segment.program) != segment.program) data.programs.push_back({images_[latest - oldest]});
    segment.program = static_cast<std::uint32_t>(data.programs.size() - 1);
  }
}

void DebugPort::report(ControllerStatus& status) const {
  status.halting_locked = locked_;
  status.debugger = owner_.id == 0 ? "" : owner_.name;
  status.trigger = trigger_;
  if (!trigger_problem_.empty() && !images_.empty()) status.diagnostics.push_back(trigger_problem_);
}

}  // namespace stile
