// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_MULTIPATH_MODEL_H
#define UWB_MULTIPATH_MODEL_H

#include "uwb-multipath.h"
#include "uwb-random.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace ns3::uwb
{

constexpr double SHADOWING_DB = 3; //!< standard deviation of IEEE 802.15.3a's shadowing
constexpr double SPAN_DECAYS = 10; //!< clusters, and the rays of one, span so many decay times

/** Standard deviation of the natural logarithm of a cluster's amplitude, and of a ray's. */
constexpr double FADING_NEPERS = 4.8 * M_SQRT1_2 * M_LN10 / 20;

/** One of the clustered channel models of IEEE 802.15.3a. */
struct MultipathModel
{
    std::string name;
    double clusterRatePerNs;
    double rayRatePerNs;
    double clusterDecayNs;
    double rayDecayNs;

    /** \return the delay after which the mean power is down by some 40 dB */
    double GetReachNs() const
    {
        return SPAN_DECAYS * std::max(clusterDecayNs, rayDecayNs);
    }

    /** \return an independent realisation, without shadowing */
    Multipath Draw(Rng& rng) const;

    /** \return a seed's rays up to a delay, unsorted and unscaled, until this thread's next call;
     * they are the same for any later horizon */
    const std::vector<Ray>& DrawRays(uint64_t seed, double horizonNs = HUGE_VAL) const;
};

/** \return CM1 to CM4 */
std::vector<std::string> GetMultipathModelNames();

/** \return the model of that name \throw InputError if there is none */
const MultipathModel& GetMultipathModel(const std::string& name);

} // namespace ns3::uwb

#endif // UWB_MULTIPATH_MODEL_H
