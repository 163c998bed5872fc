// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-acquisition.h"

#include <gsl/gsl_cdf.h>

#include <map>

namespace ns3::uwb
{

bool
DetectPreamble(double energy, const CapturedEnergy& captured, Rng& rng)
{
    constexpr double FALSE_ALARM = 1e-6;
    thread_local std::map<int, double> thresholds;
    double& threshold = thresholds[captured.branches];
    if (threshold == 0)
    {
        threshold = gsl_cdf_chisq_Qinv(FALSE_ALARM, captured.branches);
    }
    const double along = std::pow(std::sqrt(2 * energy * captured.energy) + rng.Normal(), 2);
    return along > threshold || along + rng.ChiSquared(captured.branches - 1) > threshold;
}

} // namespace ns3::uwb
