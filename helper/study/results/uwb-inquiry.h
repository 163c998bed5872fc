// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_INQUIRY_H
#define UWB_INQUIRY_H

#include "ns3/uwb-input-file.h"
#include "ns3/uwb-scenario.h"
#include "ns3/uwb-setting.h"

namespace ns3::uwb
{

/** All that a command's results depend on, and what its report says of it. */
struct Inquiry
{
    /** One point of its sweep. */
    struct Point
    {
        KeyValues parameters;               //!< every key with its value, but for the floor's
        const Scenario* scenario = nullptr; //!< if it has one
    };

    std::string study; //!< the command's name
    std::string question;
    std::string command; //!< as it was typed
    uint32_t seed;
    Sweep sweep;
    std::string fixed; //!< all flags and settings that are not swept, but for those of the effort
    std::vector<Point> points;
    std::vector<InputFile> files{};     //!< the scenario first
    std::vector<std::string> outputs{}; //!< what the names of its files in a folder begin with
    bool detailed = true;               //!< whether more than the answer is read from the results

    /** \return whether a key says only how much to compute, so that results with another value of
     * it go together */
    static bool IsEffort(const std::string& key);

    /** \return whether a key is such, and is not swept, so that it does not tell points apart */
    bool MayGrow(const std::string& key) const;

    /** \return a text that is the same for two points just if their results are, given the seed and
     * the build */
    std::string GetDigest(size_t point) const;

    /** \return likewise for the whole */
    std::string GetDigest() const;
};

} // namespace ns3::uwb

#endif // UWB_INQUIRY_H
