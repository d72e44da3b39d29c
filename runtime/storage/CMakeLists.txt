find_package(SQLite3 REQUIRED)
stile_library(stile_storage PUBLIC stile_common PRIVATE SQLite::SQLite3)
