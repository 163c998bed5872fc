// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-bench.h"

#include "ns3/uwb-campaigns.h"
#include "ns3/uwb-input-file.h"
#include "ns3/uwb-output-files.h"
#include "ns3/uwb-process-pool.h"
#include "ns3/uwb-text.h"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

namespace ns3::uwb
{

namespace
{

constexpr size_t GROWTH = 10;
constexpr double LINEAR = 0.7; //!< the target for a cost that is to grow as the job does
constexpr double FLAT = 9;     //!< and for one that is not to grow
constexpr double SHARED = 4;   //!< and for one of which the greater part is to be paid once

/** A scenario of some size, and what is asked of it. */
struct Job
{
    std::string scenario;
    bool reports = false; //!< whether it has a folder
    bool logsFrames = false;
    size_t points = 1;
    std::string walls{}; //!< the text of walls.csv
};

/** \return the seconds of processor time and the peak MB of a job, with all its processes */
std::vector<double>
Spend(const Job& job)
{
    const Scratch scratch(std::filesystem::temp_directory_path(),
                          "coop-uwb-bench-" + std::to_string(getpid()));
    const std::filesystem::path& folder = scratch.GetPath();
    WriteFile(folder / "scenario.toml", job.scenario);
    WriteFile(folder / "walls.csv", job.walls);
    const auto work = [&](const Table&, const TaskOutput& output) {
        RunCampaign options;
        options.inputs = {folder / "scenario.toml"};
        options.out = job.reports ? folder / "out" : "";
        options.logFrames = job.logsFrames;
        options.runs = 1;
        options.jobs = 1;
        std::vector<std::string> queues;
        while (queues.size() < job.points)
        {
            queues.push_back(std::to_string(100 + queues.size()));
        }
        options.sweep = job.points > 1 ? Sweep({}, {{"mac.queue_packets", queues}}) : Sweep({}, {});
        Front front;
        Run(options, front);
        double seconds = 0;
        double peakMb = 0;
        for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN})
        {
            rusage usage{};
            getrusage(who, &usage);
            for (const timeval& time : {usage.ru_utime, usage.ru_stime})
            {
                seconds +=
                    static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
            }
            peakMb = std::max(peakMb, static_cast<double>(usage.ru_maxrss) / 1024);
        }
        output.store({{"cost", {{"seconds", "peak_mb"}, {{seconds, peakMb}}}}});
    };
    malloc_trim(0); // or the job would find room in what earlier cases have freed
    std::vector<double> cost;
    Tasks{1,
          [](size_t) { return Table(); },
          work,
          [&](size_t, const Tables& tables) { cost = tables.at("cost").GetNumbers()[0]; },
          [](size_t, const std::string& why) { throw std::runtime_error(why); },
          [](double, size_t, const std::string&) {}}
        .Run(1);
    return cost;
}

/** \return a millisecond of flows to one node, from the others in turn */
Job
MakeFlows(size_t flows, size_t nodes, const std::string& protocol, bool reports = false)
{
    std::string text = "duration_s = 0.001\n";
    for (size_t i = 0; i < nodes; ++i)
    {
        text += "[[node]]\nname = 'n" + std::to_string(i) + "'\nposition = [" +
                std::to_string(i % 32 * 2) + "e-1, " + std::to_string(i / 32 * 2) + "e-1]\n";
    }
    for (size_t i = 0; i < flows; ++i)
    {
        text += "[[flow]]\nname = 'f" + std::to_string(i) + "'\nfrom = 'n" +
                std::to_string(1 + i % (nodes - 1)) +
                "'\nto = 'n0'\nrate_kbps = 1\npacket_bytes = 50\nprotocol = '" + protocol + "'\n";
    }
    return {text, reports};
}

std::string
WritePair(size_t seconds, int rateKbps)
{
    return "duration_s = " + std::to_string(seconds) +
           "\nnode = [{name = 'a', position = [0, 0]}, {name = 'b', position = [1, 0]}]\n"
           "flow = [{name = 'f', from = 'a', to = 'b', packet_bytes = 20, rate_kbps = " +
           std::to_string(rateKbps) + "}]\n";
}

Job
MakeFrameLog(size_t seconds)
{
    return {WritePair(seconds, 300) + "mac = {type = 'aloha'}\n", true, true};
}

Job
MakeWallSweep(size_t points)
{
    std::string walls = "x1,y1,x2,y2,loss_db\n";
    for (size_t i = 0; i < MAX_WALLS; ++i)
    {
        const std::string x = std::to_string(10 + i % 316);
        const std::string y = std::to_string(10 + i / 316);
        walls += Join({x, y, x + ".5", y + ".3", "3\n"}, ",");
    }
    return {WritePair(1, 1) + "walls = 'walls.csv'\n", true, false, points, walls};
}

/** \return walkers of whom one sends */
Job
MakeCrowd(size_t nodes, const std::string& mac, bool reports)
{
    return {
        "duration_s = 1\narea = [0, 0, 5, 5]\nmac = {type = '" + mac +
            "'}\n"
            "flow = [{name = 'f', from = 'n0', to = 'hub', rate_kbps = 20, packet_bytes = 50}]\n"
            "node = [{name = 'hub', position = [2, 2]}, {name = 'n', mobility = 'random-walk', "
            "count = " +
            std::to_string(nodes) + "}]\n",
        reports};
}

/** \param unit of the size \return a case whose peer is the same job at a tenth of the size */
BenchCase
Grow(const std::string& name,
     size_t usual,
     const std::string& unit,
     double target,
     bool memory,
     const std::function<Job(size_t size)>& make)
{
    return {"growth-" + name, SpellCount(usual, unit), target, [=] {
                const auto spend = [&](size_t size) {
                    const std::vector<double> cost = Spend(make(size));
                    return (memory ? cost[1] : 1e3 * cost[0]) / static_cast<double>(size);
                };
                return Timing{spend(GROWTH * usual),
                              spend(usual),
                              (memory ? "MB per " : "ms per ") + unit};
            }};
}

} // namespace

std::vector<BenchCase>
ListGrowthCases()
{
    return {Grow("flows-udp",
                 1000,
                 "flow",
                 LINEAR,
                 false,
                 [](size_t n) { return MakeFlows(n, 2, "udp"); }),
            Grow("flows-tcp",
                 1000,
                 "flow",
                 LINEAR,
                 false,
                 [](size_t n) { return MakeFlows(n, 2, "tcp"); }),
            Grow("flows-and-nodes",
                 1000,
                 "flow",
                 LINEAR,
                 false,
                 [](size_t n) { return MakeFlows(n, n / 10, "udp"); }),
            Grow("flows-report",
                 1000,
                 "flow",
                 LINEAR,
                 false,
                 [](size_t n) { return MakeFlows(n, 2, "udp", true); }),
            Grow("frame-log", 20, "simulated second", FLAT, true, MakeFrameLog),
            Grow("walls-time", 2, "point", SHARED, false, MakeWallSweep),
            Grow("walls-memory", 2, "point", FLAT, true, MakeWallSweep),
            Grow("floor-plan",
                 110,
                 "node",
                 LINEAR,
                 false,
                 [](size_t n) { return MakeCrowd(n, "aloha", true); }),
            Grow("idle-lr-wpan", 300, "node", LINEAR, false, [](size_t n) {
                return MakeCrowd(n, "lr-wpan", false);
            })};
}

} // namespace ns3::uwb
