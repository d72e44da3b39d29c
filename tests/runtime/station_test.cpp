// What a controller keeps, and how it fares when killed or out of disk.
#include <sys/resource.h>

#include <thread>

#include "common/bytes.hpp"
#include "common/files.hpp"
#include "common/installation.hpp"
#include "project/project_file.hpp"
#include "runtime/firmware/package.hpp"
#include "tests/support/random.hpp"
#include "tests/support/runtime.hpp"

namespace stile::test {
namespace {

/// Its counters are far apart in memory, and equal only if they come from one scan.
Project counting(int variant = 0) {
  return st(fmt::format("%R1 := %R1 + 1; %R50000 := %R50000 + 1; %M2033:INT := %M2033:INT + 1; Far[9999] := Far[9999] "
                        "+ 1; %R2 := {};",
                        variant),
            {"Pad:ARRAY[0.." + std::to_string(variant) + "] OF INT", "Far:ARRAY[1..9999] OF INT retain"});
}

bool has_diagnostic(Runtime& runtime, const std::string& words) {
  return join(runtime.link.status().diagnostics, "\n").find(words) != std::string::npos;
}

Lines texts(const std::vector<LogEntry>& entries) {
  Lines lines;
  for (const LogEntry& entry : entries) lines.push_back(entry.text);
  return lines;
}

}  // namespace

class Station : public testing::Test {
 protected:
  Scratch scratch;
  Lines options{"--state", scratch / "state"};
};

TEST_F(Station, BootsItsLastProgramInItsLastMode) {
  Runtime(options).run(ladder({"NO(FST_SCN) ADD(%R1, 1, %R1)"}));
  for (const auto& [found, left] :
       {std::pair{Mode::Run, Mode::DoIo}, {Mode::DoIo, Mode::Idle}, {Mode::Idle, Mode::Idle}}) {
    Runtime runtime(options);
    EXPECT_EQ(runtime.link.status().mode, found);
    EXPECT_TRUE(runtime.comes_to("%R1", "2"));
    runtime.link.set_mode(left);
  }
}

TEST_F(Station, StaysStoppedAfterAFaultAndLogsIt) {
  {
    Runtime runtime(options);
    runtime.run(st("WHILE TRUE DO ; END_WHILE"));
    ASSERT_TRUE(eventually([&] { return runtime.link.log(Log::Faults, 9).size() == 3; }));
  }
  Runtime runtime(options);
  EXPECT_EQ(runtime.link.status().mode, Mode::Idle);
  EXPECT_THAT(texts(runtime.link.log(Log::Faults, 9)),
              ElementsAre(StartsWith("Started in IDLE"), StartsWith("Fault: Main, line 1: watchdog"),
                          "Saved recording 1.", StartsWith("Shut down"), StartsWith("Started in IDLE")));
}

TEST_F(Station, NeverStartsAMachineOnDamagedDataAndKeepsTheFile) {
  for (const std::string name : {"retained.bin", "program.bin"}) {
    Runtime(options).run(counting());
    scratch.write("state/" + name, "STILE damaged");
    scratch.write("state/logs.sqlite", std::string(5000, 'x'));
    Runtime runtime(options);
    EXPECT_EQ(runtime.link.status().mode, Mode::Idle);
    EXPECT_TRUE(has_diagnostic(runtime, name + " could not be read"));
    EXPECT_EQ(read_file(scratch / ("state/" + name + ".damaged")), "STILE damaged");
    EXPECT_TRUE(eventually([&] {
      return join(texts(runtime.link.log(Log::Faults, 9)), "").find("The logs were damaged") != std::string::npos;
    }));
  }
}

TEST_F(Station, WritesRetainedDataOnlyWhenItChanges) {
  options.insert(options.end(), {"--retain-within", "20ms"});
  Runtime runtime(options);
  runtime.run(ladder({"ADD(Scans, 1, Scans)"}, {"Scans:DINT"}));
  const std::string file = scratch / "state/retained.bin";
  ASSERT_TRUE(eventually([&] { return std::filesystem::remove(file); }));
  const int start = std::stoi(runtime.values("Scans"));
  ASSERT_TRUE(eventually([&] { return std::stoi(runtime.values("Scans")) > start + 20; }));
  EXPECT_FALSE(std::filesystem::exists(file));
  runtime.link.write({{"%M1", "1"}});
  EXPECT_TRUE(eventually([&] { return std::filesystem::exists(file); }));
}

TEST_F(Station, AFullDiskGivesADiagnosticAndTheScanGoesOn) {
  {
    Runtime runtime(options);
    runtime.run(counting());
    const auto allow = [&](rlim_t bytes) {
      const rlimit limit{bytes, RLIM_INFINITY};
      return ::prlimit(runtime.process.id(), RLIMIT_FSIZE, &limit, nullptr);
    };
    ASSERT_EQ(allow(16), 0);
    ASSERT_TRUE(eventually([&] {
      return has_diagnostic(runtime, "Retained data is not being saved") &&
             has_diagnostic(runtime, "logs are not being saved");
    }));
    EXPECT_THAT(refusal([&] { runtime.link.download(package_of(counting(1))); }), HasSubstr("cannot write"));
    const std::string count = runtime.values("%R1");
    EXPECT_TRUE(eventually([&] { return runtime.values("%R1") != count; }));
    EXPECT_EQ(runtime.values("%R2 %SR5"), "0 2");
    allow(RLIM_INFINITY);
    ASSERT_TRUE(eventually([&] { return runtime.link.status().diagnostics.empty(); }));
    allow(16);
    runtime.link.set_mode(Mode::Idle);
    runtime.process.kill();
  }
  Runtime runtime(options);
  EXPECT_EQ(runtime.link.status().mode, Mode::Idle) << "a stop must be remembered even then";
  EXPECT_THAT(texts(runtime.link.log(Log::Audit, 9)), testing::Contains(HasSubstr("refused")));
}

TEST_F(Station, AHundredKillsEachLeaveAWholeProgramAndOneScansData) {
  trust_new_key(scratch);
  const std::string firmware = read_file(pack(scratch, stripped_runtime(scratch), "2.0"));
  const std::vector<ProgramPackage> programs{package_of(counting(0)), package_of(counting(1))};
  options.insert(options.end(), {"--retain-within", "10ms"});
  Runtime(options).run(counting());
  Random random(1);
  std::set<std::string> counts;
  for (int round = 0; round <= 100; ++round) {
    Runtime runtime(options);
    const ControllerStatus status = runtime.link.status();
    const ProgramPackage& stored = programs[status.fingerprint == fingerprint_of(programs[0].image) ? 0 : 1];
    ASSERT_EQ(status.fingerprint, fingerprint_of(stored.image)) << round;
    ASSERT_EQ(runtime.link.upload(), stored.source) << round;
    const Lines values = split(runtime.values("%R1 %R50000 %M2033:INT Far[9999]"), ' ');
    ASSERT_THAT(values, testing::Each(values[0])) << round;
    for (const std::string& line : status.diagnostics) ASSERT_THAT(line, HasSubstr("was rolled back")) << round;
    if (round == 100) break;
    counts.insert(values[0]);

    runtime.link.set_mode(Mode::Run);
    const std::jthread activity([&] {
      refusal([&] {
        if (round % 3 == 2) runtime.link.send_firmware(firmware, [](double) {});
        if (round % 3 != 1) return;
        for (int turn = 0;; ++turn) {
          runtime.link.download(programs[turn % 2], turn % 3 == 2 ? Loading::Stop : Loading::Online);
          runtime.link.set_mode(Mode::Run);
        }
      });
    });
    // A few wait long enough for the new firmware to pass its trial.
    std::this_thread::sleep_for(std::chrono::milliseconds(random.below(round % 30 == 29 ? 2500
                                                                       : round % 3 == 2 ? 500
                                                                                        : 120)));
    runtime.process.kill();
  }
  EXPECT_GT(counts.size(), 50U) << "the data should have moved on between kills";
}

TEST_F(Station, ABackupClonesProgramDataAndUsers) {
  Runtime source(options);
  source.run(ladder({"NO(FST_SCN) ADD(Starts, 1, Starts)"}, {"Starts:DINT =41 retain"}));
  source.link.change_user({"boss", UserRole::Administrator, "long enough"});
  const std::string backup = source.link.backup();
  const Lines other{"--state", scratch / "other"};
  {
    Runtime clone(other);
    clone.run(counting());
    EXPECT_THAT(refusal([&] { clone.link.restore(backup.substr(0, backup.size() - 1)); }), HasSubstr("damaged"));
    EXPECT_EQ(clone.link.status().mode, Mode::Run);
    clone.link.restore(backup);
    EXPECT_THROW(clone.link.status(), LoginRefused);
    clone.process.kill();
  }
  Runtime clone(other, {"boss", "long enough"});
  EXPECT_EQ(clone.values("Starts %R1 %SR5"), "42 0 0");
  EXPECT_EQ(clone.link.upload(), source.link.upload());
}

TEST_F(Station, RunsNewFirmwareAndRollsBackWhatIsNotHealthy) {
  trust_new_key(scratch);
  options.insert(options.end(), {"--healthy-within", "5s"});
  const auto script = [&](const std::string& version, const std::string& line) {
    return pack(scratch, scratch.write("script", "#!/bin/sh\n" + line + "\n"), version, {"--model", own_model()});
  };
  const Credentials boss{"boss", "long enough"};
  {
    Runtime runtime(options);
    runtime.run(ladder({"NO(FST_SCN) ADD(%R1, 1, %R1)"}));
    runtime.link.change_user({boss.user, UserRole::Administrator, boss.password});
    const auto send = [&](const std::string& package) {
      return runtime.stile({"STILE_PASSWORD=long enough", "firmware", "send", package, "--user", "boss"});
    };
    EXPECT_EQ(send(pack(scratch, stripped_runtime(scratch), "2.0")).out,
              "The controller has firmware 2.0, and is in RUN.\n");
    const Finished crashing = send(script("3.0", "exit 7"));
    EXPECT_EQ(crashing.status, 1);
    EXPECT_EQ(crashing.out,
              "Firmware 3.0 was rolled back: it ended with status 7 before it was healthy. The controller has firmware "
              "2.0, and is in RUN.\n");
    EXPECT_THAT(send(script("4.0", "read never")).out,
                StartsWith("Firmware 4.0 was rolled back: it did not come up healthy in time."));
    EXPECT_EQ(runtime.process.stop(), 0);
  }
  {
    Runtime runtime(options, boss);
    EXPECT_EQ(runtime.link.status().firmware.version, "2.0");
    EXPECT_TRUE(runtime.comes_to("%R1", "5"));
  }
  scratch.write("state/firmware/stile-runtime-a", "rot");
  EXPECT_EQ(Runtime(options, boss).link.status().firmware.version, version());
}

TEST_F(Station, RefusesFirmwareThatIsUnsignedAlteredOrForAnotherModel) {
  Runtime runtime(options);
  runtime.run(ladder({"NO(FST_SCN) ADD(%R1, 1, %R1)"}));
  const auto verdict = [&](const std::string& bytes) {
    return refusal([&] { runtime.link.send_firmware(bytes, [](double) {}); });
  };
  EXPECT_THAT(verdict("x"), HasSubstr("no owner's key"));
  trust_new_key(scratch);
  const auto packed = [&](const Scratch& owner, const std::string& model) {
    return read_file(pack(owner, owner.write("script", "#!/bin/sh\n"), "2.0", {"--model", model}));
  };
  const BinaryFormat format{"STILEFMW", 1, ""};
  const std::string good = packed(scratch, own_model()), content(format.open(good));
  const Scratch stranger;
  trust_new_key(stranger);
  EXPECT_THAT(verdict(packed(stranger, own_model())), HasSubstr("not signed with the owner's key"));
  EXPECT_THAT(verdict(packed(scratch, "soft-plc-abacus")), HasSubstr("is for the model soft-plc-abacus"));
  EXPECT_THAT(verdict(format.seal(content.substr(0, content.size() - 65) + '\0')), HasSubstr("is not signed"));
  EXPECT_THAT(verdict(read_file(stripped_runtime(scratch))), HasSubstr("not a Stile firmware package"));
  for (std::size_t at = 0; at < content.size(); ++at) {
    std::string altered = content;
    altered[at] ^= 1;
    ASSERT_NE(verdict(format.seal(altered)), "no error") << at;
  }
  EXPECT_EQ(runtime.values("%R1 %SR5"), "1 2");
  EXPECT_FALSE(runtime.link.status().firmware.on_trial);
}

TEST_F(Station, SaysWhetherItHasRealTimePriority) {
  const bool permitted = run({"chrt", "--fifo", "1", "true"}).status == 0;
  EXPECT_THAT(Runtime({"--priority", "1"}).link.status().scheduling,
              StartsWith(permitted ? "real-time priority 1;" : "real-time priority is not permitted"));
}

TEST_F(Station, VersionOneSamplesStillWork) {
  std::filesystem::copy(source_file("tests/samples/state-1"), scratch / "state",
                        std::filesystem::copy_options::recursive);
  Runtime runtime(options, {"sample", "sample password"});
  EXPECT_TRUE(runtime.comes_to("Total", "42"));
  EXPECT_THAT(texts(runtime.link.log(Log::Audit, 9)), testing::Contains("mode RUN"));
  EXPECT_THAT(runtime.link.status().firmware.failure, StartsWith("Firmware 1.0 was rolled back"));
  EXPECT_THAT(runtime.link.panel({}, true), AllOf(HasSubstr("\"42\""), HasSubstr("\"Small\""),
                                                  HasSubstr("The lamp is on"), HasSubstr("data:image/svg")));
  EXPECT_TRUE(parse_project(runtime.link.upload(), "p") == load_project(source_file("tests/samples/project-1.stile")));
  runtime.link.restore(read_file(source_file("tests/samples/backup-1.stilebak")));
  EXPECT_EQ(runtime.values("Total Slots[2].Name"), "41 's2'");
  EXPECT_THAT(stile_command({"firmware", "show", source_file("tests/samples/firmware-1.stilefw"), "--key",
                             scratch / "state/owner.pub"})
                  .out,
              HasSubstr("firmware 1.0 for soft-plc-x86_64"));
}

}  // namespace stile::test
