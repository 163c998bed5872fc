// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-hello-collisions.h"

#include "uwb-airtime.h"

#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr double CSMA_TURNAROUND_S = 192e-6;
constexpr size_t HELLO_BYTES = 24;        //!< with a few links
constexpr double QUIET_HELLOS = 1.0 / 16; //!< the rate of a node that has no news, over the highest
constexpr double LEAST_DEVIATION = 0.15;  //!< in nepers
constexpr double NEGLIGIBLE = 1e-3;

/** \return the chance that a log-normal margin is above 0 */
double
GetChance(double margin, double deviation)
{
    return GaussianTail(-margin / std::max(deviation, LEAST_DEVIATION));
}

/** The hellos of a route set's stations. A frame is *exposed* for the time in which one that starts
 * spoils it, summed over the stations and weighted by their rates. */
class Hellos
{
  public:
    Hellos(const FloorSketch& sketch, size_t members, const RouteSet& routes)
        : m_sketch(sketch),
          m_routes(routes),
          m_count(routes.stations.size()),
          m_senses(sketch.GetScenario().network.mac.GetTraits().nominalBps.has_value()),
          m_unlisted(static_cast<double>(members - std::min(members, m_count)))
    {
        // The sink and the relays that forward keep the highest rate. So does one of the others, if
        // this link or another needs it, or if an end moves.
        const bool stirred = sketch.GetScenario().flows.size() > 1 || routes.stations[0].moves ||
                             routes.stations[1].moves;
        const double needed = stirred ? 1 : 1 - FindDirectChance(routes.legs[0]);
        const auto others = static_cast<double>(std::max<size_t>(m_count, 3) - 2);
        m_rates.assign(m_count, std::min(1.0, QUIET_HELLOS + needed / others));
        for (const RouteSet::Leg& leg : routes.legs)
        {
            m_rates[leg.to] = leg.to == 1 ? 1 : std::max(m_rates[leg.to], needed);
        }
        m_rates[0] = routes.stations[0].moves ? 1 : QUIET_HELLOS;
        const Radio& radio = *routes.stations[0].radio;
        m_lateS = m_senses ? CSMA_TURNAROUND_S : 1e-9 * radio.GetTurnaroundNs();
        m_helloS = 1e-9 * radio.GetAirtimeNs(HELLO_BYTES, {Rate::CONTROL});
    }

    /** \return for how long a leg's frame is exposed, sent directly or through its best relay */
    double FindExposedS(const RouteSet::Leg& leg)
    {
        const double direct = leg.helpers.empty() ? 1 : FindDirectChance(leg);
        const RouteSet::Leg alone{leg.from, leg.to};
        double exposedS =
            QUIET_HELLOS * m_lateS * m_unlisted +
            direct * (FindBusyS(leg.from, leg.from, leg.to) + FindCaptureS(alone, leg.from));
        if (direct < 1 - NEGLIGIBLE)
        {
            const auto getWeakerHz = [&](size_t relay) {
                return std::min(Get(leg.from, relay).cn0Hz, Get(relay, leg.to).cn0Hz);
            };
            const size_t relay =
                *std::max_element(leg.helpers.begin(), leg.helpers.end(), [&](size_t a, size_t b) {
                    return getWeakerHz(a) < getWeakerHz(b);
                });
            // The receiver locks on the source's header if it can, and else on the relay's.
            const RouteSet::Leg relayed{leg.from, leg.to, {relay}};
            const double heard = Hears(leg.from, leg.to);
            exposedS +=
                (1 - direct) *
                (FindBusyS(leg.from, leg.from, relay) + heard * FindCaptureS(relayed, leg.from) +
                 (1 - heard) * (FindBusyS(leg.from, relay, leg.to) + FindCaptureS(relayed, relay)));
        }
        return exposedS;
    }

  private:
    struct Link
    {
        FloorSketch::Margins margins;
        double cn0Hz;
    };

    const Link& Get(size_t from, size_t to)
    {
        std::optional<Link>& link = m_links[{from, to}];
        if (!link)
        {
            const Station& a = m_routes.stations[from];
            const Station& b = m_routes.stations[to];
            link = {m_sketch.GetMargins(a, b), m_sketch.GetMeanCn0Hz(a, b)};
        }
        return *link;
    }

    double FindDirectChance(const RouteSet::Leg& leg)
    {
        const FloorSketch::Margins& margins = Get(leg.from, leg.to).margins;
        return GetChance(margins.direct + m_routes.size.ease, margins.deviation);
    }

    double Hears(size_t from, size_t to)
    {
        return from == to
                   ? 1
                   : GetChance(Get(from, to).margins.control, Get(from, to).margins.deviation);
    }

    /** \return the chance that a listener leaves one station's frame for another's */
    double Captures(size_t later, size_t earlier, size_t listener)
    {
        const Link& strong = Get(later, listener);
        const Link& weak = Get(earlier, listener);
        const double ratio = FromDb(m_sketch.GetScenario().network.verdict.captureDb);
        return GetChance(std::log((strong.cn0Hz + 1) / (weak.cn0Hz + 1) / ratio),
                         std::hypot(strong.margins.deviation, weak.margins.deviation));
    }

    /** \param speaker sends the header of the source's frame \return the exposure to hellos that
     * come before it */
    double FindBusyS(size_t source, size_t speaker, size_t listener)
    {
        double exposedS = 0;
        for (size_t other = 0; other < m_count; ++other)
        {
            if (other != source && other != speaker)
            {
                const double holds =
                    other == listener
                        ? 1
                        : Hears(other, listener) * (1 - Captures(speaker, other, listener));
                exposedS +=
                    m_rates[other] * holds * (m_lateS + (1 - Hears(other, source)) * m_helloS);
            }
        }
        return exposedS;
    }

    /** \param leg with the frame's relay, if any \param speaker whose header the receiver has
     * locked on \return the exposure to hellos that start within the frame */
    double FindCaptureS(const RouteSet::Leg& leg, size_t speaker)
    {
        double rate = 0;
        for (size_t other = 0; other < m_count; ++other)
        {
            if (other != leg.from && other != leg.to &&
                std::count(leg.helpers.begin(), leg.helpers.end(), other) == 0)
            {
                rate += m_rates[other] * (m_senses ? 1 - Hears(leg.from, other) : 1) *
                        Captures(other, speaker, leg.to);
            }
        }
        const size_t bytes = m_routes.size.bytes > 0 ? m_routes.size.bytes : m_sketch.GetBytes();
        return 1e-9 * rate *
               m_routes.stations[leg.from].radio->GetAirtimeNs(bytes,
                                                               FitMode(m_sketch, m_routes, leg));
    }

    const FloorSketch& m_sketch;
    const RouteSet& m_routes;
    size_t m_count;
    bool m_senses;     //!< whether the MAC holds a hello back for a frame to another node
    double m_unlisted; //!< the members that are not among the stations
    std::map<std::pair<size_t, size_t>, std::optional<Link>> m_links; //!< those asked for
    std::vector<double> m_rates;                                      //!< over the highest
    double m_lateS; //!< for so long after a hello starts, a frame still may
    double m_helloS;
};

} // namespace

void
AddHelloCollisions(const FloorSketch& sketch, size_t members, RouteSet& routes)
{
    const NetworkConfig& network = sketch.GetScenario().network;
    if (network.mac.GetTraits().slotted || network.cooperation.helloIntervalS == 0 ||
        !network.cooperation.NeedsHellos(*routes.stations[0].radio, routes.stations.size() > 2))
    {
        return;
    }
    Hellos hellos(sketch, members, routes);
    for (RouteSet::Leg& leg : routes.legs)
    {
        leg.clear = std::exp(-hellos.FindExposedS(leg) / network.cooperation.helloIntervalS);
    }
}

} // namespace ns3::uwb
