// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RANKING_H
#define UWB_RANKING_H

#include "uwb-conclusions.h"

namespace ns3::uwb
{

/** A kind of number in a sentence. */
struct Measure
{
    const char* unit; //!< with the space before it
    double scale;     //!< from the stored value to that unit
    int decimals;     //!< at least, and more where an interval is narrow; -1 for two digits

    /** \param named whether to say what kind of interval it is, which one in a sentence does */
    std::string Spell(const Interval& interval, bool named = false) const;

    /** \return a value without its unit, as exactly as an interval of some width is worth */
    std::string SpellValue(double value, double width) const;
};

constexpr Measure AS_SHARE{"%", 100, 1};                   //!< of 1
constexpr Measure AS_POINTS{" percentage points", 100, 1}; //!< a difference of shares
constexpr Measure AS_METRES{" m", 1, 1};                   //!< a length
constexpr Measure AS_CENTIMETRES{" cm", 100, 1};           //!< a length in metres
constexpr Measure AS_GOODPUT{" kb/s", 1, 0};               //!< in kb/s
constexpr Measure AS_RATE{"", 1, -1};                      //!< of errors

/** \return a share in per cent, without the sign; none but 0 and 1 is rounded to all or nothing */
std::string SpellPercent(double share, int decimals = 1);

/** \return a row's value in a column, with those of the columns for its interval */
Interval ReadInterval(const Table& table, size_t row, const std::string& column);

/** The points of a sweep, ranked by one column of a table that has a row for each. */
class Ranking
{
  public:
    /** \param sign 1 if more is better, or -1 */
    Ranking(const Findings& findings,
            Table table,
            std::string column,
            const Measure& measure,
            double sign = 1);

    /** \return whether no point has a value; then nothing else may be asked */
    bool IsEmpty() const
    {
        return m_rows.empty();
    }

    /** \return whether there are several points, and their values all read the same */
    bool IsTied() const
    {
        return m_rows.size() > 1 && CountEquals() + 1 == m_rows.size();
    }

    /** \return the row of the best point */
    size_t GetBest() const
    {
        return m_rows.front();
    }

    /** \return that of its rival: the first point, or if that is as good, the worst */
    size_t GetRival() const;

    /** \return the numbers of those two points */
    std::vector<size_t> ListPoints() const;

    /** \return a value of the best point */
    const Cell& Get(const std::string& column) const
    {
        return m_table.At(GetBest(), column);
    }

    /** \return likewise an interval */
    Interval GetInterval(const std::string& column) const
    {
        return ReadInterval(m_table, GetBest(), column);
    }

    /** \return the name of a row's point */
    std::string GetName(size_t row) const;

    /** \return "With BEST, BEFORE value AFTER, against value with RIVAL.", or what all share */
    std::string Tell(const std::string& before, const std::string& after = "") const;

    /** \return a sentence on the others, if there are more than those two */
    std::string TellOthers() const;

    /** \param sql selects a point's bit rate \return a sentence if the two differ in it */
    std::string TellRates(const Database& database, const std::string& sql) const;

  private:
    Interval Read(size_t row) const;
    bool ReadsAsBest(size_t row) const;

    /** \return how many other points have a value that reads as the best one's */
    size_t CountEquals() const;

    const std::vector<std::string>& m_legends;
    Table m_table;
    std::string m_column;
    Measure m_measure;
    std::vector<size_t> m_rows; //!< from the best
};

} // namespace ns3::uwb

#endif // UWB_RANKING_H
