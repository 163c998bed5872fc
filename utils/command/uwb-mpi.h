// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_MPI_H
#define UWB_MPI_H

#include "ns3/uwb-cluster.h"

#include <memory>

namespace ns3::uwb
{

/**
 * \return the ranks that mpirun or srun has started with this process; null if it is alone
 * \throw InputError if there are several, and the program was built without MPI
 */
std::unique_ptr<Cluster> JoinCluster();

} // namespace ns3::uwb

#endif // UWB_MPI_H
