// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CHANNEL_STUDY_H
#define UWB_CHANNEL_STUDY_H

#include "ns3/uwb-multipath-model.h"
#include "ns3/uwb-parameter-table.h"
#include "ns3/uwb-statistics.h"

#include <array>
#include <map>

namespace ns3::uwb
{

/** The setting of a channel study. GetParameters() explains each member. */
struct ChannelStudyConfig
{
    std::string channel = "CM1,CM2,CM3,CM4";
    int draws = 10000;

    /** \return the models in the list \throw InputError for an unknown one */
    std::vector<const MultipathModel*> GetModels() const;

    /** \return the declarations of the members */
    static const ParameterTable<ChannelStudyConfig>& GetParameters();
};

/** A multipath model's statistics over independent draws, without shadowing. */
struct ChannelStatistics
{
    static constexpr size_t FINGERS = 60; //!< the largest Rake
    static constexpr double BIN_NS = 2;   //!< of the power delay profile

    std::string name;
    Sample meanExcessDelayNs{};
    Sample rmsDelaySpreadNs{};
    std::array<Sample, FINGERS>
        partial{}; //!< the energy captured by 1, 2, ... fingers 0.5 ns apart
    std::array<Sample, FINGERS> selective{}; //!< and by as many on the strongest peaks
    std::vector<Sample> profile{};           //!< the energy per ns
    std::vector<Ray> example{};              //!< the first draw

    /** \return the curves by name, as rows of x and y: partial, selective, profile and example */
    std::map<std::string, std::vector<std::vector<double>>> GetCurves() const;
};

/** \return the statistics, which do not depend on the number of threads */
ChannelStatistics MeasureChannel(const MultipathModel& model,
                                 size_t draws,
                                 uint64_t seed,
                                 size_t jobs,
                                 const std::function<void(double)>& progress);

} // namespace ns3::uwb

#endif // UWB_CHANNEL_STUDY_H
