// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LOG_CLOCK_H
#define UWB_LOG_CLOCK_H

#include <optional>
#include <string>

namespace ns3::uwb
{

/**
 * Reads the times of a log. Small numbers are times as they stand. Clock times count from the first
 * that is read: Unix times in seconds down to nanoseconds, dates, and times of day.
 */
class LogClock
{
  public:
    /** \param tickS the unit of numbers, if it is known \param remedy tells the user how to give it
     */
    LogClock(std::optional<double> tickS, std::string remedy);

    /** \return a number's time in seconds \throw InputError */
    double Read(double number);

    /** \return that of a text such as "2024-05-01T12:00:00.5Z" or "12:00:00" \throw InputError */
    double Read(const std::string& text);

    /** \return the clock's seconds at the first time that was read; nothing for small numbers */
    std::optional<double> GetOriginS() const;

    /** \return how the times were taken, such as "seconds" */
    std::string Describe() const;

  private:
    enum class Kind
    {
        UNKNOWN,
        PLAIN,
        EPOCH,
        TEXT
    };

    double Check(double timeS, const std::string& text) const;

    std::optional<double> m_tickS;
    std::string m_remedy;
    Kind m_kind = Kind::UNKNOWN;
    double m_first = 0;         //!< in ticks, or whole seconds of a text
    double m_firstFraction = 0; //!< of a second, likewise
    double m_lastS = 0;
    double m_daysS = 0; //!< that have passed at midnights
    bool m_monthFirst = false;
    bool m_knowsOrder = false;  //!< whether that is sure
    std::string m_doubtfulDate; //!< whose day may be its month
};

} // namespace ns3::uwb

#endif // UWB_LOG_CLOCK_H
