#include "common/bytes.hpp"
#include "common/files.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "runtime/debug/change_search.hpp"
#include "runtime/debug/past.hpp"
#include "runtime/debug/what_if.hpp"
#include "runtime/debug/why.hpp"
#include "tests/support/flight.hpp"
#include "tests/support/peers.hpp"
#include "tests/support/random.hpp"
#include "tests/support/runtime.hpp"
#include "tests/support/support.hpp"

namespace stile::test {
namespace {

std::size_t state_of(const Machine& machine) {
  const auto hash = [](const Memory& memory) {
    return std::hash<std::string_view>()(
        {reinterpret_cast<const char*>(memory.view(0, memory.size()).data()), memory.size()});
  };
  return hash(machine.memory()) * 31 + hash(machine.terminals());
}

void disturb(Flight& flight, Random& random) {
  const std::string bit =
      random.pick({"Start", "Stop_OK", "Bottle_Eye", "Pump_Auto", "%R9.3"}) + "=" + random.pick({"0", "1", "1"});
  switch (random.below(40)) {
  case 0: flight.force(bit); break;
  case 1: flight.machine.set_forces({}, random.one_in(2)); break;
  case 2: flight.machine.set_mode(static_cast<Mode>(random.below(3))); break;
  case 3: random.one_in(2) ? flight.machine.warm_restart() : flight.machine.cold_restart(); break;
  case 4: flight.set("Product=" + random.pick({"Tea", "Lemonade"})); break;
  case 5: flight.machine.hold_outputs(random.one_in(4)); break;
  case 6: flight.machine.set_mode(Mode::Run); break;
  default: flight.set(bit + " Filled=" + std::to_string(random.below(600))); break;
  }
}

TEST(Recordings, ASeekToAnyScanGivesItsExactStateEvenAfterTheRingHasWrapped) {
  for (unsigned seed = 0; seed < cases(3); ++seed) {
    Random random(seed);
    Flight flight(load_template("production-line"), 48 << 10);
    std::vector<std::size_t> states{0};
    while (states.size() <= 6000) {
      if (random.one_in(3)) disturb(flight, random);
      flight.period = static_cast<Duration>(1 + random.below(20'000'000));
      states.push_back(state_of(flight.scan().machine));
    }
    Player player = flight.player();
    const std::uint64_t first = player.recording().first();
    ASSERT_GT(first, 1U);
    ASSERT_EQ(player.recording().last(), 6000U);
    while (player.advance()) ASSERT_EQ(state_of(player.machine()), states[player.now().scan]) << seed;
    for (int seek = 0; seek < 60; ++seek) {
      const std::uint64_t scan = first + random.below(6001 - first);
      if (random.one_in(3)) player.seek({scan, random.below(40)});
      player.seek({scan});
      ASSERT_EQ(state_of(player.machine()), states[scan]) << seed;
    }
  }
}

TEST(Recordings, AScanThatRanOutOfTimeEndsAtTheSameInstructionInAReplay) {
  Flight flight(st("WHILE Go DO Count := Count + 1; END_WHILE;", {"Go:BOOL", "Count:DINT"}));
  flight.scan(3).set("Go=1").machine.scan({flight.now, 0, virtual_epoch, millisecond / 10});
  ASSERT_THAT(flight.fault(), HasSubstr("took too long"));
  Player player = flight.player();
  while (player.advance()) continue;
  EXPECT_EQ(state_of(player.machine()), state_of(flight.machine));
  EXPECT_EQ(describe(*player.machine().fault(), player.machine().image()), flight.fault());
}

TEST(Recordings, ReplayEqualsALiveControllerOver100000Scans) {
  const auto project = [](const std::string& more) {
    return with(ladder({}, {"Sum:UDINT", "Key:INT @%R1", "Level:INT @%R2", "Eye:BOOL @%I1", "Pulse:TON", "Wave:REAL"}),
                R"(<task name="Fast" interval="T#0.1ms" priority="0"/><program name="Mix" language="st" task="Fast">
Pulse(IN := NOT Pulse.Q, PT := T#3ms);
Wave := SIN(Wave + INT_TO_REAL(Level)) + TIME_TO_REAL(Pulse.ET);
Sum := Sum * 31 + INT_TO_UDINT(Key) + INT_TO_UDINT(Level) * 7 + BOOL_TO_UDINT(Eye) + BOOL_TO_UDINT(T_10MS) * 3)" +
                    more + ";</program>");
  };
  const std::uint16_t port = free_port();
  Runtime runtime({"--modbus", loopback(port)});
  runtime.run(project(""));
  const ScopeSettings settings{{"Sum", "Wave", "Level", "Eye"}, 100'000, "Key = 1"};
  runtime.link.start_scope(settings);
  runtime.link.write({{"Key", "1"}});
  ScopePiece live;
  Random random(1);
  for (int round = 0; !live.done; ++round) {
    runtime.link.write_for("an operator", {{"Key", std::to_string(2 + random.below(1000))}});
    round % 2 == 0 ? runtime.link.force({"Eye", "TRUE"}) : runtime.link.release("Eye");
    // Holding register 3002 is %R2.
    ASSERT_EQ(run({"mbpoll", "-1", "-p", std::to_string(port), "-r", "3002", "127.0.0.1",
                   std::to_string(1 + random.below(999))})
                  .status,
              0);
    if (live.end() > 40'000 && runtime.link.status().held.empty())
      runtime.link.download(package_of(project(" + 5")), Loading::Online);
    const ScopePiece piece = runtime.link.read_scope(live.end());
    ASSERT_TRUE(piece.trace.trigger_scan);
    live.append(piece);
  }
  ASSERT_EQ(live.trace.size(), 100'000U);

  Player player(std::make_shared<const Recording>(runtime.link.recording(), "live"));
  const Trace replayed = trace_of(player, settings.names, live.trace.scans.front(), live.trace.scans.back());
  EXPECT_TRUE(replayed.values == live.trace.values && replayed.times == live.trace.times &&
              replayed.scans == live.trace.scans);
  // Each snapshot that a replay passes is held against the whole of its memory.
  std::set<std::string> seen;
  player.seek({live.trace.scans.front()});
  while (player.advance(
      {[&](const TapeEvent& event) { seen.emplace(event.tag == TapeTag::Forces ? "force" : event.writer); },
       [&] { seen.emplace("change"); }}))
    continue;
  EXPECT_THAT(seen, testing::IsSupersetOf({"force", "an operator", "a Modbus client", "change"}));
}

TEST(Recordings, StepsBothWaysAndFindsChanges) {
  Flight flight(ladder({"ADD(Count, 1, Count)", "NO(Go) OUT(Lamp)", "ADD(Count, 10, Count)"},
                       {"Count:INT", "Go:BOOL", "Lamp:BOOL"}));
  flight.scan(1200).set("Go=1").scan(900).set("Go=0").scan(5);
  Player player = flight.player();
  EXPECT_EQ(last_change(player, {"Lamp"}, {2100})->instant.scan, 1201U);
  EXPECT_FALSE(last_change(player, {"Lamp"}, {1200}));
  EXPECT_EQ(next_change(player, "Lamp", 1201, UINT64_MAX), 2101U);
  Instant instant{2};
  Lines counts;
  for (const bool backwards : {true, true, true, true, false, false, false, false}) {
    player.seek(instant = stride_from(player, instant, Stride::Over, backwards));
    counts.push_back(
        fmt::format("{}:{}", instant.scan, player.machine().memory().load(flight.variables.find("Count").location)));
  }
  EXPECT_THAT(counts, ElementsAre("2:12", "2:12", "2:11", "1:11", "2:11", "2:12", "2:12", "2:22"));
  EXPECT_EQ(player.recording().scan_named("00:00:12.005"), 1202U);
  EXPECT_THAT(refusal([&] { player.recording().scan_named("9999"); }),
              HasSubstr("runs from scan 1 at 00:00:00.000 to scan 2105"));
}

TEST(Recordings, WhatIfShowsWhereOutputsFirstDiffer) {
  const Lines tags{"Guard:BOOL @%I1 =TRUE", "Key:BOOL", "Motor:BOOL @%Q1", "Lamp:BOOL @%Q2"};
  const Project before = ladder({"[NO(Key) | NO(Motor)] NO(Guard) OUT(Motor)", "NO(Key) OUT(Lamp)"}, tags);
  Flight flight(before);
  flight.scan(5).set("Key=1").scan(2).set("Key=0").scan(1492).set("Guard=0").scan().set("Guard=1").scan(20);
  const auto differences = [&](const Project& edited) {
    Player player = flight.player();
    Machine machine(std::make_shared<const Image>(decode_image(image_of(edited))));
    Lines lines;
    for (const Divergence& each : what_if(player, machine).divergences)
      lines.push_back(fmt::format("{}: {}", each.scan, describe(each)));
    return lines;
  };
  EXPECT_THAT(differences(before), IsEmpty());
  // The new tag moves the others about in memory.
  Lines more = tags;
  more.insert(more.begin(), "Filter:TOF");
  EXPECT_THAT(differences(ladder({"NO(Guard) TOF(Filter, T#30ms)", "[NO(Key) | NO(Motor)] NO(Filter.Q) OUT(Motor)",
                                  "NO(Key) OUT(Lamp)"},
                                 more)),
              ElementsAre("1500: Motor is TRUE, and was recorded as FALSE"));
}

TEST(Recordings, ADamagedOneIsRefusedByNameOrPlaysWithoutHarm) {
  Random random(7);
  Flight flight(load_template("production-line"));
  for (int scan = 0; scan < 40; ++scan, flight.scan()) disturb(flight, random);
  const std::string file = flight.file();
  EXPECT_THAT(refusal([&] { const Recording cut(file.substr(0, file.size() - 1), "a.stilerec"); }),
              AllOf(StartsWith("a.stilerec cannot be replayed"), HasSubstr("damaged")));
  const RecordingData whole = Recording(file, "").data();
  unsigned refused = 0;
  for (unsigned round = 0; round < cases(300); ++round) {
    RecordingData data = whole;
    data.segments[0].bytes = random.damaged(data.segments[0].bytes);
    const std::string outcome = refusal([&] {
      Player player(std::make_shared<const Recording>(encode_recording(data), "b.stilerec"));
      while (player.advance()) continue;
      explain(player, "Belt_Motor", player.recording().end());
    });
    refused += outcome != "no error";
    ASSERT_THAT(outcome, testing::AnyOf("no error", HasSubstr("b.stilerec")));
  }
  EXPECT_GT(refused, cases(300) / 2);
}

TEST(Recordings, TheFirstVersionStillReplays) {
  Player player(Recording::load(source_file("tests/samples/recording-1.stilerec")));
  while (player.advance()) continue;
  EXPECT_EQ(player.recording().project(), "Production line");
  EXPECT_EQ(player.recording().data().programs.size(), 2U);
  EXPECT_THAT(explain(player, "Running", player.recording().end()).back().text,
              HasSubstr("Stop_OK (input %I2) turned off for one scan"));

  const Scratch state;
  state.write("debugging.bin", read_file(source_file("tests/samples/debugging-1.bin")));
  const ControllerStatus status = Runtime({"--state", state / ""}).link.status();
  EXPECT_TRUE(status.halting_locked);
  EXPECT_EQ(status.trigger, "NOT Running");
  EXPECT_EQ(status.recordings.at(0).cause, "Trigger: NOT Running");
}

TEST(Recordings, AControllerSavesOneOnAFaultAndOnItsTriggerAndKeepsThemOverARestart) {
  const Scratch scratch;
  {
    Runtime runtime({"--state", scratch / "state"});
    runtime.run(st("Table[Slot] := 1;", {"Table:ARRAY[0..3] OF INT", "Slot:INT"}));
    EXPECT_THAT(runtime.stile({"recording", "--trigger", "Slot"}).err, HasSubstr("Slot is not a BOOL"));
    EXPECT_THAT(runtime.stile({"recording", "--trigger", "Slot = 2"}).out, HasSubstr("and on Slot = 2"));
    runtime.link.pulse({"Slot", "2"});
    ASSERT_TRUE(eventually([&] { return runtime.link.status().recordings.size() == 1; }));
    runtime.link.write({{"Slot", "9"}});
    ASSERT_TRUE(eventually([&] { return runtime.link.status().recordings.size() == 2; }));
  }
  Runtime runtime({"--state", scratch / "state"});
  EXPECT_THAT(runtime.stile({"recording"}).out,
              AllOf(HasSubstr("Trigger: Slot = 2"), HasSubstr("Fault: Main, line 1: index 9")));
  const std::string file = scratch / "fault.stilerec";
  ASSERT_EQ(runtime.stile({"recording", "--saved", "2", "-o", file}).status, 0);
  EXPECT_THAT(stile_command({"replay", file}).out,
              AllOf(HasSubstr("index 9"), HasSubstr("The replay equals what the controller saw")));
  EXPECT_THAT(stile_command({"why", "Slot", "--recording", file}).out,
              HasSubstr("Slot became 9, written by a user at 127.0.0.1."));
  EXPECT_THAT(stile_command({"replay", file, "--watch", "Slot", "--changes"}).out,
              testing::MatchesRegex("scan,time,Slot\n.*,0\n.*,2\n.*,0\n.*,9\n"));
  EXPECT_THAT(runtime.stile({"recording", "--saved", "7", "-o", file}).err, HasSubstr("no saved recording 7"));
}

TEST(Recordings, TheCommandLineRecordsPlotsComparesAndMakesATest) {
  const Scratch scratch;
  Project project = load_template("production-line");
  const std::string file = scratch.write("line.stile", project_xml(project)), recording = scratch / "run.stilerec";
  const std::string inputs = scratch.write("in.csv", "scan,Start,Stop_OK\n1,1,\n2,0,\n700,,0\n701,,1\n");
  ASSERT_EQ(stile_command({"sim", file, "--scans", "900", "--inputs", inputs, "--watch", "Stop_OK,Level", "--record",
                           recording, "--plot", scratch / "a.svg"})
                .status,
            0);
  ASSERT_EQ(stile_command({"replay", recording, "--watch", "Stop_OK,Level", "--plot", scratch / "b.svg"}).status, 0);
  EXPECT_EQ(run({"xmllint", "--noout", scratch / "a.svg"}).status, 0);
  EXPECT_THAT(read_file(scratch / "a.svg"),
              AllOf(HasSubstr(">Stop_OK<"), HasSubstr("900 scans"), read_file(scratch / "b.svg")));
  EXPECT_THAT(stile_command({"why", "Belt_Motor", "--recording", recording}).out,
              HasSubstr("00:00:06.990  scan 700: Stop_OK (input %I2) turned off for one scan"));
  EXPECT_EQ(stile_command({"replay", recording, "--what-if", file}).out,
            "No output differs from scan 1 to scan 900.\n");

  ASSERT_EQ(stile_command({"replay", recording, "--save-test", file}).status, 0);
  EXPECT_THAT(stile_command({"test", file, "--filter", "runs as"}).out, HasSubstr("1 passed, 0 failed"));
  project = load_project(file);
  project.programs[0].rungs[0].logic = Logic("[NO(Start) | NO(Running)] OUT(Running)");
  save_project(project, file);
  EXPECT_THAT(stile_command({"test", file, "--filter", "runs as"}).err,
              HasSubstr("in scan 700 of run-2000-01-01T00-00-08.stilerec"));
  const Finished edited = stile_command({"replay", recording, "--what-if", file});
  EXPECT_EQ(edited.status, 1);
  EXPECT_THAT(edited.out, StartsWith("00:00:06.990  scan 700: "));

  const Finished foreign = stile_command(
      {"replay", recording, "--what-if", scratch.write("other.stile", project_xml(load_template("conveyor")))});
  EXPECT_EQ(foreign.status, 2);
  EXPECT_THAT(foreign.err, HasSubstr("run.stilerec is a recording of another program, 'Production line'"));
  project.programs.back().text = "test('x', function() replay('../run.stilerec') end)";
  save_project(project, file);
  EXPECT_THAT(stile_command({"test", file}).err,
              HasSubstr("is not the name of a .stilerec file in the project's folder"));
}

}  // namespace
}  // namespace stile::test
