#include "workbench/debug/inquiry.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "runtime/debug/what_if.hpp"
#include "runtime/debug/why.hpp"
#include "scripting/recorded_tests.hpp"

namespace stile {

Inquiry::Inquiry(Workbench& workbench, TimeTravel& travel, const Post& post)
    : workbench_(workbench), travel_(travel), errand_(post, [this](const std::string& cause) { conclude({{cause}}); }) {
  connections_ = {workbench.closing.connect([this] {
                    errand_.cancel();
                    question_.clear();
                    recording_.reset();
                    conclude({});
                  }),
                  workbench.sampled.connect([this] {
                    if (is_busy_ && !recording_ && !workbench_.connected()) conclude({{"The link was lost"}});
                  })};
}

void Inquiry::cancel() {
  errand_.cancel();
  if (is_busy_) conclude({{"Cancelled"}});
}

void Inquiry::conclude(std::vector<Finding> findings) {
  findings_ = std::move(findings);
  is_busy_ = false;
  changed.emit();
}

void Inquiry::ask(std::string question, const Study& study, const std::function<void()>& then) {
  const auto start = [this, study, then](const std::shared_ptr<const Recording>& recording, Instant instant) {
    recording_ = recording;
    errand_.start([=, this](const std::stop_token& stop) {
      Player player(recording, stop);
      return [this, then, findings = study(player, instant)] {
        conclude(findings);
        if (then) then();
      };
    });
  };
  errand_.cancel();
  recording_.reset();
  if (travel_.is_showing()) {
    start(travel_.recording(), travel_.instant());
  } else {
    travel_.fetch(
        0, [this, start](const auto& recording) { return is_busy_ ? start(recording, recording->end()) : void(); },
        [this] { conclude({{"There is no recording to ask"}}); });
  }
  question_ = std::move(question);
  findings_.clear();
  is_busy_ = true;
  changed.emit();
}

void Inquiry::why(const std::string& name) {
  const Reading* const reading = workbench_.live().reading(name);
  const std::string value = !reading || !reading->error.empty() ? "what it is"
                            : reading->type != "BOOL"           ? excerpt(reading->value)
                            : reading->is_on()                  ? "on"
                                                                : "off";
  ask(fmt::format("Why is {} {}?", name, value), [name](Player& player, Instant instant) {
    std::vector<Finding> findings;
    for (const WhyLink& link : explain(player, name, instant))
      findings.push_back({link.text, link.scan, link.name, link.place, link.probe});
    return findings;
  });
}

void Inquiry::what_if() {
  workbench_.when_built("Not replayed", [this] {
    if (!is_possible()) return;
    ask("What if the open project had been running?", [build = workbench_.shared_build()](Player& player, Instant) {
      player.recording().require_project(build->project.settings.name);
      Machine edited(std::make_shared<const Image>(decode_image(build->image)));
      const WhatIf result = stile::what_if(player, edited);
      std::vector<Finding> findings;
      for (const Divergence& each : result.divergences) findings.push_back({describe(each), each.scan, each.name});
      if (findings.empty())
        findings.push_back({"No output differs in " + count_of(result.last + 1 - result.first, "scan")});
      for (const std::string& note : result.notes) findings.push_back({note});
      return findings;
    });
  });
}

void Inquiry::save_as_test() {
  if (workbench_.document().path().empty())
    fail("A test's recording lies beside the project's file, so save the project first.");
  workbench_.when_built("Not saved", [this] {
    if (!is_possible()) return;
    const auto script = std::make_shared<Program>();
    const auto save = [script, build = workbench_.shared_build(), file = workbench_.document().path()](Player& player,
                                                                                                       Instant) {
      *script = save_recorded_test(player, *build, file);
      return std::vector<Finding>{
          {"The test script " + script->name + " holds the project to what it does now with these inputs"}};
    };
    ask("Save as a test", save, [this, script] {
      workbench_.document().commit(
          {"Add recorded test", {ProgramSplice{workbench_.project().programs.size(), 0, {*script}}}});
    });
  });
}

Place Inquiry::visit(const Finding& finding) {
  if (finding.scan) travel_.open(recording_, Instant{*finding.scan});
  if (!finding.place) return {};
  const Project& project = workbench_.project();
  Place place = place_in_program(project, finding.place->program, finding.place->number);
  const Build& build = workbench_.build();
  if (!place.rung || workbench_.checking() || *place.rung >= build.probes[*place.program].rungs.size()) return place;
  const std::vector<ElementProbes>& elements = build.probes[*place.program].rungs[*place.rung].elements;
  for (std::uint32_t element = 0; element < elements.size(); ++element) {
    if (elements[element].flow == finding.probe) place.element = element;
  }
  return place;
}

}  // namespace stile
