#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <map>
#include <memory>
#include <string>
#include <variant>

#include "common/error.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace stile {

/// One connection to an SQLite file, for one thread at a time. Its members throw Error.
class Database {
 public:
  /// The file itself is bad, as opposed to the disk being full.
  struct Damaged : Error {
    using Error::Error;
  };
  /// A number that is not one is stored as NULL, and read back as it was.
  using Argument = std::variant<std::int64_t, double, std::string_view>;

  class Row {
   public:
    explicit Row(sqlite3_stmt* statement) : statement_(statement) {}
    std::int64_t whole(int column) const;
    double real(int column) const;
    std::string text(int column) const;

   private:
    sqlite3_stmt* statement_;
  };

  /// In memory if the path is empty. A file of a later format is refused, and a commit lasts across a power cut.
  Database(const std::filesystem::path& path, int format, std::initializer_list<std::string> schema);

  void run(const std::string& sql, std::initializer_list<Argument> arguments = {},
           const std::function<void(const Row&)>& each_row = {});
  /// The first cell of the result; 0 if there is none.
  std::int64_t number(const std::string& sql, std::initializer_list<Argument> arguments = {});
  /// All of it is stored, or none.
  void transact(const std::function<void()>& work);

 private:
  std::shared_ptr<sqlite3> connection_;
  std::map<std::string, std::shared_ptr<sqlite3_stmt>> statements_;
};

}  // namespace stile
