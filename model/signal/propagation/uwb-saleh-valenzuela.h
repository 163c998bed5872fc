// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SALEH_VALENZUELA_H
#define UWB_SALEH_VALENZUELA_H

#include "uwb-multipath-model.h"

#include <algorithm>

namespace ns3::uwb
{

constexpr double SPAN_DECAYS = 10; //!< clusters, and the rays of one, span so many decay times

/** Standard deviation of the natural logarithm of a cluster's amplitude, and of a ray's. */
constexpr double FADING_NEPERS = 4.8 * M_SQRT1_2 * M_LN10 / 20;

/**
 * The clustered model of Saleh and Valenzuela, as IEEE 802.15.3a has it. Clusters, and the rays
 * within each, arrive as Poisson processes. A ray at tau after a cluster at T has the mean power
 * exp(-T / Gamma - tau / gamma), log-normal fading and a fair sign.
 */
class SalehValenzuela : public MultipathModel
{
  public:
    /** The standard's parameters. */
    struct Law
    {
        double clusterRatePerNs; //!< Lambda
        double rayRatePerNs;     //!< lambda
        double clusterDecayNs;   //!< Gamma
        double rayDecayNs;       //!< gamma
    };

    SalehValenzuela(const char* name, const Law& law)
        : m_name(name),
          m_law(law)
    {
    }

    std::string GetName() const override
    {
        return m_name;
    }

    double GetReachNs() const override
    {
        return SPAN_DECAYS * std::max(m_law.clusterDecayNs, m_law.rayDecayNs);
    }

    double GetRayRatePerNs() const override
    {
        return m_law.rayRatePerNs;
    }

    const std::vector<Ray>& DrawRays(uint64_t seed, double horizonNs) const override;
    std::unique_ptr<const MultipathField> MakeField(uint64_t seed) const override;

  private:
    const char* m_name;
    Law m_law;
};

} // namespace ns3::uwb

#endif // UWB_SALEH_VALENZUELA_H
