// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SETTING_H
#define UWB_SETTING_H

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-parameter-table.h"

#include <string>
#include <vector>

namespace ns3::uwb
{

/** A value that the user gave, and where. */
struct Setting
{
    std::string key;
    std::string value;  //!< as text; a list is in brackets
    std::string origin; //!< "FILE:LINE", or the flag

    /** \return an error about this setting, which names its origin and its key */
    InputError Blame(const std::string& problem) const;
};

using Settings = std::vector<Setting>; //!< a later one overrides an earlier one

/** \return keys and values as --set gives them */
Settings ToSettings(const KeyValues& values);

/** \return the last setting of a key, or null */
const Setting* FindSetting(const Settings& settings, const std::string& key);

/** \return settings with others in place of those that have their keys */
Settings Override(Settings settings, const Settings& others);

/** \return whether a word is a key, or its name or its flag */
bool IsCalled(const std::string& key, const std::string& word);

/** \return the error, with the origin of the setting that it is about, or else with a fallback */
InputError Locate(const InputError& error, const Settings& settings, const std::string& fallback);

/** The points of a campaign: every combination of the swept values, the last key varying fastest.
 */
class Sweep
{
  public:
    using Axes = std::vector<std::pair<std::string, std::vector<std::string>>>; //!< keys and values

    /** One point, with nothing set. */
    Sweep() = default;

    /** \param fixed what is set at every point \param axes what is swept \throw InputError */
    Sweep(const KeyValues& fixed, const Axes& axes);

    /** \param sets each "KEY=VALUE" \param sweeps each "KEY=A,B,C" \throw InputError */
    static Sweep Parse(const std::vector<std::string>& sets,
                       const std::vector<std::string>& sweeps);

    /** \param cases a point for each, with one key and no origin */
    static Sweep OfCases(const Settings& cases);

    /** \return the number of points, at least 1 */
    size_t GetSize() const
    {
        return m_points.size();
    }

    /** \return the swept keys with their values */
    const Axes& GetAxes() const
    {
        return m_axes;
    }

    /** \return the swept keys */
    std::vector<std::string> GetKeys() const;

    /** \return a point's swept values */
    std::vector<std::string> GetValues(size_t point) const;

    /** \return a point's name for a legend; empty if nothing is swept */
    std::string GetLabel(size_t point) const;

    /** \return all that is set at a point */
    Settings GetSettings(size_t point) const;

    /** \return the flags that Parse() would make it from */
    std::vector<std::string> Spell() const;

  private:
    Settings m_fixed;
    Axes m_axes;
    std::vector<Settings> m_points = std::vector<Settings>(1);
};

} // namespace ns3::uwb

#endif // UWB_SETTING_H
