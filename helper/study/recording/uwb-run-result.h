// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RUN_RESULT_H
#define UWB_RUN_RESULT_H

#include "ns3/uwb-frame.h"

#include <array>
#include <map>
#include <string>
#include <vector>

namespace ns3::uwb
{

/** What one run of a scenario gave. Nodes and flows are indices into the scenario's. */
struct RunResult
{
    /** A flow's totals. */
    struct Flow
    {
        uint64_t sent;     //!< IP packets from its source
        uint64_t received; //!< and of those, at its sink
        double delaySumS;
        uint64_t bytes;         //!< that the sink's application got while the flow ran
        uint64_t frames;        //!< of data, from its source to its sink
        uint64_t relayedFrames; //!< of those, the ones that named relays
        uint64_t relaySwitches; //!< how often its source changed the relays for its sink
        uint64_t cooperative;   //!< of the packets received, those that took one hop with relays
        uint64_t multihop;      //!< and those that took several hops
        uint64_t hops;          //!< of all that were received
        bool silenced;          //!< whether its source is on TDMA and never had a slot
    };

    /** How many of a flow's packets had a delay in one bin of GetDelayBin(). */
    struct Delays
    {
        uint32_t flow;
        int32_t bin;
        uint64_t count;
    };

    /** A time in which a flow delivered nothing. */
    struct Outage
    {
        uint32_t flow;
        double startS;
        double durationS;
    };

    /** The totals of a `[[ranging]]`. An error is a measured range less the true one. */
    struct Ranging
    {
        uint64_t exchanges = 0;
        uint64_t completed = 0;
        double biasM = 0;   //!< the mean error
        double squares = 0; //!< the sum of the errors' squared deviations from that
        std::map<int32_t, uint64_t>
            sizes{}; //!< how many errors fell into each bin of GetErrorBin()
    };

    /** What was lost. */
    enum class Lost : uint8_t
    {
        DATA,     //!< a data frame, at its destination
        CONTROL,  //!< any other frame, at one of its destinations
        RELAYING, //!< a frame, at a relay that it named
        PACKET    //!< a flow's packet, at the last node that had it
    };

    /** How often one thing was lost at one node for one reason. */
    struct Loss
    {
        uint32_t node;
        Lost what;
        LossReason reason;
        uint64_t count;
    };

    /** How many of a flow's packets did not arrive for one reason. */
    struct PacketLoss
    {
        uint32_t flow;
        LossReason reason;
        uint64_t count;
    };

    /** A node's totals. All but the counts of frames are over the scenario's duration. */
    struct Node
    {
        double energyJ;
        std::map<std::string, double> activitiesJ; //!< the same, by what the radio did
        double offS;                               //!< when its battery ran out; NaN if it did not
        uint64_t frames;                           //!< for it, whether they came through or not
        uint64_t decoded; //!< of those, the ones that were not just predicted
        std::array<double, static_cast<size_t>(FrameUse::RANGING) + 1>
            airtimeS;     //!< by use; of data, the payloads alone
        double headersS;  //!< the preambles and headers of data frames
        double pilotsS;   //!< their pilots, reports and turnarounds
        double relayingS; //!< reserved for others' frames
    };

    double warmupS = 0;
    std::vector<Flow> flows;
    std::vector<uint64_t> binBytes; //!< by flow, and then by bin of TimeBins
    std::vector<Delays> delays;
    std::vector<Outage> outages;
    std::vector<Ranging> rangings;
    std::vector<Node> nodes;
    std::vector<Loss> losses;
    std::vector<PacketLoss> packetLosses; //!< with those received, all that were sent

    /** \return the payload that all flows delivered */
    double CountDeliveredBits() const;
};

/** \return the bin of a delay; each is 1% wide */
int32_t GetDelayBin(double delayS);

/** \return the delay in the middle of a bin */
double GetDelayS(int32_t bin);

/** \return the bin of a ranging error's size; each is 1% wide, and the lowest has all under a
 * micrometre */
int32_t GetErrorBin(double errorM);

/** \return the size in the middle of such a bin */
double GetErrorM(int32_t bin);

/** Bins of a round length, over a scenario's duration. */
struct TimeBins
{
    /** \param most their number at most; it is over half of that */
    explicit TimeBins(double duration, double most = 50);

    /** \return the bin of a time; the last takes all that is later */
    size_t Find(double timeS) const;

    /** \return when a bin starts; for the bin after the last, the duration */
    double GetStartS(size_t bin) const;

    /** \return a bin's goodput, from its bytes */
    double GetKbps(size_t bin, uint64_t bytes) const;

    double durationS;
    double widthS;
    size_t count;
};

} // namespace ns3::uwb

#endif // UWB_RUN_RESULT_H
