// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-placement-objective.h"

#include "uwb-heights.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t SCORED_CELLS = 700;
constexpr size_t SEARCHED_CELLS = 200;
constexpr double SOFTNESS =
    0.25; //!< of the edge between covered and not, in the logarithm of the loss

} // namespace

PlacementObjective::PlacementObjective(const Scenario& scenario,
                                       const std::vector<Point>& positions,
                                       Objective objective,
                                       size_t centre,
                                       const StudyOptions& study,
                                       uint64_t stream)
    : m_pools(scenario, study, stream),
      m_sketch(m_pools.GetFirst()),
      m_delivery(study.delivery),
      m_relay(m_sketch.GetStation(std::nullopt, {}, scenario.nodes[centre].role.piconet))
{
    const auto getStation = [&](size_t node) {
        return m_sketch.GetStation(node, positions[node], scenario.nodes[node].role.piconet);
    };
    if (objective == Objective::AREA)
    {
        const double heightM = FindCellHeightM(scenario, positions, centre);
        m_area.emplace(m_sketch,
                       getStation(centre),
                       Grid(scenario.area, heightM, std::nullopt, SCORED_CELLS));
        m_links = AreaLinks(m_sketch,
                            getStation(centre),
                            Grid(scenario.area, heightM, std::nullopt, SEARCHED_CELLS))
                      .links;
        return;
    }
    for (const Scenario::Flow& flow : scenario.flows)
    {
        m_links.push_back({getStation(flow.from), getStation(flow.to)});
    }
}

std::vector<Station>
PlacementObjective::GetStations(const std::vector<Point>& relays) const
{
    std::vector<Station> stations(relays.size(), m_relay);
    for (size_t k = 0; k < relays.size(); ++k)
    {
        stations[k].position = relays[k];
    }
    return stations;
}

double
PlacementObjective::Sketch(const std::vector<Point>& relays, bool rough) const
{
    const std::vector<Station> stations = GetStations(relays);
    const int batches = (rough ? 2 : FloorSketch::BATCHES) / (m_area ? 2 : 1);
    const auto getDelivery = [&](size_t link) {
        double sum = 0;
        for (int batch = 0; batch < batches; ++batch)
        {
            sum += m_sketch.Sketch(m_links[link], stations, batch).delivery;
        }
        return sum / batches;
    };

    double sum = 0;
    for (size_t link = 0; link < m_links.size(); link += m_area ? 2 : 1)
    {
        const double delivery = getDelivery(link);
        if (!m_area)
        {
            sum += delivery;
            continue;
        }
        // The two directions differ little, so a rough look takes one.
        const double loss = 1 - (rough ? delivery : std::min(delivery, getDelivery(link + 1)));
        sum += 2 / (1 + std::pow(std::max(loss, 0.0) / (1 - m_delivery), 1 / SOFTNESS));
    }
    return sum / static_cast<double>(m_links.size());
}

FloorScore
PlacementObjective::Estimate(const std::vector<Point>& relays,
                             size_t verdicts,
                             const StudyOptions& study) const
{
    if (m_area)
    {
        return m_area->FindCovered(m_area->Estimate(m_pools, GetStations(relays), verdicts, study),
                                   m_sketch.GetScenario().walls,
                                   m_delivery);
    }
    return {[estimates = EstimateLinks(m_pools, m_links, GetStations(relays), verdicts, {}, study)](
                int batch) {
        double sum = 0;
        for (const LinkEstimate& estimate : estimates)
        {
            sum += estimate.delivery.Get(batch);
        }
        return sum / static_cast<double>(estimates.size());
    }};
}

bool
PlacementObjective::Refine()
{
    if (!m_area || !m_area->grid.Refine())
    {
        return false;
    }
    m_area = AreaLinks(m_sketch, m_area->links[0].from, m_area->grid);
    return true;
}

} // namespace ns3::uwb
