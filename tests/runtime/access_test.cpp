#include "common/crypto.hpp"
#include "common/files.hpp"
#include "common/installation.hpp"
#include "runtime/controller/link_session.hpp"
#include "runtime/controller/panel_link.hpp"
#include "runtime/link/messages.hpp"
#include "tests/support/random.hpp"
#include "tests/support/runtime.hpp"

namespace stile::test {
namespace {

const std::string password = "correct horse";

std::string ask(MessageClient& client, const Json& request) {
  return Json::parse(client.exchange(request.dump())).value("error", "ok");
}

}  // namespace

TEST(Access, EachRoleIsRefusedWhatItMayNotDo) {
  const std::vector<Lines> first_allowed{
      {"sample", "fault-log"},
      {"write"},
      {"force", "release", "release-all", "mode", "warm-restart", "cold-restart", "preview", "download", "switch",
       "revert", "upload", "audit-log"},
      {"backup", "restore", "users", "set-user", "remove-user", "firmware-data", "firmware-install"}};
  Runtime runtime;
  runtime.run(ladder({"OUT(%Q1)"}));
  for (const UserRole role : {UserRole::Administrator, UserRole::Engineer, UserRole::Operator, UserRole::Viewer})
    runtime.link.change_user({std::string(name_of(role)), role, password});
  for (int role = -1; role < 4; ++role) {
    MessageClient client(runtime.endpoint);
    if (role >= 0) {
      ASSERT_EQ(ask(client, {{"op", "login"}, {"user", user_role_names[role]}, {"password", password}}), "ok");
    }
    for (int needed = 0; needed < 4; ++needed) {
      for (const std::string& op : first_allowed[needed]) {
        const std::string answer = ask(client, {{"op", op}, {"mode", "idle"}, {"name", "%Q1"}, {"value", "0"}});
        EXPECT_EQ(answer == "log in first" || answer.find("needs the role") != std::string::npos, role < needed)
            << role << " " << op << ": " << answer;
      }
    }
    const ControllerStatus status = runtime.link.status();
    EXPECT_EQ(status.mode, role < 2 ? Mode::Run : Mode::Idle);
  }
}

TEST(Access, ChangesToAUserCountAtOnceAndAllIsAudited) {
  const Scratch scratch;
  Runtime runtime({"--state", scratch / "state"});
  EXPECT_THAT(refusal([&] {
                runtime.link.change_user({"ann", UserRole::Operator, password});
              }),
              HasSubstr("needs an administrator"));
  EXPECT_THAT(refusal([&] {
                runtime.link.change_user({"boss", UserRole::Administrator, "short"});
              }),
              HasSubstr("from 8"));
  runtime.link.change_user({"boss", UserRole::Administrator, password});
  runtime.link.change_user({"ann'); --", UserRole::Operator, password});
  EXPECT_THROW(RemoteController(runtime.endpoint, {"ann'); --", "wrong"}), LoginRefused);
  RemoteController ann(runtime.endpoint, {"ANN'); --", password});
  ann.write({{"%R1", "5"}});
  EXPECT_THAT(refusal([&] {
                ann.change_user({"ann'); --", UserRole::Administrator});
              }),
              HasSubstr("needs the role administrator"));
  ann.change_user({"ann'); --", std::nullopt, "one of her own"});
  runtime.link.change_user({"ann'); --", UserRole::Viewer});
  EXPECT_THAT(refusal([&] { ann.write({{"%R1", "6"}}); }), HasSubstr("has the role viewer"));
  runtime.link.remove_user("ann'); --");
  EXPECT_THROW(ann.status(), LoginRefused);
  EXPECT_THAT(refusal([&] { runtime.link.remove_user("boss"); }), HasSubstr("needs an administrator"));

  Lines audit;
  for (const LogEntry& entry : runtime.link.log(Log::Audit, 99))
    audit.push_back(entry.user + " " + entry.address + " " + entry.text);
  EXPECT_THAT(audit, testing::IsSupersetOf({"ann'); -- 127.0.0.1 login: refused", "ann'); -- 127.0.0.1 write %R1 = 5",
                                            "boss 127.0.0.1 remove-user ann'); --"}));
  for (const auto& file : std::filesystem::directory_iterator(scratch / "state")) {
    if (file.is_regular_file()) {
      EXPECT_THAT(read_file(file), Not(HasSubstr(password))) << file;
    }
  }
  scratch.write("state/users.bin", "");
  EXPECT_THAT(refusal([&] { RemoteController anyone(runtime.endpoint); }), HasSubstr("nobody can log in"));
}

TEST(Access, GuessingIsThrottledByAddressAndByName) {
  using namespace std::chrono_literals;
  LoginThrottle throttle;
  LoginThrottle::Time now;
  const auto attempt = [&](const char* address, const char* name) {
    return refusal([&] { throttle.attempt(address, name, now); });
  };
  for (int guess = 0; guess < 3; ++guess) EXPECT_EQ(attempt("a", "boss"), "no error");
  EXPECT_EQ(attempt("a", "other"), "too many failed logins; try again in 1 s");
  EXPECT_EQ(attempt("b", "BOSS"), "too many failed logins; try again in 1 s");
  for (int guess = 0; guess < 20; ++guess) {
    now += 15min;
    ASSERT_EQ(attempt("a", "boss"), "no error");
  }
  now += 30s;
  EXPECT_THAT(attempt("a", "boss"), HasSubstr("870 s"));
  EXPECT_EQ(attempt("b", "boss"), "no error");

  Runtime runtime;
  runtime.link.change_user({"boss", UserRole::Administrator, password});
  EXPECT_TRUE(eventually([&] {
    return refusal([&] { RemoteController guess(runtime.endpoint, {"boss", "guess"}); }).starts_with("too many");
  }));
}

TEST(Access, NobodyMakesTheFirstUserFromAfar) {
  stile::Station station("");
  StationPanelHost host(station);
  PanelService panels(host, station.folder());
  const std::string request = R"({"op":"set-user","name":"x","role":"administrator","password":"long enough"})";
  EXPECT_THAT(make_link_session(station, panels, {station, "192.0.2.7", true})->answer(request),
              HasSubstr("log in first"));
  EXPECT_THAT(make_link_session(station, panels, {station, "127.0.0.1", false})->answer(request),
              HasSubstr("log in first"));
  EXPECT_THAT(run(Runtime::command({"--tls"})).err, HasSubstr("needs a user"));
}

TEST(Access, TlsIsPinnedOnFirstUse) {
  const Scratch scratch;
  ASSERT_EQ(run({"env", "STILE_NEW_PASSWORD=" + password, sibling_program("stile").string(), "users", "add", "boss",
                 "--role", "administrator", "--state", scratch / "state"})
                .status,
            0);
  const std::string identity = make_tls_identity(), pinned = certificate_fingerprint(identity);
  scratch.write("state/identity.pem", identity);
  Runtime runtime({"--state", scratch / "state", "--tls"}, {"boss", password, pinned});
  EXPECT_THROW(RemoteController(runtime.endpoint, {"boss", password}), UnknownCertificate);
  const Finished peer = run({"openssl", "s_client", "-brief", "-connect", to_string(runtime.endpoint)});
  EXPECT_THAT(peer.err, HasSubstr("TLSv1.3"));

  const auto status = [&](const Lines& more = {}) {
    Lines command{"STILE_PASSWORD=" + password, "status", "--user", "boss"};
    command.insert(command.end(), more.begin(), more.end());
    return runtime.stile(command);
  };
  EXPECT_THAT(status().err, HasSubstr("Pinned the certificate of " + to_string(runtime.endpoint) + ": " + pinned));
  EXPECT_EQ(status().err, "");

  runtime.process.stop();
  std::filesystem::remove(scratch / "state/identity.pem");
  ChildProcess impostor(
      Runtime::command({"--state", scratch / "state", "--tls", "--listen", to_string(runtime.endpoint)}));
  ASSERT_TRUE(impostor.read_line(std::chrono::seconds(60)));
  EXPECT_THAT(status().err, HasSubstr("has changed"));
  EXPECT_EQ(status({"--trust", pinned}).status, 2);
  EXPECT_EQ(status({"--trust", certificate_fingerprint(read_file(scratch / "state/identity.pem"))}).status, 0);
}

TEST(Access, AnOversizedMessageEndsOnlyItsOwnConnection) {
  Runtime runtime;
  runtime.run(ladder({"NO(FST_SCN) ADD(%R1, 1, %R1)"}));
  EXPECT_THROW(MessageClient(runtime.endpoint).exchange(std::string(max_message_bytes + 1, ' ')), LinkLost);
  runtime.link.change_user({"boss", UserRole::Administrator, password});
  EXPECT_THROW(MessageClient(runtime.endpoint).exchange(std::string(20'000, ' ')), LinkLost);
  EXPECT_EQ(runtime.values("%R1 %SR5"), "1 2");
}

TEST(Access, EveryDamagedMessageIsAnswered) {
  stile::Station station("");
  StationPanelHost host(station);
  PanelService panels(host, station.folder());
  const std::unique_ptr<Correspondent> session = make_link_session(station, panels, {station, "127.0.0.1", true});
  for (const std::string message :
       {R"({"op":"sample","names":["%R1:DINT","A.b"],"probes":[{"program":"Main","first":0,"count":4}]})",
        R"({"op":"download","image":"U1RJTEVJTUcB","source":"x","how":"online","replaces":""})",
        R"({"op":"firmware-data","offset":0,"data":"AAAA","count":-1,"op":"fault-log"})"}) {
    for (unsigned seed = 0; seed < cases(300); ++seed)
      ASSERT_THAT(session->answer(Random(seed).damaged(message)), HasSubstr("\"ok\":"));
  }
}

}  // namespace stile::test
