// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-mpi.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#ifdef COOP_UWB_MPI
#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>
#endif

#include <unistd.h>

#include <cstdlib>

namespace ns3::uwb
{

namespace
{

/** \return the number in a variable of the environment, if there is one */
std::optional<int>
GetVariable(const char* name)
{
    const char* value = std::getenv(name);
    const auto number = ParseNumber(value == nullptr ? "" : value);
    return number ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

/** \return the processes that were started together, as their launcher says */
int
CountRanks()
{
    if (const auto ranks = GetVariable("OMPI_COMM_WORLD_SIZE"))
    {
        return *ranks;
    }
    const auto tasks = GetVariable("SLURM_STEP_NUM_TASKS");
    // What is typed in the shell of "srun --pty" inherits the variables of that shell's own step.
    const bool interactive = GetVariable("SLURM_PTY_PORT") || isatty(STDIN_FILENO) != 0;
    if (tasks && interactive && GetVariable("SLURM_TASK_PID") != getpid())
    {
        return 1;
    }
    if (const auto ranks = GetVariable("PMI_SIZE"))
    {
        return *ranks;
    }
    // A step without PMI is no MPI job. Its first task works alone, and the others say why not.
    const bool joined = GetVariable("PMIX_RANK") || GetVariable("SLURM_PROCID").value_or(0) > 0;
    return joined ? tasks.value_or(1) : 1;
}

#ifdef COOP_UWB_MPI
class MpiCluster : public Cluster
{
  public:
    int GetSize() const override
    {
        return m_world.size();
    }

    int GetRank() const override
    {
        return m_world.rank();
    }

    void Send(int rank, const std::string& bytes) override
    {
        if (bytes.size() > INT32_MAX)
        {
            throw std::runtime_error(
                "a run's results are too large for MPI; take fewer flows, or a coarser --grid");
        }
        m_world.send(rank, 0, bytes.data(), static_cast<int>(bytes.size()));
    }

    std::optional<std::pair<int, std::string>> Receive() override
    {
        const auto status = m_world.iprobe();
        if (!status)
        {
            return std::nullopt;
        }
        std::string bytes(*status->count<char>(), '\0');
        m_world.recv(status->source(), 0, bytes.data(), static_cast<int>(bytes.size()));
        return std::pair(status->source(), std::move(bytes));
    }

  private:
    boost::mpi::environment m_environment;
    boost::mpi::communicator m_world;
};
#endif

} // namespace

std::unique_ptr<Cluster>
JoinCluster()
{
    const int ranks = CountRanks();
    if (ranks <= 1)
    {
        return nullptr;
    }
#ifdef COOP_UWB_MPI
    // The children that do the tasks never touch MPI.
    setenv("OMPI_MCA_mpi_warn_on_fork", "0", 0);
    auto cluster = std::make_unique<MpiCluster>();
    if (cluster->GetSize() != ranks)
    {
        throw InputError(
            "the " + std::to_string(ranks) +
            " processes were not started as one MPI job; try srun --mpi=pmix, or mpirun");
    }
    return cluster;
#else
    throw InputError(
        "this program was built without MPI; install Open MPI and Boost.MPI, and build it again");
#endif
}

} // namespace ns3::uwb
