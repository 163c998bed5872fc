// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DATABASE_H
#define UWB_DATABASE_H

#include "ns3/uwb-table.h"

#include <filesystem>
#include <functional>
#include <map>
#include <memory>

namespace SQLite
{
class Database;
class Statement;
} // namespace SQLite

namespace ns3::uwb
{

/** A result database. The manual's page on results describes its tables. With `COLLATE
 * by_number`, its queries put "up2" before "up10". */
class Database
{
  public:
    /** What to do with an empty file. */
    enum class Access
    {
        EXISTING,
        CREATE,
        CREATE_LARGE //!< likewise; without a path, what outgrows a cache goes to a nameless file
    };

    /** \param path a file; empty for a database in memory \throw InputError if it holds something
     * else, or is of a newer release */
    explicit Database(const std::filesystem::path& path, Access access = Access::EXISTING);

    /** \return the file's format; an earlier one is read as today's, and left as it is */
    int GetStoredFormat() const
    {
        return m_format;
    }

    /** Adds the tables and columns that the file lacks, so that they can be written. */
    void AddMissing();

    /** Keeps all the changes that a function makes, or if it throws none. */
    void Transact(const std::function<void()>& change);

    /** Adds rows, all or none, in place of any with the same keys. \param shared further columns,
     * with their value in every row */
    void Insert(const Tables& tables, const std::map<std::string, Cell>& shared = {});

    /** \param sql with a "?" for each value \return what it selects; NULL becomes NaN */
    Table Query(const std::string& sql, const std::vector<Cell>& values = {}) const;

    /** Gives a function the same, a few thousand rows at a time; and the columns in any case. */
    void Read(const std::string& sql,
              const std::vector<Cell>& values,
              const std::function<void(Table& part)>& take) const;

    /** \return the same as numbers */
    std::vector<std::vector<double>> GetNumbers(const std::string& sql,
                                                const std::vector<Cell>& values = {}) const
    {
        return Query(sql, values).GetNumbers();
    }

    /** \return whether it selects nothing */
    bool Lacks(const std::string& sql, const std::vector<Cell>& values = {}) const
    {
        return Query(sql, values).rows.empty();
    }

    /** \return a value of the table meta; empty if there is none */
    std::string GetMeta(const std::string& key) const;

    /** \return likewise the value of a parameter at a point */
    std::string GetParameter(size_t point, const std::string& key) const;

    /** The parameter of a point that leaves its walls to another, whose number is the value. */
    static constexpr const char* FLOOR_POINT = "walls_as_in_point";

    /** \return the point under which a point's walls and zones are stored, as shapes and as keys */
    size_t GetFloorPoint(size_t point) const;

  private:
    /** Hides the tables of an earlier release behind views with today's columns. */
    void ViewAsCurrent();

    /** Calls SQLite. \throw std::runtime_error with the file's name if that fails */
    void Call(const std::function<void()>& call) const;

    std::filesystem::path m_path;
    int m_format = 0;
    std::shared_ptr<SQLite::Database> m_connection;
    /** Those that are compiled and idle, by their text. */
    mutable std::map<std::string, std::shared_ptr<SQLite::Statement>> m_statements;
};

} // namespace ns3::uwb

#endif // UWB_DATABASE_H
