#include "tests/support/plc.hpp"

namespace stile::test {
namespace {

std::string value_of(const std::string& expression, const std::string& type) {
  const Lines tags{"Result:" + type,  "N:INT =30000", "Neg:INT =-7", "D:DINT =16777217",
                   "W:WORD =16#8001", "X:REAL =0.1",  "Zero:INT"};
  return Plc({"MOV(" + expression + ", Result)"}, tags).scan()["Result"];
}

}  // namespace

TEST(Expressions, FollowIecPrecedence) {
  EXPECT_EQ(value_of("2 + 3 * Neg - 10 / 4", "INT"), "-21");
  EXPECT_EQ(value_of("TRUE OR FALSE AND FALSE", "BOOL"), "1");
  EXPECT_EQ(value_of("NOT FALSE XOR TRUE", "BOOL"), "0");
  EXPECT_EQ(value_of("N > 1 = Neg < 1 & 1 <> 2", "BOOL"), "1");
  EXPECT_EQ(value_of("100 - 10 - Neg", "INT"), "97");
}

TEST(Expressions, IntegersWrapAndTruncate) {
  EXPECT_EQ(value_of("N + N", "INT"), "-5536");
  EXPECT_EQ(value_of("Neg / 2", "INT"), "-3");
  EXPECT_EQ(value_of("Neg MOD 4", "INT"), "-3");
  EXPECT_EQ(value_of("N / Zero", "INT"), "0");
}

TEST(Expressions, LiteralsTakeTheTypeThatIsNeeded) {
  EXPECT_EQ(value_of("1000 * 60 / 100", "INT"), "600");
  EXPECT_EQ(value_of("N * 100000 / 100000", "DINT"), "-12949");
  EXPECT_EQ(value_of("N + 100000", "DINT"), "130000");
  EXPECT_EQ(value_of("D * 1.0", "LREAL"), "16777217.0");
  EXPECT_EQ(value_of("Neg * 0.5", "REAL"), "-3.5");
  EXPECT_EQ(value_of("7 / 2", "REAL"), "3.0");
  EXPECT_EQ(value_of("X = 0.1", "BOOL"), "1");
  EXPECT_EQ(value_of("-9223372036854775808", "LINT"), "-9223372036854775808");
  EXPECT_EQ(value_of("18_446_744_073_709_551_615", "ULINT"), "18446744073709551615");
  EXPECT_EQ(value_of("16#FFFF", "INT"), "-1");
  EXPECT_EQ(value_of("NOT 10", "WORD"), "65525");
}

TEST(Expressions, MixedSignsCompareAsNumbers) {
  EXPECT_EQ(value_of("Neg < W", "BOOL"), "1");
  EXPECT_EQ(value_of("W AND Neg", "WORD"), "32769");
  EXPECT_EQ(value_of("W.15 AND W.0 AND NOT W.1", "BOOL"), "1");
}

TEST(Expressions, DoTimeArithmetic) {
  EXPECT_EQ(value_of("T#1m30s + T#1ms * N", "TIME"), "120000");
  EXPECT_EQ(value_of("1.5 * T#1s - T#2s / 4", "TIME"), "1000");
  EXPECT_EQ(value_of("TOD#23:30:00 + T#1h", "TOD"), "TOD#00:30:00");
  EXPECT_EQ(value_of("DT#2024-02-28-12:00:00 + T#1d", "DT"), "DT#2024-02-29-12:00:00");
  EXPECT_EQ(value_of("D#2001-01-01 - D#2000-12-31", "TIME"), "86400000");
}

TEST(Expressions, RealsFollowIeee) {
  EXPECT_EQ(value_of("X / Zero", "REAL"), "inf");
  EXPECT_EQ(value_of("X * 0 / Zero = X * 0 / Zero", "BOOL"), "0");
  EXPECT_EQ(value_of("X", "LREAL"), "0.10000000149011612");
}

}  // namespace stile::test
