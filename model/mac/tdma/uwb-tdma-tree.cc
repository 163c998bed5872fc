// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tdma-tree.h"

#include "ns3/simulator.h"
#include "ns3/uwb-units.h"

#include <utility>

namespace ns3::uwb
{

namespace
{

constexpr int HOP_COST = 4;
constexpr double COST_PER_DB = 2; //!< by which a link is weak
constexpr double WEAK_DB = 3;     //!< it is, from so far below a safe one
constexpr int MAX_COST = 255;
constexpr int NEW_REPEATER_COST = 2; //!< since one that repeats already takes no more airtime
constexpr int SWITCH_COST = 2;
constexpr double BEACON_MARGIN = 4; //!< 6 dB, as a slower beacon takes some superframes to arrange
constexpr double HYSTERESIS = 2;    //!< and 3 dB more before it is made faster

} // namespace

TdmaTree::TdmaTree(const UwbCooperation& cooperation, int maxLost)
    : m_cooperation(cooperation),
      m_maxLost(maxLost)
{
}

void
TdmaTree::StartListening()
{
    m_beaconHeard = Simulator::Now();
}

bool
TdmaTree::IsOrphan(const Time& superframe) const
{
    return m_beaconHeard.GetTimeStep() <
           Simulator::Now().GetTimeStep() - superframe.GetTimeStep() * (m_maxLost + 2);
}

bool
TdmaTree::Hear(ShortAddress sender, int cost, bool beacon, const Time& superframe)
{
    const Time now = Simulator::Now();
    const Radio& radio = *m_cooperation.GetPhy().GetRadio();
    const double cn0Hz = m_cooperation.GetNeighbours().GetCapturedHz(sender);
    const double safeHz = radio.GetSafeCn0Hz();
    const double lackDb = cn0Hz < safeHz ? ToDb(safeHz / cn0Hz) - WEAK_DB : 0;
    const int weakness = static_cast<int>(std::clamp(COST_PER_DB * lackDb, 0.0, 1.0 * MAX_COST));
    const int total = std::min(cost + HOP_COST + weakness, MAX_COST);

    const bool orphan = IsOrphan(superframe);
    const bool changes = sender != m_parent;
    // Without a parent it takes any beacon, but an advert only once it has waited for one in vain.
    const bool lost = (m_parent == BROADCAST && beacon) || (orphan && now >= m_advertUntil);
    if (changes && !lost && total + SWITCH_COST + (beacon ? 0 : NEW_REPEATER_COST) >= m_cost)
    {
        return false;
    }
    m_parent = sender;
    m_settledUntil = m_children.erase(sender) > 0 ? Time::Min() : m_settledUntil;
    m_cost = total;
    m_weak = weakness > 0;
    if (beacon)
    {
        m_beaconHeard = now;
        m_advertUntil = {};
    }
    else if (changes || orphan)
    {
        m_beaconHeard = Time::Min();
        m_advertUntil = now + Max(TdmaTiming::GetAdvertInterval(), superframe) * 5 / 2;
    }
    const int speedup = std::exchange(m_cn0Hz, cn0Hz) == cn0Hz && !changes
                            ? m_speedup
                            : std::clamp(m_speedup,
                                         radio.FitSpeedup(cn0Hz / BEACON_MARGIN / HYSTERESIS),
                                         radio.FitSpeedup(cn0Hz / BEACON_MARGIN));
    return std::exchange(m_speedup, speedup) != speedup || changes || (orphan && !beacon);
}

void
TdmaTree::Adopt(ShortAddress child, int speedup, const Time& lifetime)
{
    auto& [known, until] = m_children[child];
    until = Simulator::Now() + lifetime;
    m_settledUntil =
        std::exchange(known, speedup) == speedup ? Min(m_settledUntil, until) : Time::Min();
}

int
TdmaTree::GetRepeatSpeedup()
{
    if (m_children.empty())
    {
        return 0;
    }
    const Time now = Simulator::Now();
    if (now <= m_settledUntil)
    {
        return m_repeatSpeedup;
    }

    int least = 0;
    m_settledUntil = Time::Max();
    for (auto child = m_children.begin(); child != m_children.end();)
    {
        const auto& [speedup, until] = child->second;
        if (until < now)
        {
            child = m_children.erase(child);
            continue;
        }
        least = least == 0 ? speedup : std::min(least, speedup);
        m_settledUntil = Min(m_settledUntil, until);
        ++child;
    }
    m_repeatSpeedup = least;
    return least;
}

} // namespace ns3::uwb
