// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SETTING_H
#define UWB_SETTING_H

#include "ns3/uwb-input-error.h"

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
    /** \param sets each "KEY=VALUE" \param sweeps each "KEY=A,B,C" \throw InputError */
    Sweep(const std::vector<std::string>& sets, const std::vector<std::string>& sweeps);

    /** \param cases a point for each, with one key and no origin */
    explicit Sweep(const Settings& cases);

    /** \return the number of points, at least 1 */
    size_t GetSize() const
    {
        return m_points.size();
    }

    /** \return the swept keys */
    std::vector<std::string> GetKeys() const;

    /** \return a point's swept values */
    std::vector<std::string> GetValues(size_t point) const;

    /** \return a point's name for a legend; empty if nothing is swept */
    std::string GetLabel(size_t point) const;

    /** \return all that is set at a point */
    Settings GetSettings(size_t point) const;

  private:
    Settings m_fixed;
    std::vector<Settings> m_points;
};

} // namespace ns3::uwb

#endif // UWB_SETTING_H
