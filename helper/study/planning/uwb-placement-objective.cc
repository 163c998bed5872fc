// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-placement-objective.h"

#include "ns3/uwb-heights.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t SCORED_SIGHTS = 320; //!< of all flows that move, in a batch
constexpr size_t MAX_MOMENTS = 64;
constexpr float LEAST_USE = 1e-4; //!< a link does as well without a relay that it uses less

/** \return a question about some of another's links, which share their differences as they did */
LinkQuestion
Narrow(const LinkQuestion& all, const std::vector<size_t>& links)
{
    LinkQuestion some{{},
                      std::max<size_t>(1, all.verdicts * links.size() / all.connections.size())};
    for (const size_t link : links)
    {
        some.connections.push_back(all.connections[link]);
    }
    if (all.getNeighbours)
    {
        some.getNeighbours = [&all, &links](size_t link) {
            std::vector<size_t> kept;
            for (const size_t other : all.getNeighbours(links[link]))
            {
                const auto found = std::lower_bound(links.begin(), links.end(), other);
                if (found != links.end() && *found == other)
                {
                    kept.push_back(found - links.begin());
                }
            }
            return kept;
        };
    }
    return some;
}

} // namespace

AreaLinks
PlacementGoal::GetArea(size_t usualCells) const
{
    return {centre,
            scenario.nodes[centre].role.piconet,
            Grid(scenario.area,
                 FindCellHeightM(scenario, positions, centre),
                 std::nullopt,
                 usualCells)};
}

Sampling
PlacementGoal::GetSampling(size_t sights) const
{
    return {atS,
            objective == Objective::AREA
                ? 1
                : std::clamp<size_t>(sights / scenario.flows.size(), 1, MAX_MOMENTS)};
}

PlacementObjective::PlacementObjective(const PlacementGoal& goal,
                                       const StudyOptions& study,
                                       uint64_t stream)
    : m_goal(goal),
      m_pools(goal.scenario,
              study,
              stream,
              goal.GetSampling(std::max(SCORED_SIGHTS, 4 * goal.scenario.flows.size())))
{
    if (goal.objective == Objective::AREA)
    {
        m_area = goal.GetArea(SCORED_CELLS);
    }
}

LinkQuestion
PlacementObjective::Ask(size_t verdicts) const
{
    return m_area ? m_area->Ask(verdicts)
                  : LinkQuestion{ListConnections(m_goal.scenario), verdicts};
}

FloorScore
PlacementObjective::FindServed(const std::vector<LinkEstimate>& links) const
{
    return m_area ? m_area->FindCovered(links, m_goal.scenario.walls, m_goal.delivery)
                  : GetServedShare(links, m_goal.delivery);
}

PlacementObjective::Verdict
PlacementObjective::Estimate(const std::vector<RelaySite>& relays,
                             size_t verdicts,
                             const StudyOptions& study) const
{
    std::vector<LinkEstimate> links =
        EstimateLinks(m_pools, AddRelays(m_goal.scenario, relays), Ask(verdicts), study);
    const FloorScore served = FindServed(links);
    return {m_area ? served : GetMeanDelivery(links), served, std::move(links)};
}

FloorScore
PlacementObjective::EstimateFailure(const std::vector<RelaySite>& relays,
                                    const Verdict& whole,
                                    size_t verdicts,
                                    const StudyOptions& study) const
{
    const Scenario scenario = AddRelays(m_goal.scenario, relays);
    const LinkQuestion all = Ask(verdicts);
    const auto count = static_cast<double>(relays.size());
    std::vector<FloorScore> shares{whole.served};
    for (size_t failed = m_goal.scenario.nodes.size(); failed < scenario.nodes.size(); ++failed)
    {
        std::vector<size_t> hit;
        for (size_t link = 0; link < whole.links.size(); ++link)
        {
            const auto use = whole.links[link].uses.find(failed);
            if (use != whole.links[link].uses.end() && use->second > LEAST_USE)
            {
                hit.push_back(link);
            }
        }
        if (hit.empty())
        {
            continue;
        }
        LinkQuestion some = Narrow(all, hit);
        some.failed = failed;
        const auto done = static_cast<double>(failed - m_goal.scenario.nodes.size());
        const std::vector<LinkEstimate> without =
            EstimateLinks(m_pools, scenario, some, study.During(done / count, (done + 1) / count));
        std::vector<LinkEstimate> links = whole.links;
        for (size_t i = 0; i < hit.size(); ++i)
        {
            links[hit[i]] = without[i];
        }
        shares.push_back(FindServed(links));
    }
    const auto findWorst = [shares](int batch) {
        return *std::min_element(shares.begin(), shares.end(), [=](const auto& a, const auto& b) {
            return a.get(batch) < b.get(batch);
        });
    };
    return {[findWorst](int batch) { return findWorst(batch).get(batch); }, findWorst(-1).error};
}

bool
PlacementObjective::Refine()
{
    if (!m_area || !m_area->grid.Refine())
    {
        return false;
    }
    m_area =
        AreaLinks(m_goal.centre, m_goal.scenario.nodes[m_goal.centre].role.piconet, m_area->grid);
    return true;
}

} // namespace ns3::uwb
