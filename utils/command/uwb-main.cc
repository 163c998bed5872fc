// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-command-line.h"
#include "uwb-mpi.h"

#include "ns3/uwb-text.h"

#include <csignal>
#include <iostream>

namespace
{

using namespace ns3::uwb;

constexpr int BAD_INPUT = 2;

/** Runs the command, and on a rank that does not write, hands any error to the one that does. */
void
Run(const std::string& program, const std::vector<std::string>& words, Cluster* cluster)
{
    if (cluster == nullptr || cluster->GetRank() == 0)
    {
        RunCommandLine(program, words, cluster);
        if (!std::cout.flush())
        {
            throw std::runtime_error("cannot write the output");
        }
        return;
    }
    std::cout.setstate(std::ios::failbit);
    std::string problem = "it has no work for this command";
    try
    {
        RunCommandLine(program, words, cluster);
    }
    catch (const std::exception& error)
    {
        problem = error.what();
    }
    const std::string message = "on rank " + std::to_string(cluster->GetRank()) + ": " + problem;
    cluster->Serve([&](const Table&, const TaskOutput&) { throw InputError(message); }, "");
}

} // namespace

int
main(int argc, char* argv[])
{
    std::signal(SIGXFSZ, SIG_IGN); // a limit on files is then an error like a full disk
    std::unique_ptr<Cluster> cluster;
    int status = 0;
    try
    {
        cluster = JoinCluster();

        Run(argv[0], {argv + 1, argv + argc}, cluster.get());
    }
    catch (const std::exception& error)
    {
        std::cerr << "coop-uwb: " << Printable(error.what()) << '\n';
        status = dynamic_cast<const InputError*>(&error) != nullptr ? BAD_INPUT : 1;
    }
    if (cluster && cluster->GetRank() == 0)
    {
        cluster->Dismiss();
    }
    return status;
}
