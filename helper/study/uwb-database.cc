// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-database.h"

#include "uwb-schema.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <sqlite3.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <stdexcept>

namespace ns3::uwb
{

namespace
{

/** Waits for as long as another program holds the file. \return 0 if a signal ends the wait */
int
WaitWhileBusy(void* connection, int tries)
{
    constexpr int PAUSE_US = 20000;
    constexpr int SILENT_TRIES = 100;
    if (tries == SILENT_TRIES)
    {
        std::cerr << "\nWaiting for another program, which holds "
                  << Printable(sqlite3_db_filename(static_cast<sqlite3*>(connection), "main"))
                  << " locked; end its query or close it.\n";
    }
    return usleep(PAUSE_US) == 0 ? 1 : 0;
}

int
Bind(sqlite3_stmt* statement, int index, const Cell& cell)
{
    if (const auto* whole = std::get_if<int64_t>(&cell.value))
    {
        return sqlite3_bind_int64(statement, index, *whole);
    }
    if (const auto* number = std::get_if<double>(&cell.value))
    {
        return sqlite3_bind_double(statement, index, *number);
    } // a NaN becomes NULL
    const auto& text = std::get<std::string>(cell.value);
    return sqlite3_bind_text64(statement,
                               index,
                               text.data(),
                               text.size(),
                               SQLITE_STATIC,
                               SQLITE_UTF8);
}

Cell
Read(sqlite3_stmt* statement, int column)
{
    switch (sqlite3_column_type(statement, column))
    {
    case SQLITE_INTEGER:
        return sqlite3_column_int64(statement, column);
    case SQLITE_FLOAT:
        return sqlite3_column_double(statement, column);
    case SQLITE_TEXT:
        return reinterpret_cast<const char*>(sqlite3_column_text(statement, column));
    default:
        return NAN;
    }
}

} // namespace

Database::Database(const std::filesystem::path& path, Access access)
    : m_path(path),
      m_connection(nullptr, sqlite3_close)
{
    bool empty = false;
    try
    {
        Open();
        m_format = static_cast<int>(Query("PRAGMA user_version").GetNumbers()[0][0]);
        empty = m_format == 0 && Query("SELECT 1 FROM sqlite_master").rows.empty();
    }
    catch (const std::runtime_error& error)
    {
        throw InputError(error.what());
    }
    if (empty && access == Access::CREATE)
    {
        Transact([this] {
            Execute("PRAGMA user_version = " + std::to_string(DATABASE_FORMAT) + ";" + SCHEMA);
        });
        m_format = DATABASE_FORMAT;
    }
    if (m_format < 1 || m_format > DATABASE_FORMAT)
    {
        throw InputError(path.string() +
                         (m_format > DATABASE_FORMAT
                              ? ": the database is from a newer release; this one reads format " +
                                    std::to_string(DATABASE_FORMAT)
                              : ": it holds no results of coop-uwb"));
    }
    if (m_format < DATABASE_FORMAT)
    {
        ViewAsCurrent();
    }
}

void
Database::ViewAsCurrent()
{
    const Database current("", Access::CREATE);
    const std::string listColumns = "SELECT name FROM pragma_table_info(?, 'main')";
    for (const auto& table :
         current.Query("SELECT name FROM sqlite_master WHERE type = 'table'").rows)
    {
        const auto stored = Query(listColumns, table).rows;
        const auto wanted = current.Query(listColumns, table).rows;
        if (stored.size() == wanted.size())
        {
            continue; // formats only add tables and columns
        }
        std::vector<std::string> columns;
        for (const auto& column : wanted)
        {
            const std::string name = column[0].GetText();
            const bool has = std::any_of(stored.begin(), stored.end(), [&](const auto& other) {
                return other[0].GetText() == name;
            });
            columns.push_back((has ? "\"" : "NULL AS \"") + name + "\"");
        }
        const std::string name = table[0].GetText();
        Execute("CREATE TEMP VIEW " + name + " AS SELECT " + Join(columns, ", ") +
                (stored.empty() ? " WHERE 0" : " FROM main." + name));
    }
}

void
Database::Open()
{
    sqlite3* connection = nullptr;
    // Absolute, or a folder called "file:..." would be read as a URI.
    const int status =
        sqlite3_open_v2(m_path.empty() ? ":memory:" : std::filesystem::absolute(m_path).c_str(),
                        &connection,
                        SQLITE_OPEN_READWRITE,
                        nullptr);
    m_connection.reset(connection);
    Check(status == SQLITE_OK);
    sqlite3_busy_handler(connection, WaitWhileBusy, connection);
}

Database::Statement
Database::Prepare(const std::string& sql) const
{
    sqlite3_stmt* prepared = nullptr;
    Check(sqlite3_prepare_v2(m_connection.get(), sql.c_str(), -1, &prepared, nullptr) == SQLITE_OK);
    return {prepared, sqlite3_finalize};
}

Table
Database::Query(const std::string& sql, const std::vector<Cell>& values) const
{
    const Statement statement = Prepare(sql);
    for (size_t i = 0; i < values.size(); ++i)
    {
        Check(Bind(statement.get(), static_cast<int>(i) + 1, values[i]) == SQLITE_OK);
    }
    Table table;
    const int columns = sqlite3_column_count(statement.get());
    for (int i = 0; i < columns; ++i)
    {
        table.columns.emplace_back(sqlite3_column_name(statement.get(), i));
    }
    int status = 0;
    while ((status = sqlite3_step(statement.get())) == SQLITE_ROW)
    {
        std::vector<Cell>& row = table.rows.emplace_back();
        for (int i = 0; i < columns; ++i)
        {
            row.push_back(Read(statement.get(), i));
        }
    }
    Check(status == SQLITE_DONE);
    return table;
}

std::string
Database::GetMeta(const std::string& key) const
{
    return Query("SELECT (SELECT value FROM meta WHERE key = ?)", {key}).rows[0][0].GetText();
}

std::string
Database::GetParameter(size_t point, const std::string& key) const
{
    return Query("SELECT (SELECT value FROM parameters WHERE point = ? AND key = ?)", {point, key})
        .rows[0][0]
        .GetText();
}

void
Database::Check(bool succeeded) const
{
    if (!succeeded)
    {
        throw std::runtime_error(m_path.string() + ": " + sqlite3_errmsg(m_connection.get()));
    }
}

void
Database::Execute(const std::string& sql)
{
    Check(sqlite3_exec(m_connection.get(), sql.c_str(), nullptr, nullptr, nullptr) == SQLITE_OK);
}

void
Database::Transact(const std::function<void()>& change)
{
    if (sqlite3_get_autocommit(m_connection.get()) == 0)
    {
        change();
        return;
    }
    Execute("BEGIN IMMEDIATE");
    try
    {
        change();
        Execute("COMMIT");
    }
    catch (...)
    {
        sqlite3_exec(m_connection.get(), "ROLLBACK", nullptr, nullptr, nullptr);
        throw;
    }
}

void
Database::Insert(const Tables& tables, const std::map<std::string, Cell>& shared)
{
    Transact([&] {
        for (const auto& [name, table] : tables)
        {
            if (!table.rows.empty())
            {
                Insert(name, table, shared);
            }
        }
    });
}

void
Database::Insert(const std::string& name,
                 const Table& table,
                 const std::map<std::string, Cell>& shared)
{
    std::vector<std::string> columns = table.columns;
    for (const auto& [column, value] : shared)
    {
        columns.push_back(column);
    }
    const std::vector<std::string> marks(columns.size(), "?");
    const Statement statement = Prepare("REPLACE INTO " + name + " (" + Join(columns, ", ") +
                                        ") VALUES (" + Join(marks, ", ") + ")");
    sqlite3_stmt* prepared = statement.get();
    auto index = static_cast<int>(table.columns.size());
    for (const auto& [column, value] : shared)
    {
        Check(Bind(prepared, ++index, value) == SQLITE_OK);
    }
    for (const auto& row : table.rows)
    {
        for (size_t i = 0; i < row.size(); ++i)
        {
            Check(Bind(prepared, static_cast<int>(i) + 1, row[i]) == SQLITE_OK);
        }
        Check(sqlite3_step(prepared) == SQLITE_DONE);
        sqlite3_reset(prepared);
    }
}

} // namespace ns3::uwb
