// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-acquisition.h"

#include <gsl/gsl_cdf.h>

#include <map>

namespace ns3::uwb
{

bool
DetectPreamble(double energy, const Catch& caught, Rng& rng)
{
    constexpr double FALSE_ALARM = 1e-6;
    thread_local std::map<int, double> thresholds;
    double& threshold = thresholds[caught.branches];
    if (threshold == 0)
    {
        threshold = gsl_cdf_chisq_Qinv(FALSE_ALARM, caught.branches);
    }
    const double along = std::pow(std::sqrt(2 * energy * caught.energy) + rng.Normal(), 2);
    return along > threshold || along + rng.ChiSquared(caught.branches - 1) > threshold;
}

} // namespace ns3::uwb
