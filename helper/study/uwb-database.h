// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DATABASE_H
#define UWB_DATABASE_H

#include "uwb-table.h"

#include <filesystem>
#include <functional>
#include <map>
#include <memory>

struct sqlite3;
struct sqlite3_stmt;

namespace ns3::uwb
{

/** A result database. The manual's page on results describes its tables. */
class Database
{
  public:
    /** What to do with an empty file. */
    enum class Access
    {
        EXISTING,
        CREATE
    };

    /** \param path a file; empty for a database in memory \throw InputError if it holds something
     * else, or is of a newer release */
    explicit Database(const std::filesystem::path& path, Access access = Access::EXISTING);

    /** \return the file's format; an earlier one is read as today's, and left as it is */
    int GetStoredFormat() const
    {
        return m_format;
    }

    /** Keeps all the changes that a function makes, or if it throws none. */
    void Transact(const std::function<void()>& change);

    /** Adds rows, all or none, in place of any with the same keys. \param shared further columns,
     * with their value in every row */
    void Insert(const Tables& tables, const std::map<std::string, Cell>& shared = {});

    /** \param sql with a "?" for each value \return what it selects; NULL becomes NaN */
    Table Query(const std::string& sql, const std::vector<Cell>& values = {}) const;

    /** \return a value of the table meta; empty if there is none */
    std::string GetMeta(const std::string& key) const;

    /** \return likewise the value of a parameter at a point */
    std::string GetParameter(size_t point, const std::string& key) const;

  private:
    using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

    void Open();

    /** Hides the tables of an earlier format behind views with today's columns. */
    void ViewAsCurrent();
    Statement Prepare(const std::string& sql) const;
    void Execute(const std::string& sql);
    void Insert(const std::string& name,
                const Table& table,
                const std::map<std::string, Cell>& shared);
    void Check(bool succeeded) const;

    std::filesystem::path m_path;
    int m_format = 0;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> m_connection;
};

} // namespace ns3::uwb

#endif // UWB_DATABASE_H
