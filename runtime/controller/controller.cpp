#include "runtime/controller/controller.hpp"

#include <algorithm>
#include <utility>

#include "common/error.hpp"
#include "common/text.hpp"
#include "runtime/controller/sampler.hpp"

namespace stile {
namespace {

// The inputs belong to the world outside, which a download does not change. An input's initial value
// counts only when it is new.
void carry_inputs(const Machine& from, Machine& to) {
  const Image &old_image = from.image(), &new_image = to.image();
  for (std::size_t index = 0; is_input(static_cast<Area>(index)); ++index) {
    const auto area = static_cast<Area>(index);
    const std::uint32_t unit = size_of(info(area).unit);
    for (std::uint32_t item = 1; item <= std::min(old_image.map.count(area), new_image.map.count(area)); ++item) {
      const Location source = old_image.map.item(area, item), target = new_image.map.item(area, item);
      const auto old_initial = old_image.initial.begin() + source.offset;
      if (std::equal(old_initial, old_initial + unit, new_image.initial.begin() + target.offset)) {
        to.terminals().store(target, from.terminals().load(source));
      }
    }
  }
}

}  // namespace

Controller::Controller(std::optional<SavedState> saved)
    : program_(std::make_unique<LoadedProgram>(empty_image(), "")),
      saved_(std::move(saved)),
      scans_(std::make_unique<Machine>(program_->image)) {
  scans_.inspect([offset = local_zone_offset()](ScanState& state) { state.zone_offset = offset; });
}

void Controller::download(std::string_view image) {
  auto program = std::make_unique<LoadedProgram>(decode_image(image), fingerprint_of(image));
  auto machine = std::make_unique<Machine>(program->image);

  const std::scoped_lock lock(mutex_);
  const StateTransfer transfer(saved_ ? saved_->layout : program_->retained, program->retained, *program->image);
  std::vector<std::string> notes;
  ForceList forces = forces_.carried_to(program->variables, notes);
  const std::vector<Force> forced = forces.forces();
  scans_.change([&](ScanState& state) {
    transfer.run(saved_ ? saved_->memory : state.machine->memory(), machine->memory());
    carry_inputs(*state.machine, *machine);
    machine->set_forces(forced);
    if (saved_) state.clock = saved_->clock;
    state.statistics = {};
    state.machine.swap(machine);
  });
  program_ = std::move(program);
  forces_ = std::move(forces);
  download_notes_ = std::move(notes);
  saved_.reset();
}

void Controller::set_mode(Mode mode) {
  const std::scoped_lock lock(mutex_);
  if (mode == Mode::Run && program_->fingerprint.empty()) fail("the controller has no program to run");
  scans_.change([&](ScanState& state) { state.machine->set_mode(mode); });
}

void Controller::cold_restart() {
  const std::scoped_lock lock(mutex_);
  scans_.change([](ScanState& state) { state.machine->cold_restart(); });
}

void Controller::write(const std::vector<Assignment>& values) {
  const std::scoped_lock lock(mutex_);
  if (values.size() > max_sample_names) fail("at most {} values can be written at once", max_sample_names);
  std::vector<Value> stores;
  for (const Assignment& assignment : values) {
    const Variable variable = program_->variables.find_value(assignment.name);
    const bool input = variable.location.offset < program_->image->map.inputs_end();
    if (!input && forces_.covers(variable.location)) {
      fail("{} is forced, so a write would be lost; release the force first", excerpt(assignment.name));
    }
    stores.push_back(program_->variables.parse(variable, assignment.value));
  }
  scans_.change([&](ScanState& state) {
    for (const Value& store : stores) state.machine->write(store);
  });
}

void Controller::force(const Assignment& value) {
  const std::scoped_lock lock(mutex_);
  ForceList forces = forces_;
  forces.add(value, program_->variables);
  apply(std::move(forces));
}

void Controller::release(const std::string& name) {
  const std::scoped_lock lock(mutex_);
  ForceList forces = forces_;
  forces.release(program_->variables.find_value(name).location);
  apply(std::move(forces));
}

void Controller::release_all() {
  const std::scoped_lock lock(mutex_);
  apply({});
}

void Controller::apply(ForceList forces) {
  const std::vector<Force> forced = forces.forces();
  scans_.change([&](ScanState& state) { state.machine->set_forces(forced); });
  forces_ = std::move(forces);
}

Sample Controller::sample(const SampleRequest& request) {
  const std::scoped_lock lock(mutex_);
  Sampler sampler(*program_, request);
  // The service samples several times a second, so this follows a change to or from summer time.
  const Duration zone_offset = local_zone_offset();
  scans_.inspect([&](ScanState& state) {
    sampler.capture(state);
    state.zone_offset = zone_offset;
  });
  Sample sample = sampler.finish(forces_);
  std::vector<std::string>& diagnostics = sample.status.diagnostics;
  diagnostics.insert(diagnostics.end(), download_notes_.begin(), download_notes_.end());
  if (!storage_problem_.empty()) diagnostics.push_back(storage_problem_);
  return sample;
}

std::optional<SavedState> Controller::retained_state() {
  const std::scoped_lock lock(mutex_);
  if (program_->fingerprint.empty()) return std::nullopt;
  SavedState saved{program_->retained, Memory(program_->image->memory_size())};
  scans_.inspect([&](ScanState& state) {
    for (const StateSlot& slot : saved.layout) {
      saved.memory.write(slot.location.offset, state.machine->memory().view(slot.location.offset, slot.size));
    }
    saved.clock = state.clock;
  });
  return saved;
}

void Controller::set_storage_problem(std::string problem) {
  const std::scoped_lock lock(mutex_);
  storage_problem_ = std::move(problem);
}

}  // namespace stile
