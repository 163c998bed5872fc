// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_STOPPM_SCHEME_H
#define UWB_STOPPM_SCHEME_H

#include "uwb-stoppm-config.h"
#include "uwb-stoppm-metric.h"

#include "ns3/uwb-constellation.h"
#include "ns3/uwb-pulse-config.h"
#include "ns3/uwb-scheme.h"

namespace ns3::uwb
{

/**
 * Space-time orthogonal PPM. A symbol of value l sends one pulse from each antenna i, in slot
 * l Nt + i of L Nt. A slot takes a frame, so that the slots stay orthogonal behind real multipath.
 */
class StoppmScheme : public Scheme
{
  public:
    /** All that it is told. */
    struct Config : PulseConfig, StoppmConfig
    {
    };

    /** \throw InputError if the parameters do not go together */
    StoppmScheme(const PulseConfig& pulses, const StoppmConfig& own);

    Description Describe(const TapChannel& channel) const override;
    std::map<std::string, std::vector<double>> Bound(
        const TapChannel& channel,
        const std::vector<double>& cn0sHz) const override;

    std::shared_ptr<const PulsePattern> GetPulses(const Emission& emission,
                                                  uint64_t hopping) const override;
    Transmission Plan(size_t bits, uint64_t hopping) const override;
    std::unique_ptr<Receiver> Tune(const Realisation& realisation) const override;
    std::unique_ptr<Receiver> TuneIdeal() const override;

    /** \return the parameters */
    const Config& GetConfig() const
    {
        return m_config;
    }

    /** \return the detector's metric */
    const BranchMetric& GetMetric() const
    {
        return m_metric;
    }

    /** \return the symbols that so many bits fill */
    size_t CountSymbols(size_t bits) const;

    /** \return the s of a branch whose path has all of the power */
    double GetSnr(double cn0Hz) const;

  private:
    /** \return the logarithm of a path's factor in the Chernoff bound, for all its antenna pairs */
    double GetChernoffFactor(double s, double tilt, const std::vector<double>& modes) const;

    Config m_config;
    BranchMetric m_metric;
    BranchMetric m_likelihood;
    Constellation m_values;
};

} // namespace ns3::uwb

#endif // UWB_STOPPM_SCHEME_H
