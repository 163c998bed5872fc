// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RESULT_STORE_H
#define UWB_RESULT_STORE_H

#include "uwb-database.h"
#include "uwb-inquiry.h"
#include "uwb-result-folder.h"

#include <set>

namespace ns3::uwb
{

/**
 * The results of a command, in memory or in a folder that may hold those of earlier ones. A point
 * is known by its index in this command's sweep, whatever its number in the database.
 */
class ResultStore
{
  public:
    /**
     * \param inquiry what is asked, which must outlive this
     * \param folder empty for none
     * \throw InputError as ResultFolder, or if it holds results that do not go with these; it is
     * then left as it was
     */
    ResultStore(const Inquiry& inquiry, const std::filesystem::path& folder);
    ResultStore(const ResultStore&) = delete;
    ResultStore& operator=(const ResultStore&) = delete;

    /** Leaves no new folder behind if nothing was stored in it. */
    ~ResultStore();

    /** \return a point's number in the database */
    size_t GetNumber(size_t point) const
    {
        return m_numbers[point];
    }

    /** \return the database */
    const Database& GetDatabase() const
    {
        return m_database;
    }

    /** Adds a point's rows, all or none, in place of any with the same keys. The tables lack the
     * column point. */
    void Add(size_t point, const Tables& tables);

    /** Likewise, in place of all of the point's rows in those tables. */
    void Replace(size_t point, const Tables& tables);

    /** Replaces a table whole. Its column point has the numbers in the database. */
    void ReplaceAll(const std::string& name, const Table& table);

    /** Drops what an earlier command noted of a failure. \param run NaN for a whole point */
    void ClearFailure(size_t point, const Cell& run);

    /** \param order of a point's rows, in SQL \return a table's rows for this command's points,
     * with their indices as the column point */
    Table Select(const std::string& table, const std::string& order = "rowid") const;

    /** Gives a function the same in parts, of which there is one at least. */
    void Select(const std::string& table,
                const std::string& order,
                const std::function<void(Table& part)>& take) const;

    /** Sets aside some rows of a run's event log, without the columns point and run. */
    void Stage(size_t point, const Cell& run, const Tables& events);

    /** As Add(), together with the rows that were set aside, or else dropping those. */
    void Conclude(size_t point, const Cell& run, const Tables& tables, bool withStaged);

    /** Stores the notes, and that the command has come to its end. */
    void Finish(const std::set<std::string>& notes);

  private:
    /** \throw InputError unless the folder's results are of this build, seed and scenario */
    void CheckOrigin() const;
    /** Sets the numbers. \throw InputError if a stored point neither is asked for nor goes with
     * those that are */
    void MatchPoints();
    [[noreturn]] void Refuse(const std::string& difference) const;
    void AddInquiry();
    void AddPoint(size_t point);
    /** Adds a point's area, and its walls and zones or else the point that has those. */
    void AddFloor(size_t point, const Scenario& scenario);
    /** \param number of a point in the database \return the value that it has for a key */
    std::string GetStored(size_t number, const std::string& key) const;

    const Inquiry& m_inquiry;
    std::optional<ResultFolder> m_folder;
    Database m_database;
    std::vector<size_t> m_numbers;
    std::set<std::string> m_staged; //!< the tables that have rows set aside
    bool m_hasResults = false;
};

} // namespace ns3::uwb

#endif // UWB_RESULT_STORE_H
