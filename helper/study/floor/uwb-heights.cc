// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-heights.h"

namespace ns3::uwb
{

namespace
{

std::vector<size_t>
ListEnds(const Scenario& scenario, size_t centre)
{
    std::vector<size_t> ends;
    for (const Scenario::Flow& flow : scenario.flows)
    {
        ends.insert(ends.end(), {flow.from, flow.to});
    }
    return ends.empty() ? std::vector{centre} : ends;
}

double
GetMeanHeightM(const std::vector<size_t>& nodes, const std::vector<Point>& positions)
{
    double sumM = 0;
    for (const size_t node : nodes)
    {
        sumM += positions[node][2];
    }
    return std::round(1e3 * sumM / static_cast<double>(nodes.size())) / 1e3;
}

} // namespace

std::vector<size_t>
ListFarEnds(const Scenario& scenario, size_t centre)
{
    std::vector<size_t> ends;
    for (const Scenario::Flow& flow : scenario.flows)
    {
        if (flow.from == centre || flow.to == centre)
        {
            ends.push_back(flow.from == centre ? flow.to : flow.from);
        }
    }
    return ends.empty() ? ListEnds(scenario, centre) : ends;
}

double
FindCellHeightM(const Scenario& scenario, const std::vector<Point>& positions, size_t centre)
{
    return GetMeanHeightM(ListFarEnds(scenario, centre), positions);
}

double
FindRelayHeightM(const Scenario& scenario, const std::vector<Point>& positions, size_t centre)
{
    return GetMeanHeightM(ListEnds(scenario, centre), positions);
}

} // namespace ns3::uwb
