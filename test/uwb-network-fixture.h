// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_NETWORK_FIXTURE_H
#define UWB_NETWORK_FIXTURE_H

#include "uwb-signal-fixture.h"

#include "ns3/uwb-helper.h"

#include <map>

namespace ns3::uwb
{

/** A network for one test, which counts what its PHYs tell. It destroys the simulator at its end.
 */
class TestNetwork
{
  public:
    /** What one device's PHY has done with frames at the data rate, and what its device passed up.
     */
    struct Counts
    {
        int sent = 0;
        int received = 0;
        int relayed = 0;
        int delivered = 0;
        std::map<LossReason, int> lost;
        std::map<LossReason, int> notRelayed;
        std::map<LossReason, int> controlLost;
    };

    /** \param settings as for ReadSettings(), over the papers' defaults \param ends ordinary nodes
     * \param relays relay nodes
     */
    TestNetwork(const std::string& settings,
                const std::vector<Vector>& ends,
                const std::vector<Vector>& relays = {});
    TestNetwork(const TestNetwork&) = delete;
    TestNetwork& operator=(const TestNetwork&) = delete;
    ~TestNetwork();

    /** Adds a node with the helper's present settings. */
    void Add(const Vector& position, bool relay = false);

    /** Puts up the two walls of the corridor. */
    void AddCorridor() const;

    /** Hands a device so many packets for another, the first at a time and the rest at an interval.
     */
    void Send(size_t from,
              size_t to,
              int packets,
              uint32_t bytes,
              const Time& start,
              const Time& interval = {});

    /** Has a node's PHY drop the frames that came through and that a test picks. */
    void DropIf(size_t node, const std::function<bool(const Packet&)>& test) const;

    /** Runs on for so long. */
    static void Run(double seconds);

    Ptr<UwbPhy> GetPhy(size_t node) const;

    UwbHelper helper;
    NodeContainer nodes;
    NetDeviceContainer devices;
    std::map<size_t, Counts> counts; //!< by node
};

/** Connects a lambda to a trace source whose arguments are given. */
template <class... Arguments, class Function>
void
Connect(const Ptr<Object>& object, const std::string& name, Function function)
{
    NS_ABORT_UNLESS(
        object->TraceConnectWithoutContext(name, Callback<void, Arguments...>(function)));
}

} // namespace ns3::uwb

#endif // UWB_NETWORK_FIXTURE_H
