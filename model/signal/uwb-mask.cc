// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-mask.h"

#include "uwb-units.h"

#include <array>

namespace ns3::uwb
{

double
GetMaskDbmPerMhz(double hz)
{
    // The rule's -41.3 is 75 nW, rounded; the papers have -41.25 for the same.
    constexpr std::array<std::pair<double, double>, 4> STEPS{
        {{1.61e9, -75.3}, {1.99e9, -53.3}, {3.1e9, -51.3}, {10.6e9, LinkBudget::MASK_DBM_PER_MHZ}}};
    for (const auto& [endHz, limit] : STEPS)
    {
        if (hz < endHz)
        {
            return limit;
        }
    }
    return -51.3;
}

MaskCheck::MaskCheck(const Scheme& scheme, const LinkBudget& budget)
{
    constexpr double STEP_HZ = 2e6;
    const Band band = scheme.GetBand();
    for (int step = 480; step < 6000; ++step)
    {
        const double hz = (step + 0.5) * STEP_HZ;
        const bool inside = hz > band.lowHz && hz < band.highHz;
        const double density = scheme.GetPulse() != nullptr ? scheme.GetPulse()->GetDensity(hz)
                                                            : (inside ? 1 : 0) / band.GetWidthHz();
        inBand += inside ? density * STEP_HZ : 0;
        spectrum.emplace_back(hz, budget.GetTxPowerDbm(scheme) + ToDb(1e6 * density + 1e-30));
        if (const double roomDb = GetMaskDbmPerMhz(hz) - spectrum.back().second; roomDb < marginDb)
        {
            marginDb = std::abs(roomDb) < 1e-9 ? 0 : roomDb;
            worstHz = hz;
        }
    }

    // Against the source's mean, since OFDM's power is higher between its pauses.
    const Transmission plan = scheme.Plan(1, 0);
    for (const Emission& first : plan.emissions)
    {
        double power = 0;
        for (const Emission& other : plan.emissions)
        {
            power += other.startNs == first.startNs ? other.power : 0;
        }
        devices = std::max(devices, scheme.GetRelays() > 0 ? power : 1);
    }
}

} // namespace ns3::uwb
