// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_STUDY_OPTIONS_H
#define UWB_STUDY_OPTIONS_H

#include "ns3/uwb-scenario.h"

#include <functional>

namespace ns3::uwb
{

/** What the studies share. GetParameters() explains the first members. */
struct StudyOptions
{
    std::optional<int> frameBits;
    double delivery = 0.9;
    uint32_t seed = 1;
    size_t jobs = 1; //!< the threads, on which no result depends

    /** If set, it is told on the caller's thread what goes on, and the share of all that is done.
     */
    std::function<void(double share, const std::string& step)> progress{};

    bool ownSizes = false; //!< whether each flow's frames are as long as its own packets

    /** Calls that, if it is set. */
    void Tell(double share, const std::string& step) const
    {
        if (progress)
        {
            progress(share, step);
        }
    }

    /** \return these options for a step that takes the progress from one share to another */
    StudyOptions During(double from, double to) const
    {
        StudyOptions part = *this;
        part.progress = [whole = progress, from, to](double share, const std::string& step) {
            if (whole)
            {
                whole(from + (to - from) * share, step);
            }
        };
        return part;
    }

    /** \return the payload of a frame */
    int GetFrameBits() const
    {
        return frameBits.value_or(1000);
    }

    /** \return these options; if they have no size, with each flow's own, and frameBits for the
     * longest */
    StudyOptions ForFlows(const Scenario& scenario) const;

    /** \return the bytes of such a frame \throw InputError if an option is out of range, or the
     * scenario's MAC has no such frames */
    size_t GetBytes(const Scenario& scenario) const;

    /** \return the declarations of the members */
    static const ParameterTable<StudyOptions>& GetParameters();
};

} // namespace ns3::uwb

#endif // UWB_STUDY_OPTIONS_H
