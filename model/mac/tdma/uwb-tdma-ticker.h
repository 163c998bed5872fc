// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_TICKER_H
#define UWB_TDMA_TICKER_H

#include "ns3/nstime.h"
#include "ns3/object.h"

#include <map>
#include <memory>
#include <vector>

namespace ns3::uwb
{

class TdmaClock;

/**
 * Ends the superframes of a channel's clocks. Those of a piconet differ only by their beacons'
 * flight, so all that end within one microsecond share an event at its end. It is aggregated to the
 * channel.
 */
class TdmaTicker : public Object
{
  public:
    /** A clock, until it is destroyed or plans anew. */
    struct Hold
    {
        std::shared_ptr<TdmaClock*> clock;
        uint64_t plan;
    };

    /** \return the TypeId */
    static TypeId GetTypeId();

    /** \return that of a channel */
    static Ptr<TdmaTicker> Of(Object& channel);

    /** Has a clock tick just after a time that is yet to come. */
    void Add(const Time& end, Hold hold);

  private:
    void Tick();

    std::map<int64_t, std::vector<Hold>> m_due; //!< by the simulator's step
    int64_t m_steps = MicroSeconds(1).GetTimeStep();
};

} // namespace ns3::uwb

#endif // UWB_TDMA_TICKER_H
