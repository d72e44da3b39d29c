#include "runtime/storage/database.hpp"

#include <sqlite3.h>

#include <cmath>

namespace stile {

std::int64_t Database::Row::whole(int column) const { return sqlite3_column_int64(statement_, column); }

double Database::Row::real(int column) const {
  sqlite3_value* value = sqlite3_column_value(statement_, column);
  return sqlite3_value_type(value) == SQLITE_NULL ? NAN : sqlite3_value_double(value);
}

std::string Database::Row::text(int column) const {
  const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(statement_, column));
  return text ? text : "";
}

Database::Database(const std::filesystem::path& path, int format, std::initializer_list<std::string> schema) {
  sqlite3* opened = nullptr;
  const int status = sqlite3_open_v2(path.empty() ? ":memory:" : path.c_str(), &opened,
                                     SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, nullptr);
  connection_.reset(opened, sqlite3_close_v2);
  if (status != SQLITE_OK) throw Error(sqlite3_errstr(status));
  const std::int64_t found = number("PRAGMA user_version");
  if (found > format) fail("it was written by a newer Stile");
  if (found == 0) run("PRAGMA auto_vacuum = FULL");
  for (const char* setting :
       {"journal_mode = WAL", "synchronous = FULL", "cache_size = -256", "journal_size_limit = 1048576"})
    run(std::string("PRAGMA ") + setting);
  if (found == format) return;
  transact([&] {
    for (const std::string& table : schema) run(table);
    run(fmt::format("PRAGMA user_version = {}", format));
  });
}

void Database::run(const std::string& sql, std::initializer_list<Argument> arguments,
                   const std::function<void(const Row&)>& each_row) {
  std::shared_ptr<sqlite3_stmt>& kept = statements_[sql];
  int status = SQLITE_OK, index = 0;
  if (!kept) {
    sqlite3_stmt* prepared = nullptr;
    status = sqlite3_prepare_v2(connection_.get(), sql.c_str(), -1, &prepared, nullptr);
    kept.reset(prepared, sqlite3_finalize);
  }
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement(kept.get(), sqlite3_reset);
  for (const Argument& argument : arguments) {
    if (status != SQLITE_OK) break;
    const auto* text = std::get_if<std::string_view>(&argument);
    const auto* real = std::get_if<double>(&argument);
    ++index;
    status = text   ? sqlite3_bind_text(kept.get(), index, text->empty() ? "" : text->data(),
                                        static_cast<int>(text->size()), nullptr)
             : real ? sqlite3_bind_double(kept.get(), index, *real)
                    : sqlite3_bind_int64(kept.get(), index, std::get<std::int64_t>(argument));
  }
  while ((status == SQLITE_OK || status == SQLITE_ROW) && (status = sqlite3_step(kept.get())) == SQLITE_ROW) {
    if (each_row) each_row(Row(kept.get()));
  }
  if (status == SQLITE_CORRUPT || status == SQLITE_NOTADB) throw Damaged(sqlite3_errmsg(connection_.get()));
  if (status != SQLITE_DONE) throw Error(sqlite3_errmsg(connection_.get()));
}

std::int64_t Database::number(const std::string& sql, std::initializer_list<Argument> arguments) {
  std::int64_t result = 0;
  run(sql, arguments, [&](const Row& row) { result = row.whole(0); });
  return result;
}

void Database::transact(const std::function<void()>& work) {
  run("BEGIN");
  try {
    work();
    run("COMMIT");
  } catch (...) {
    sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

}  // namespace stile
