// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_BENCH_H
#define UWB_BENCH_H

#include <cmath>
#include <ctime>
#include <functional>
#include <string>
#include <vector>

namespace ns3::uwb
{

/** What one comparison measured. */
struct Timing
{
    double ours; //!< the cost of a unit of work
    double theirs;
    std::string unit;
    double relayed =
        NAN; //!< the share of our packets that came through relays, in a network that has them
};

/** One row of the benchmark. */
struct BenchCase
{
    std::string name;
    std::string peer;
    double target; //!< the least ratio of the peer's cost to ours; NaN for a case that is only
                   //!< reported
    std::function<Timing()> measure;
};

/** \return the seconds of processor time that some work takes in this process */
inline double
TimeProcessor(const std::function<void()>& work)
{
    const std::clock_t start = std::clock();
    work();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/** \return the cases of frames through ns-3, beside lr-wpan and at several sizes */
std::vector<BenchCase> ListNetworkCases();

/** \return those of the traced channel, beside the statistical one and in buildings of several
 * sizes */
std::vector<BenchCase> ListTracingCases();

/** \return those of maximum-likelihood detection, beside IT++ */
std::vector<BenchCase> ListDetectionCases();

/** \return those of rare errors and of campaigns, beside our own plainer ways */
std::vector<BenchCase> ListStudyCases();

/** \return those of large jobs, beside the same at a tenth of the size */
std::vector<BenchCase> ListGrowthCases();

/** \return those of the 4x4 code's fast decoder, beside our sphere search */
std::vector<BenchCase> ListFastDecoderCases();

/** \return those of dear signal models, at their usual size and at ten times that */
std::vector<BenchCase> ListSignalGrowthCases();

} // namespace ns3::uwb

#endif // UWB_BENCH_H
