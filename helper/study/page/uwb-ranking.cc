// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ranking.h"

#include "uwb-html.h"

#include "ns3/uwb-text.h"

#include <algorithm>
#include <string_view>

namespace ns3::uwb
{

std::string
Measure::SpellValue(double value, double width) const
{
    if (decimals < 0)
    {
        return FormatSignificant(value, 2);
    }
    const int worth = width > 0 ? -static_cast<int>(std::floor(std::log10(scale * width))) : 0;
    const int shown = std::clamp(worth, std::abs(scale * value) < 100 ? 1 : decimals, 4);
    return std::string_view(unit) == "%" ? SpellPercent(value, shown)
                                         : FormatFixed(scale * value, shown);
}

std::string
Measure::Spell(const Interval& interval, bool named) const
{
    const auto spell = [&](double value) {
        return SpellValue(value, interval.high - interval.low);
    };
    return spell(interval.value) + unit +
           (std::isnan(interval.low)
                ? ""
                : std::string(named ? " (95% interval " : " (") + spell(interval.low) + " to " +
                      spell(interval.high) + ")");
}

std::string
SpellPercent(double share, int decimals)
{
    const double step = std::pow(10.0, -decimals);
    const double percent = 100 * share;
    return FormatFixed(share > 0 && share < 1 ? std::clamp(percent, step, 100 - step) : percent,
                       decimals);
}

Interval
ReadInterval(const Table& table, size_t row, const std::string& column)
{
    return {table.At(row, column).GetNumber(),
            table.At(row, column + "_low").GetNumber(),
            table.At(row, column + "_high").GetNumber()};
}

Ranking::Ranking(const Findings& findings,
                 Table table,
                 std::string column,
                 const Measure& measure,
                 double sign)
    : m_legends(findings.legends),
      m_table(std::move(table)),
      m_column(std::move(column)),
      m_measure(measure)
{
    const auto get = [&](size_t row) { return sign * m_table.At(row, m_column).GetNumber(); };
    for (size_t row = 0; row < m_table.rows.size(); ++row)
    {
        if (!std::isnan(get(row)))
        {
            m_rows.push_back(row);
        }
    }
    std::stable_sort(m_rows.begin(), m_rows.end(), [&](size_t a, size_t b) {
        return get(a) > get(b);
    });
}

Interval
Ranking::Read(size_t row) const
{
    return ReadInterval(m_table, row, m_column);
}

bool
Ranking::ReadsAsBest(size_t row) const
{
    const Interval best = Read(GetBest());
    const double width = best.high - best.low;
    return m_measure.SpellValue(Read(row).value, width) == m_measure.SpellValue(best.value, width);
}

size_t
Ranking::CountEquals() const
{
    return std::count_if(m_rows.begin() + 1, m_rows.end(), [this](size_t row) {
        return ReadsAsBest(row);
    });
}

size_t
Ranking::GetRival() const
{
    const size_t first = *std::min_element(m_rows.begin(), m_rows.end());
    return ReadsAsBest(first) ? m_rows.back() : first;
}

std::vector<size_t>
Ranking::ListPoints() const
{
    return {static_cast<size_t>(Get("point").GetNumber()),
            static_cast<size_t>(m_table.At(GetRival(), "point").GetNumber())};
}

std::string
Ranking::GetName(size_t row) const
{
    return ShortenName(m_legends.at(static_cast<size_t>(m_table.At(row, "point").GetNumber())));
}

std::string
Ranking::Tell(const std::string& before, const std::string& after) const
{
    Interval best = Read(GetBest());
    if (IsTied())
    {
        // An interval that holds each case's.
        for (const size_t row : m_rows)
        {
            best = {best.value,
                    std::fmin(best.low, Read(row).low),
                    std::fmax(best.high, Read(row).high)};
        }
        return (m_rows.size() == 2 ? "In both cases, "
                                   : "In all " + SpellCount(m_rows.size(), "case") + ", ") +
               before + m_measure.Spell(best, true) + after + ".";
    }
    return "With " + GetName(GetBest()) + ", " + before + m_measure.Spell(best, true) + after +
           (m_rows.size() > 1
                ? ", against " + m_measure.Spell(Read(GetRival())) + " with " + GetName(GetRival())
                : "") +
           ".";
}

std::string
Ranking::TellOthers() const
{
    if (IsTied())
    {
        return "";
    }
    constexpr size_t MAX_NAMED = 3;
    std::vector<std::string> others;
    for (size_t i = 1; i < m_rows.size() && others.size() <= MAX_NAMED; ++i)
    {
        if (m_rows[i] != GetRival())
        {
            others.push_back("with " + GetName(m_rows[i]) + " it is " +
                             m_measure.Spell(Read(m_rows[i])));
        }
    }
    if (others.size() <= MAX_NAMED)
    {
        return others.empty() ? "" : "W" + Join(others, ", and ").substr(1) + ". ";
    }
    const std::string cases = SpellCount(m_rows.size(), "case");
    return CountEquals() > 0
               ? "Of the " + cases + ", " + std::to_string(CountEquals() + 1) + " do that well. "
               : "That is the best of " + cases + "; " + others[0] + ". ";
}

std::string
Ranking::TellRates(const Database& database, const std::string& sql) const
{
    const auto spell = [&](size_t row) {
        return database.Query("SELECT (" + sql + ")", {m_table.At(row, "point")})
            .rows[0][0]
            .GetText(3);
    };
    const std::string best = spell(GetBest());
    const std::string rival = spell(GetRival());
    return (IsTied() && m_rows.size() > 2) || best == rival || best.empty() || rival.empty()
               ? ""
               : "The two differ in bit rate: " + best + " against " + rival + " Mb/s. ";
}

} // namespace ns3::uwb
