#include "workbench/controllers.hpp"

#include <algorithm>

#include "common/translation.hpp"
#include "compiler/differences.hpp"
#include "project/project_file.hpp"
#include "runtime/link/status_text.hpp"
#include "workbench/hardware/hardware_address.hpp"
#include "workbench/hardware/hardware_bridge.hpp"
#include "workbench/workbench.hpp"

namespace stile {

using Tone = Workbench::Tone;

Controllers::Controllers(Workbench& workbench, Post post)
    : workbench_(workbench), post_(std::move(post)), current_(&targets_.emplace_back(Target{{tr("Simulator")}})) {}

Target* Controllers::find(std::string_view address) {
  const auto found = std::find_if(targets_.begin(), targets_.end(),
                                  [&](const Target& target) { return target.known.address == address; });
  return found == targets_.end() ? nullptr : &*found;
}

void Controllers::read_list() {
  for (KnownController& known : known_controllers()) {
    if (!find(known.address)) targets_.push_back({std::move(known)});
  }
  workbench_.sampled.emit();
}

Target& Controllers::remember(KnownController known) {
  const bool is_hardware = !known.model.empty();
  known.address = is_hardware ? hardware_address_text(parse_hardware_address(known.address))
                              : to_string(parse_route(known.address));
  if (known.name.empty()) known.name = known.address;
  // Adding a controller again must not undo its pin.
  if (known.certificate.empty() && !is_hardware) known.certificate = look_up_controller(known.address).certificate;
  remember_controller(known);
  Target& target = find(known.address) ? *find(known.address) : targets_.emplace_back();
  target.known = std::move(known);
  workbench_.sampled.emit();
  return target;
}

Target& Controllers::pass_through(const Target& first, std::uint32_t node) {
  const std::optional<Endpoint> simulator =
      first.is_simulator() && first.session ? first.session->simulator_endpoint() : std::nullopt;
  const Route route{simulator ? *simulator : parse_route(first.known.address).endpoint, node};
  if (Target* known = find(to_string(route))) return *known;
  const KnownController known{fmt::format("Node {} by {}", node, first.known.name), to_string(route), first.known.user,
                              first.known.certificate};
  // The simulator's address lasts no longer than it does, so that one stays out of the user's list.
  const std::vector<KnownController> listed = known_controllers();
  const bool lasts = std::any_of(listed.begin(), listed.end(),
                                 [&](const KnownController& each) { return each.address == first.known.address; });
  Target& target = lasts ? remember(known) : targets_.emplace_back(Target{known});
  target.password = first.password;
  return target;
}

ControllerSession::Opener Controllers::opener_for(const Target& target) const {
  if (!target.is_hardware())
    return [route = parse_route(target.known.address), credentials = target.credentials()](
               const std::stop_token& stop) { return RemoteController(route, credentials, stop); };
  return [known = target.known, latest = latest_](const std::stop_token&) {
    return RemoteController(make_hardware_bridge(known.address, known.model, [latest] {
      return latest->get() ? latest->get() : std::make_shared<const Build>();
    }));
  };
}

void Controllers::forget(Target& target) {
  forget_controller(target.known.address);
  if (current_ == &target) choose(targets_.front());
  targets_.remove_if([&](const Target& each) { return &each == &target; });
  workbench_.sampled.emit();
}

void Controllers::choose(Target& target) {
  workbench_.cancel_waiting();
  current_ = &target;
  live_ = {};
  live_.set_running(target.program);
  if (target.status) live_.update({}, {*target.status});
  if (target.status && target.outage) live_.mark_stale();
  workbench_.sampled.emit();
}

void Controllers::show_recording(const std::string& name, ControllerSession::Opener open) {
  Target& target = targets_.emplace_back(Target{.known = {tr("Recording"), name}, .is_recording = true});
  target.session = std::make_unique<ControllerSession>(post_, listener_for(target), std::move(open));
  choose(target);
}

void Controllers::close_recording(const std::string& next) {
  if (current_->is_recording) choose(find(next) ? *find(next) : targets_.front());
  targets_.remove_if([](const Target& each) { return each.is_recording; });
  workbench_.sampled_other.emit();
}

ControllerSession::Listener Controllers::listener_for(Target& target) {
  const auto notice = [this](Tone tone, const std::string& text) { workbench_.noticed.emit(tone, text); };
  return {
      [this, &target](const SampleRequest& request, Sample sample) { take_sample(target, request, std::move(sample)); },
      [notice, &target](const std::string& cause) {
        notice(Tone::Trouble, target.known.name + " refused: " + cause + ".");
      },
      [this, &target](const Outage& outage) { take_outage(target, outage); },
      [notice](const std::string& message, bool is_error) { notice(is_error ? Tone::Trouble : Tone::News, message); }};
}

void Controllers::connect(Target& target) {
  target.outage.reset();
  target.session.reset();
  const ControllerSession::Listener listener = listener_for(target);
  target.reach = workbench_.simulator_reach();
  target.session = target.is_simulator() ? std::make_unique<ControllerSession>(post_, listener, target.reach)
                                         : std::make_unique<ControllerSession>(post_, listener, opener_for(target));
  target.status.reset();
  workbench_.sampled.emit();
}

void Controllers::disconnect(Target& target) {
  if (target.is_recording) return close_recording("");
  target = {target.known};
  choose(*current_);
}

void Controllers::disconnect_all() {
  close_recording("");
  for (Target& target : targets_) disconnect(target);
}

void Controllers::follow_build(bool is_other_project) {
  if (workbench_.build().succeeded()) latest_->set(workbench_.shared_build());
  for (Target& target : targets_) {
    // Its addresses meant something only in the project before.
    if (is_other_project && target.is_hardware() && target.session) disconnect(target);
    if (is_other_project) {
      target.program.reset();
      target.uploaded.clear();
    }
    // The later build knows the rungs as they are now.
    if (target.program && target.program->fingerprint == workbench_.build().fingerprint)
      target.program = workbench_.shared_build();
  }
  if (is_other_project) latest_->set(nullptr);
  if (live_.running() != current_->program) live_.set_running(current_->program);
}

void Controllers::find_program(Target& target) {
  const std::string& running = target.status->fingerprint;
  if (running.empty() || (target.program && target.program->fingerprint == running)) return;
  if (workbench_.build().fingerprint == running) {
    target.program = workbench_.shared_build();
  } else if (!workbench_.checking() &&
             (may_upload(*target.status) || (target.is_recording && !target.status->source.empty())) &&
             std::exchange(target.uploaded, running) != running) {
    target.session->ask([&target, ours = workbench_.shared_build()](RemoteController& controller) {
      Project theirs = parse_project(controller.upload(), "the controller's project");
      share_rungs(ours->project, theirs);
      return [&target, build = std::make_shared<const Build>(compile(std::move(theirs)))] {
        if (!target.status || target.status->fingerprint != build->fingerprint) return;
        target.program = build;
        target.uploaded.clear();
      };
    });
  }
}

void Controllers::announce(const Target& target, const ControllerStatus& now) {
  const ControllerStatus before = target.status.value_or(ControllerStatus());
  const std::string& name = target.known.name;
  if (target.outage && target.status) workbench_.noticed.emit(Tone::News, "The link to " + name + " is back.");
  for (const std::string& line : now.diagnostics) {
    if (std::find(before.diagnostics.begin(), before.diagnostics.end(), line) == before.diagnostics.end())
      workbench_.noticed.emit(Tone::Trouble, target.is_simulator() ? line : fmt::format("{}: {}", name, line));
  }
  if (now.fault && now.fault != before.fault)
    workbench_.noticed.emit(Tone::Trouble, name + " faulted. " + now.fault->message);
}

void Controllers::take_sample(Target& target, const SampleRequest& request, Sample sample) {
  if (!target.is_recording) announce(target, sample.status);
  target.outage.reset();
  target.status = sample.status;
  SampleRequest next;
  if (&target == current_) {
    find_program(target);
    if (live_.running() != target.program) live_.set_running(target.program);
    live_.update(request, std::move(sample));
    workbench_.collecting.emit(next);
  }
  std::sort(next.names.begin(), next.names.end());
  next.names.erase(std::unique(next.names.begin(), next.names.end()), next.names.end());
  next.names.resize(std::min(next.names.size(), max_sample_names));
  target.session->sample(std::move(next));
  &target == current_ ? workbench_.sampled.emit() : workbench_.sampled_other.emit();
}

void Controllers::take_outage(Target& target, const Outage& outage) {
  const bool is_news = !target.outage;
  target.outage = outage;
  if (outage.kind != Outage::Kind::Unreachable) target.session.reset();
  if (&target == current_ && live_.online()) live_.mark_stale();
  workbench_.sampled.emit();
  if (outage.kind == Outage::Kind::SimulatorGone) {
    workbench_.noticed.emit(Tone::Trouble, "The simulator is gone (" + outage.cause + "). Run starts a new one.");
  } else if (outage.kind != Outage::Kind::Unreachable) {
    needs_answer.emit(target);
  } else if (is_news) {
    workbench_.noticed.emit(Tone::Trouble,
                            target.known.name + ": " + outage.cause + ". Stile keeps trying to connect.");
  }
}

}  // namespace stile
