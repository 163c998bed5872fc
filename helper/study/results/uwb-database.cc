// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-database.h"

#include "uwb-schema.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <SQLiteCpp/SQLiteCpp.h>
#include <sqlite3.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <iostream>
#include <optional>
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

/** The collation by_number, in which "up2" comes before "up10". */
int
CompareByNumber(void* /* unused */, int size, const void* text, int otherSize, const void* other)
{
    return strverscmp(std::string(static_cast<const char*>(text), size).c_str(),
                      std::string(static_cast<const char*>(other), otherSize).c_str());
}

void
Bind(SQLite::Statement& statement, const std::vector<Cell>& cells, int first = 1)
{
    for (const Cell& cell : cells)
    {
        std::visit([&](const auto& value) { statement.bind(first++, value); },
                   cell.value); // a NaN becomes NULL
    }
}

Cell
ReadCell(const SQLite::Column& column)
{
    return column.isInteger() ? Cell(column.getInt64())
           : column.isFloat() ? Cell(column.getDouble())
           : column.isText()  ? Cell(column.getString())
                              : Cell();
}

} // namespace

Database::Database(const std::filesystem::path& path, Access access)
    : m_path(path)
{
    bool empty = false;
    try
    {
        Call([&] {
            const char* nameless = access == Access::CREATE_LARGE ? "" : ":memory:";
            // Absolute, or a folder called "file:..." would be read as a URI.
            m_connection = std::make_shared<SQLite::Database>(
                path.empty() ? nameless : std::filesystem::absolute(path).c_str(),
                SQLite::OPEN_READWRITE);
        });
        sqlite3_busy_handler(m_connection->getHandle(), WaitWhileBusy, m_connection->getHandle());
        sqlite3_create_collation(m_connection->getHandle(),
                                 "by_number",
                                 SQLITE_UTF8,
                                 nullptr,
                                 CompareByNumber);
        m_format = static_cast<int>(GetNumbers("PRAGMA user_version")[0][0]);
        empty = m_format == 0 && Lacks("SELECT 1 FROM sqlite_master");
    }
    catch (const std::runtime_error& error)
    {
        throw InputError(error.what());
    }
    if (empty && access != Access::EXISTING)
    {
        Transact([this] {
            m_connection->exec("PRAGMA user_version = " + std::to_string(DATABASE_FORMAT) + ";" +
                               SCHEMA);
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
    if (!empty)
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
        Query("CREATE TEMP VIEW " + name + " AS SELECT " + Join(columns, ", ") +
              (stored.empty() ? " WHERE 0" : " FROM main." + name));
    }
}

void
Database::AddMissing()
{
    for (const auto& view : Query("SELECT name FROM sqlite_temp_master WHERE type = 'view'").rows)
    {
        const Database current("", Access::CREATE);
        const std::string name = view[0].GetText();
        Query("DROP VIEW temp." + name);
        if (Lacks("SELECT 1 FROM sqlite_master WHERE name = ?", view))
        {
            Query(current.Query("SELECT sql FROM sqlite_master WHERE name = ?", view)
                      .rows[0][0]
                      .GetText());
        }
        for (const auto& column :
             current.Query("SELECT name, type FROM pragma_table_info(?)", view).rows)
        {
            if (Lacks("SELECT 1 FROM pragma_table_info(?) WHERE name = ?", {name, column[0]}))
            {
                Query("ALTER TABLE " + name + " ADD \"" + column[0].GetText() + "\" " +
                      column[1].GetText());
            }
        }
    }
}

void
Database::Call(const std::function<void()>& call) const
{
    try
    {
        call();
    }
    catch (const SQLite::Exception& error)
    {
        if (error.getErrorCode() == SQLITE_NOMEM)
        {
            throw std::bad_alloc();
        }
        throw std::runtime_error((m_path.empty() ? "the temporary database" : m_path.string()) +
                                 ": " + error.what());
    }
}

void
Database::Read(const std::string& sql,
               const std::vector<Cell>& values,
               const std::function<void(Table& part)>& take) const
{
    constexpr size_t PART_ROWS = 4096;
    Call([&] {
        // It is kept only once it has come to its end, so that a failure leaves no lock behind.
        const auto idle = m_statements.extract(sql);
        const auto statement =
            idle ? idle.mapped() : std::make_shared<SQLite::Statement>(*m_connection, sql);
        Bind(*statement, values);
        for (bool more = statement->executeStep(), first = true; more || first; first = false)
        {
            Table part;
            for (int i = 0; i < statement->getColumnCount(); ++i)
            {
                part.columns.emplace_back(statement->getColumnName(i));
            }
            for (; more && part.rows.size() < PART_ROWS; more = statement->executeStep())
            {
                std::vector<Cell>& row = part.rows.emplace_back();
                row.reserve(part.columns.size());
                for (int i = 0; i < statement->getColumnCount(); ++i)
                {
                    row.push_back(ReadCell(statement->getColumn(i)));
                }
            }
            take(part);
        }
        statement->reset();
        statement->clearBindings();
        m_statements.emplace(sql, statement);
    });
}

Table
Database::Query(const std::string& sql, const std::vector<Cell>& values) const
{
    Table table;
    Read(sql, values, [&](Table& part) { table.Take(part); });
    return table;
}

void
Database::Transact(const std::function<void()>& change)
{
    Call([&] {
        std::optional<SQLite::Transaction> outermost;
        if (sqlite3_get_autocommit(m_connection->getHandle()) != 0)
        {
            outermost.emplace(*m_connection, SQLite::TransactionBehavior::IMMEDIATE);
        }
        change();
        if (outermost)
        {
            outermost->commit();
        }
    });
}

void
Database::Insert(const Tables& tables, const std::map<std::string, Cell>& shared)
{
    Transact([&] {
        for (const auto& [name, table] : tables)
        {
            if (table.rows.empty())
            {
                continue;
            }
            std::vector<std::string> columns = table.columns;
            std::vector<Cell> values;
            for (const auto& [column, value] : shared)
            {
                columns.push_back(column);
                values.push_back(value);
            }
            SQLite::Statement statement(
                *m_connection,
                "REPLACE INTO " + name + " (" + Join(columns, ", ") + ") VALUES (" +
                    Join(std::vector<std::string>(columns.size(), "?"), ", ") + ")");
            Bind(statement, values, static_cast<int>(table.columns.size()) + 1);
            for (const auto& row : table.rows)
            {
                Bind(statement, row);
                statement.exec();
                statement.reset();
            }
        }
    });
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

size_t
Database::GetFloorPoint(size_t point) const
{
    const auto other = ParseNumber(GetParameter(point, FLOOR_POINT));
    return other && *other >= 0 && *other <= INT32_MAX ? static_cast<size_t>(*other) : point;
}

} // namespace ns3::uwb
