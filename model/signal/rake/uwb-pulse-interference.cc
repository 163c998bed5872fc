// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-pulse-interference.h"

#include <algorithm>
#include <set>

namespace ns3::uwb
{

std::vector<Stretch>
SplitByInterference(const std::vector<Interferer>& interferers,
                    const BlockLayout& layout,
                    const Pulse& pulse)
{
    struct Overlap
    {
        Stretch::Collider collider;
        size_t first;
        size_t end;
    };

    const size_t relays = layout.phaseStartsNs.size() - 1;
    std::vector<Overlap> overlaps;
    std::set<size_t> borders{layout.codewords};
    for (const Interferer& interferer : interferers)
    {
        const auto node = static_cast<size_t>(interferer.listener);
        for (size_t phase = 0; phase <= relays; ++phase)
        {
            const double startNs = layout.phaseStartsNs[phase];
            const auto codewordAt = [&](double timeNs) {
                return static_cast<size_t>(
                    std::clamp(std::round((timeNs - startNs) / layout.codewordNs),
                               0.0,
                               static_cast<double>(layout.codewords)));
            };
            const Overlap overlap{{&interferer, node == 0 ? phase : relays + node, startNs},
                                  codewordAt(interferer.startNs),
                                  codewordAt(interferer.endNs)};
            if ((node == 0 || node == phase + 1) && overlap.first < overlap.end)
            {
                overlaps.push_back(overlap);
                borders.insert({overlap.first, overlap.end});
            }
        }
    }

    std::vector<Stretch> stretches;
    borders.erase(0);
    size_t first = 0;
    for (const size_t end : borders)
    {
        Stretch stretch{end - first, layout.codewordNs};
        for (auto [collider, from, to] : overlaps)
        {
            if (first < from || first >= to)
            {
                continue;
            }
            stretch.rise.mean.resize(2 * relays + 1, 1);
            stretch.rise.gaussian.resize(2 * relays + 1, 1);
            // Pulses at random times add their power times the pulse's correlation time to N0/2.
            const double rise = 2e-9 * collider.interferer->cn0Hz * pulse.correlationNs;
            stretch.rise.mean[collider.listener] += rise;
            if (collider.interferer->pulses)
            {
                collider.startNs += static_cast<double>(first) * layout.codewordNs;
                stretch.colliders.push_back(collider);
            }
            else
            {
                stretch.rise.gaussian[collider.listener] += rise;
            }
        }
        stretches.push_back(std::move(stretch));
        first = end;
    }
    return stretches;
}

} // namespace ns3::uwb
