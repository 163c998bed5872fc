// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_REACH_H
#define UWB_REACH_H

#include "ns3/uwb-scenario.h"

#include <map>

namespace ns3::uwb
{

/**
 * Says why a flow's ends cannot reach each other, and what would help. It goes by the mean link
 * budget at a few moments, and so only explains what a simulation has found.
 */
class ReachAdviser
{
  public:
    /** \param scenario must outlive this */
    explicit ReachAdviser(const Scenario& scenario);

    /** \return what holds for most of a flow's time; empty if nothing of the kind is in its way */
    std::string Explain(const Scenario::Flow& flow);

  private:
    /** Who may stand between the ends. */
    enum class Between
    {
        RELAYS,
        ANYONE
    };

    /** The network at one time. */
    struct Moment
    {
        double timeS = 0;
        std::map<size_t, Point> positions{}; //!< of the nodes that were asked for
        /** By end, rate and those between: each one's next node on a shortest way to that end. */
        std::map<std::tuple<size_t, Rate, Between>, std::map<size_t, size_t>> trees{};
    };

    const Point& Locate(Moment& moment, size_t node) const;
    /** \return by how much the link between two nodes exceeds what a rate needs */
    double GetMarginDb(Moment& moment, size_t one, size_t other, Rate rate) const;
    /** \return the nodes between two on a shortest way; nothing if there is none */
    std::optional<std::vector<size_t>> FindWay(Moment& moment,
                                               size_t from,
                                               size_t to,
                                               Rate rate,
                                               Between between);
    std::string Explain(const Scenario::Flow& flow, Moment& moment);
    std::string ExplainGap(const Scenario::Flow& flow, Moment& moment);
    /** \return the settings that a way through so many relays lacks; empty if none */
    std::string Advise(size_t relays) const;
    std::string Name(size_t node) const;

    const Scenario& m_scenario;
    std::shared_ptr<const Radio> m_radio;
    std::shared_ptr<const RaySource> m_source; //!< null if the channel is imported
    std::map<Rate, double> m_neededHz;
    std::map<double, Moment> m_moments;   //!< by time
    std::map<int, size_t> m_coordinators; //!< by piconet
    std::set<std::string> m_followed;     //!< the flows that a relay steers for
    bool m_moves;
};

} // namespace ns3::uwb

#endif // UWB_REACH_H
