// Each line is a message to a running controller, from a panel's page if it starts with a bracket.
#include "common/text.hpp"
#include "compiler/compiler.hpp"
#include "project/templates.hpp"
#include "runtime/controller/link_session.hpp"
#include "runtime/controller/panel_link.hpp"
#include "runtime/link/messages.hpp"
#include "tests/fuzz/target.hpp"

namespace stile::fuzz {
namespace {

const Build& program() {
  static const Build build = [] {
    Project project = load_template("conveyor");
    // Most requests wait for a scan.
    project.tasks = {{"Quick", "T#500us"}};
    project.programs[0].task = "Quick";
    return compile(std::move(project));
  }();
  return build;
}

/// As a client reads it.
void take_as_reply(std::string_view message) {
  try {
    const Json reply = parse_message(message);
    if (reply.contains("status")) reply.get<Sample>();
    if (reply.contains("trace")) reply.get<ScopePiece>();
  } catch (const Json::exception&) {
  } catch (const Error&) {
  }
}

struct Rig {
  Rig() { station.download({program().image}, Loading::Stop, ""); }

  /// False if it has changed too much.
  bool reset() {
    if (!station.accounts().all().empty() || station.sample({}).status.fingerprint != program().fingerprint)
      return false;
    station.lock_halting(false);
    station.black_box().set_trigger("");
    station.controller().release_all("");
    return true;
  }

  /// With no folder and no reach, it stores nothing and connects to nothing, whatever is downloaded.
  Station station{"", Reach::Nothing, {}, 1};
  StationPanelHost host{station};
  PanelService panels{host, station.folder()};
};

std::vector<std::string> replies_to(std::string_view input, Rig& rig) {
  auto& [station, host, panels] = rig;
  station.set_mode(Mode::Run);
  const Identity identity(station, "127.0.0.1", true);
  const auto link = make_link_session(station, panels, identity), page = make_browser_session(panels, identity, [] {});
  std::vector<std::string> replies;
  for (const std::string& message : split(input, '\n')) {
    take_as_reply(message);
    if (message.starts_with('[')) {
      panels.tick(PanelService::present());
      replies.push_back(page->answer(message));
      const std::string frame = page->news();
      require(frame.empty() || Json::accept(frame), "a frame is JSON", frame);
      continue;
    }
    const std::string& reply = replies.emplace_back(link->answer(message));
    require(Json::parse(reply).at("ok").is_boolean(), "a reply says whether it went well", reply);
  }
  return replies;
}

std::string run_link(std::string_view input) {
  // Starting a controller takes many times as long as a message does.
  static std::unique_ptr<Rig> kept;
  std::unique_ptr<Rig> rig = kept && kept->reset() ? std::move(kept) : std::make_unique<Rig>();
  const std::string replies = join(replies_to(input, *rig), "\n");
  if (is_fuzzing) kept = std::move(rig);
  return replies.find(R"("ok":false)") == std::string::npos ? std::string(accepted) + "\n" + replies : replies;
}

Seeds link_seeds() {
  Rig rig;
  const std::string sample =
      R"({"op":"sample","names":["%R1:DINT","%Q1","%R2.3"],"probes":[{"program":"Main","first":0,"count":4}],"connections":true})";
  const std::string scope =
      R"({"op":"scope","names":["%R1","%I1"],"samples":50,"trigger":"%R1 > 2 AND NOT %I1","before":5}
{"op":"scope-read","from":0})";
  return {
      sample,
      scope,
      replies_to(sample, rig).back(),
      replies_to(scope, rig).back(),
      R"({"op":"hello"})",
      R"({"op":"login","user":"anna","password":null})",
      R"({"op":"pass","node":2})",
      R"({"op":"write","values":[{"name":"%R1:REAL","value":"1.5"},{"name":"%M1","value":"TRUE"}],"for":"anna"})",
      R"({"op":"pulse","name":"%R9:TIME","value":"T#1s"})",
      R"({"op":"force","name":"%Q1","value":"1"}
{"op":"forcing","enabled":false}
{"op":"release","name":"%Q1"}
{"op":"release-all"})",
      R"({"op":"mode","mode":"do-io"}
{"op":"warm-restart"}
{"op":"cold-restart"})",
      R"({"op":"breakpoints","breakpoints":[{"program":"Main","number":1,"condition":"%R1 = 0"},{"name":"%Q1"}],"confirmed":true,"fingerprint":")" +
          program().fingerprint + R"("}
{"op":"step","stride":"into","confirmed":true}
{"op":"halting","locked":true})",
      R"({"op":"trigger","condition":"%Q1 OR %R1 <= -5"}
{"op":"recording","number":0})",
      R"({"op":"history","name":"%R1","from":0,"to":99}
{"op":"alarm-log","count":5}
{"op":"audit-log","count":5}
{"op":"fault-log"})",
      R"({"op":"set-user","name":"anna","role":"operator","password":"x"}
{"op":"remove-user","name":"anna"}
{"op":"users"})",
      R"({"op":"firmware-data","offset":0,"data":"AAAA"}
{"op":"firmware-install"}
{"op":"backup"}
{"op":"restore","backup":"AAAA"})",
      std::string(R"({"op":"download","how":"hold","replaces":"","attached":{"image":4,"source":1}})") + '\0' + R"(AAAAx
{"op":"switch"}
{"op":"revert"}
{"op":"upload"})",
      R"({"op":"panel","fresh":true,"events":[{"event":"show","key":"1"},{"event":"down","x":40,"y":30}]})",
      R"([{"event":"down","x":100,"y":400.5},{"event":"move","x":9,"y":9},{"event":"up","x":9,"y":9,"view":1}]
[{"event":"key-down","key":"ArrowDown"},{"event":"key-down","key":"Enter"},{"event":"key-up","key":"F1"},{"event":"cancel"}])"};
}

}  // namespace

const Target link_target{"link", run_link, link_seeds};

}  // namespace stile::fuzz
