// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-log-clock.h"

#include "uwb-heading.h"
#include "uwb-track.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <ctime>

namespace ns3::uwb
{

namespace
{

constexpr double DAY_S = 86400;
constexpr double EARLIEST_EPOCH_S = 6e8; //!< 1989
constexpr double LATEST_EPOCH_S = 4.2e9; //!< 2103

/** A date and a time of day. */
struct ClockTime
{
    double wholeS;
    double fraction = 0;
    bool dated = false;
    std::string doubtfulDate{};
};

/** Reads what follows the seconds: their fraction, the half of the day and the zone. \return
 * whether that was all */
bool
ReadClockSuffix(std::string rest, int hour, ClockTime& time)
{
    if (rest.find_first_of(".,:") == 0)
    {
        const size_t end = std::min(rest.find_first_not_of("0123456789", 1), rest.size());
        time.fraction = ParseNumber("0." + rest.substr(1, end - 1)).value_or(0);
        rest.erase(0, end);
    }
    rest.erase(0, rest.find_first_not_of(' '));
    if (IsAmong(rest, "AM PM am pm"))
    {
        time.wholeS += 3600 * (hour % 12 - hour + (IsAmong(rest, "PM pm") ? 12 : 0));
        return true;
    }
    if (rest.empty() || IsAmong(rest, "UTC GMT"))
    {
        return true;
    }
    std::tm zone{};
    const char* end = strptime(rest.c_str(), "%z", &zone);
    time.wholeS -= static_cast<double>(zone.tm_gmtoff);
    return end != nullptr && (*end == '\0' || IsAmong(end + 1, "UTC GMT"));
}

/** \param monthFirst whether 1/2/2024 is in January */
std::optional<ClockTime>
ParseClockTime(const std::string& text, bool monthFirst)
{
    // As pandas writes a span of time.
    if (const size_t days = text.find(" days ");
        days != std::string::npos && days == text.rfind(" days "))
    {
        auto time = ParseClockTime(text.substr(days + 6), monthFirst);
        const auto count = ParseNumber(text.substr(0, days));
        return time && count
                   ? std::optional(ClockTime{time->wholeS + DAY_S * *count, time->fraction, true})
                   : std::nullopt;
    }
    const bool yearFirst = text.find_first_not_of("0123456789") >= 4;
    for (const std::string_view date : {"%Y-%m-%d",
                                        "%Y/%m/%d",
                                        "%Y.%m.%d",
                                        "%Y%m%d",
                                        "%d.%m.%Y",
                                        monthFirst ? "%m/%d/%Y" : "%d/%m/%Y",
                                        monthFirst ? "%m-%d-%Y" : "%d-%m-%Y",
                                        ""})
    {
        std::tm parts{};
        parts.tm_year = 70;
        parts.tm_mday = 1;
        const char* rest = strptime(text.c_str(), date.data(), &parts);
        if (rest == nullptr ||
            (!date.empty() && (yearFirst != (date[1] == 'Y') ||
                               std::string_view("T _/-,").find(*rest) == std::string::npos)))
        {
            continue;
        }
        const size_t dateSize = rest - text.c_str();
        rest += date.empty() ? 0 : 1;
        const char* end = strptime(rest, "%H:%M:%S", &parts);
        if (end == nullptr && date.empty())
        {
            // Without a fraction, "10:30" may be hours and minutes.
            parts.tm_hour = 0;
            end = text.find('.') != std::string::npos ? strptime(rest, "%M:%S", &parts) : nullptr;
        }
        else if (end == nullptr)
        {
            end = strptime(rest, "%H:%M", &parts);
        }
        ClockTime time{static_cast<double>(timegm(&parts)), 0, !date.empty()};
        if (end != nullptr && ReadClockSuffix(end, parts.tm_hour, time))
        {
            time.doubtfulDate =
                !yearFirst && date.size() > 2 && date[2] != '.' ? text.substr(0, dateSize) : "";
            return time;
        }
    }
    return std::nullopt;
}

} // namespace

LogClock::LogClock(std::optional<double> tickS, std::string remedy)
    : m_tickS(tickS),
      m_remedy(std::move(remedy))
{
}

double
LogClock::Check(double timeS, const std::string& text) const
{
    if (!(std::abs(timeS) <= LONGEST_S))
    {
        throw InputError("the time " + text + " is more than " + FormatNumber(LONGEST_S) +
                         " s from " + (m_kind == Kind::PLAIN ? "0" : "the first") +
                         (m_kind == Kind::TEXT ? "" : "; " + m_remedy));
    }
    // A clock's digits below a microsecond are mostly those of rounding.
    return m_kind == Kind::PLAIN ? timeS : std::round(1e6 * timeS) / 1e6;
}

double
LogClock::Read(double number)
{
    if (m_kind == Kind::UNKNOWN)
    {
        for (const double tickS : {1.0, 1e-3, 1e-6, 1e-9})
        {
            if (!m_tickS && number * tickS > EARLIEST_EPOCH_S && number * tickS < LATEST_EPOCH_S)
            {
                m_tickS = tickS;
            }
        }
        m_kind = m_tickS && std::abs(number * *m_tickS) > LONGEST_S ? Kind::EPOCH : Kind::PLAIN;
        m_first = m_kind == Kind::EPOCH ? number : 0;
    }
    if (m_kind == Kind::TEXT)
    {
        throw InputError("the time " + FormatNumber(number) + " is a number, unlike the first");
    }
    const double timeS = ApplyUnit(number - m_first, m_tickS.value_or(1));
    return Check(timeS, std::abs(timeS) <= LONGEST_S ? "" : FormatNumber(number));
}

double
LogClock::Read(const std::string& text)
{
    if (m_kind == Kind::UNKNOWN)
    {
        // A day above 12 tells which of the first two numbers it is.
        m_monthFirst = ParseClockTime(text, true).has_value();
        m_knowsOrder = m_monthFirst != ParseClockTime(text, false).has_value();
    }
    const auto time = ParseClockTime(text, m_monthFirst);
    if (!time || m_kind == Kind::PLAIN || m_kind == Kind::EPOCH)
    {
        throw InputError("the time " + Quote(text) + " is not a number" +
                         (time ? ", unlike the first"
                               : ", nor a clock time such as 2024-05-31 12:00:00.5 or 12:00:00"));
    }
    if (m_kind == Kind::UNKNOWN)
    {
        m_kind = Kind::TEXT;
        m_first = m_lastS = time->wholeS;
        m_firstFraction = time->fraction;
        m_doubtfulDate = time->doubtfulDate;
    }
    if (!m_knowsOrder && time->doubtfulDate != m_doubtfulDate)
    {
        throw InputError("the date changes from " + Quote(m_doubtfulDate) + " to that of " +
                         Quote(text) + ", whose day may be its month; write dates as 2024-05-31");
    }
    if (!time->dated)
    {
        // It goes on from the last time, perhaps over midnight. After a leap, as to another node's
        // rows, it is within the day that the file started in.
        constexpr double LEAP_S = 3 * 3600;
        const double days = std::round((m_lastS - time->wholeS) / DAY_S);
        m_daysS = std::abs(time->wholeS + days * DAY_S - m_lastS) <= LEAP_S
                      ? m_daysS + days * DAY_S
                      : DAY_S * std::ceil((m_first - LEAP_S - time->wholeS) / DAY_S);
    }
    m_lastS = time->wholeS;
    return Check(time->wholeS + m_daysS - m_first + time->fraction - m_firstFraction, Quote(text));
}

std::optional<double>
LogClock::GetOriginS() const
{
    return m_kind == Kind::EPOCH  ? std::optional(m_first * m_tickS.value_or(1))
           : m_kind == Kind::TEXT ? std::optional(m_first + m_firstFraction)
                                  : std::nullopt;
}

std::string
LogClock::Describe() const
{
    const double tickS = m_tickS.value_or(1);
    const std::string unit = tickS == 1      ? "seconds"
                             : tickS == 1e-3 ? "milliseconds"
                             : tickS == 1e-6 ? "microseconds"
                             : tickS == 1e-9 ? "nanoseconds"
                                             : "steps of " + FormatNumber(tickS) + " s";
    return m_kind == Kind::TEXT    ? "clock times, from the earliest on"
           : m_kind == Kind::EPOCH ? "a clock's " + unit + ", from the earliest on"
                                   : unit;
}

} // namespace ns3::uwb
