// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-run-result.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace ns3::uwb
{

namespace
{

constexpr double BINS_PER_NEPER = 100;

double
FindRoundWidth(double minS)
{
    const double decade = std::pow(10.0, std::floor(std::log10(minS)));
    for (const double step : {1.0, 2.0, 2.5, 5.0})
    {
        if (step * decade >= minS)
        {
            return step * decade;
        }
    }
    return 10 * decade;
}

} // namespace

double
RunResult::CountDeliveredBits() const
{
    double bits = 0;
    for (const Flow& flow : flows)
    {
        bits += 8 * static_cast<double>(flow.bytes);
    }
    return bits;
}

int32_t
GetDelayBin(double delayS)
{
    return static_cast<int32_t>(std::lround(BINS_PER_NEPER * std::log(std::max(delayS, 1e-9))));
}

double
GetDelayS(int32_t bin)
{
    return std::exp(bin / BINS_PER_NEPER);
}

int32_t
GetErrorBin(double errorM)
{
    return static_cast<int32_t>(
        std::lround(BINS_PER_NEPER * std::log(std::max(std::abs(errorM), 1e-6))));
}

double
GetErrorM(int32_t bin)
{
    return std::exp(bin / BINS_PER_NEPER);
}

TimeBins::TimeBins(double duration, double most)
    : durationS(duration),
      widthS(FindRoundWidth(duration / most)),
      count(static_cast<size_t>(std::ceil(duration / widthS - 1e-9)))
{
}

size_t
TimeBins::Find(double timeS) const
{
    return std::min(static_cast<size_t>(timeS / widthS), count - 1);
}

double
TimeBins::GetStartS(size_t bin) const
{
    return std::min(static_cast<double>(bin) * widthS, durationS);
}

double
TimeBins::GetKbps(size_t bin, uint64_t bytes) const
{
    return 8e-3 * static_cast<double>(bytes) / (GetStartS(bin + 1) - GetStartS(bin));
}

} // namespace ns3::uwb
