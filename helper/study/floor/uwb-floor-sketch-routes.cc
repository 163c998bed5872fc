// SPDX-License-Identifier: GPL-2.0-or-later

// The part of FloorSketch that chooses each draw's relays and its route.

#include "uwb-floor-sketch.h"

#include "ns3/uwb-shadowing.h"
#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_CANDIDATES = MAX_RELAYS + SPARE_CANDIDATES;
constexpr double OFFSET_STEP_NS = 1e-3; //!< far below a pulse's width
constexpr size_t FIXED_SLOTS = 32; //!< so many hops keep their draws whichever others there are
constexpr double UNHEARD_HZ = 1;
constexpr float PARENT_USE = 1e-3; //!< what a relay is credited with for repeating beacons

/** \return in how many of a batch's draws, the last ones, no hello tells of a hop */
Index
CountUnknown(const Station& from, const Station& to)
{
    return std::lround((1 - std::min(from.joined, to.joined)) * FloorSketch::BATCH_DRAWS);
}

} // namespace

struct FloorSketch::Choice
{
    const Option* option;
    std::array<size_t, MAX_CANDIDATES> order; //!< the candidates, the chosen ones first
};

/** All hops of a link in one batch. */
struct FloorSketch::Draws
{
    int batch;
    FrameSize size;
    std::vector<Hop> hops{};
    Eigen::ArrayXXf shadowing{}; //!< a column for each hop
};

/** One leg in each draw of a batch. */
struct FloorSketch::LegDraws
{
    std::vector<Index> hops; //!< as ListHops() gives them
    std::vector<Choice> choices{};
    std::array<float, BATCH_DRAWS> deliveries{};
    std::array<float, BATCH_DRAWS> costsUs{}; //!< as the network prices it
};

std::vector<Index>
FloorSketch::ListHops(const RouteSet& routes,
                      const RouteSet::Leg& leg,
                      std::vector<Hop>& hops) const
{
    const Station& from = routes.stations[leg.from];
    const Station& to = routes.stations[leg.to];
    const std::vector<size_t>& counts = from.radio->GetRelayCounts();
    const bool fixed = m_selection == Selection::FIXED;
    const size_t kept = fixed ? RelayChooser::CountFixed(*from.radio, leg.helpers.size())
                        : counts.back() > 0 ? counts.back() + SPARE_CANDIDATES
                                            : 0;
    std::vector<std::pair<Hop, Hop>> detours;
    for (size_t i = 0; kept > 0 && i < leg.helpers.size() && (!fixed || i < kept); ++i)
    {
        const size_t r = leg.helpers[i];
        detours.emplace_back(MakeHop(from, routes.stations[r], 2 * r - 3),
                             MakeHop(routes.stations[r], to, 2 * r - 2));
    }
    if (detours.size() > kept)
    {
        const auto getCascadeHz = [](const std::pair<Hop, Hop>& detour) {
            return GetCascadeCn0Hz(detour.first.cn0Hz, detour.second.cn0Hz);
        };
        std::stable_sort(detours.begin(), detours.end(), [&](const auto& a, const auto& b) {
            return getCascadeHz(a) > getCascadeHz(b);
        });
        // The network ranks them with their shadows, which may bring up a few more.
        const double leastHz = getCascadeHz(detours[0]) /
                               FromDb(1.5 * m_source->GetShadowingDb(detours[0].first.path));
        size_t count = kept;
        while (count < std::min(detours.size(), MAX_CANDIDATES) &&
               getCascadeHz(detours[count]) > leastHz)
        {
            ++count;
        }
        detours.resize(count);
        std::sort(detours.begin(), detours.end(), [](const auto& a, const auto& b) {
            return a.first.slot < b.first.slot;
        });
    }
    const bool keepsSlots =
        routes.legs.size() == 1 && (detours.empty() || detours.back().second.slot < FIXED_SLOTS);
    std::vector<Index> listed;
    const auto add = [&](Hop hop) {
        const auto known = std::find_if(hops.begin(), hops.end(), [&](const Hop& other) {
            return other.from == hop.from && other.to == hop.to;
        });
        listed.push_back(known - hops.begin());
        if (known == hops.end())
        {
            hop.slot = keepsSlots ? hop.slot : hops.size();
            Complete(hops.emplace_back(std::move(hop)));
        }
    };
    add(MakeHop(from, to, 0));
    for (const auto& [first, second] : detours)
    {
        add(first);
        add(second);
    }
    return listed;
}

Eigen::ArrayXXf
FloorSketch::GetCn0s(const Draws& draws, const std::vector<Index>& hops, bool heard, double unitHz)
{
    Eigen::ArrayXXf cn0s = draws.shadowing(Eigen::all, hops);
    for (Index i = 0; i < cn0s.cols(); ++i)
    {
        const Hop& hop = draws.hops[hops[i]];
        const Pool* pool = hop.pool;
        if (pool != nullptr && heard && hop.Moves())
        {
            cn0s.col(i) *= pool->fit.heard;
        }
        else if (pool != nullptr)
        {
            const auto own = (heard ? pool->heard : pool->effectiveGains).col(draws.batch);
            const Index start = hop.GetRow(0);
            cn0s.col(i).head(BATCH_DRAWS - start) *= own.tail(BATCH_DRAWS - start);
            cn0s.col(i).tail(start) *= own.head(start);
        }
        else
        {
            cn0s.col(i) *= heard ? hop.fit.heard : hop.fit.effectiveGain;
        }
        if (const Exposure& exposure = hop.to->exposure; !heard)
        {
            // The draws are in a random order, and hellos tell nothing of interference.
            cn0s.col(i).head(std::lround(exposure.chance * BATCH_DRAWS)) /= exposure.rise;
        }
        else
        {
            cn0s.col(i).tail(CountUnknown(*hop.from, *hop.to)).setZero();
        }
        cn0s.col(i) = (cn0s.col(i) * static_cast<float>(std::min(hop.cn0Hz / unitHz, 1e12)))
                          .max(1e-12F)
                          .min(1e12F);
    }
    return cn0s;
}

float
FloorSketch::Combine(const IdealLink& ideal,
                     const Choice& choice,
                     const Eigen::ArrayXXf& cn0s,
                     int draw)
{
    const Mode& mode = choice.option->mode;
    float direct = std::log(cn0s(draw, 0) * static_cast<float>(mode.slowdown));
    std::array<float, MAX_RELAYS> leads{};
    for (size_t k = 0; k < mode.relays; ++k)
    {
        const auto to = static_cast<Index>(2 * choice.order[k] + 1);
        leads[k] = std::log(ideal.GetCascade(mode.relays, cn0s(draw, to), cn0s(draw, to + 1)));
        direct = std::max(direct, leads[k] - IdealLink::MAX_LEAD);
    }
    for (size_t k = 0; k < mode.relays; ++k)
    {
        leads[k] -= direct;
    }
    return mode.relays > 0 ? direct + ideal.GetGain(mode.relays, leads.data()) : direct;
}

FloorSketch::Choice
FloorSketch::Choose(const Sender& sender,
                    const Eigen::ArrayXXf& cn0s,
                    int draw,
                    size_t candidates) const
{
    const IdealLink& ideal = *sender.ideal;
    Choice best{&sender.options.front(), {}};
    float minimum = HUGE_VALF;
    for (const Option& option : sender.options)
    {
        const size_t count = option.mode.relays;
        if (count > candidates || (m_selection == Selection::FIXED && count != candidates) ||
            option.cost >= minimum)
        {
            continue;
        }
        Choice choice{&option, {}};
        if (count > 0)
        {
            auto& order = choice.order;
            std::array<float, MAX_CANDIDATES> cascades{};
            for (size_t k = 0; k < candidates; ++k)
            {
                cascades[k] = ideal.GetCascade(count,
                                               cn0s(draw, static_cast<Index>(2 * k + 1)),
                                               cn0s(draw, static_cast<Index>(2 * k + 2)));
                order[k] = k;
            }
            // The best chains, in the order of their addresses.
            std::partial_sort(order.begin(),
                              order.begin() + count,
                              order.begin() + candidates,
                              [&](size_t a, size_t b) { return cascades[a] > cascades[b]; });
            std::partial_sort(order.begin(), order.begin() + count, order.begin() + count);
        }
        if (const float cost =
                option.cost + static_cast<float>(GetErrorCost(count)) *
                                  ideal.GetChances(Combine(ideal, choice, cn0s, draw)).errors;
            cost < minimum)
        {
            minimum = cost;
            best = choice;
        }
    }
    return best;
}

FloorSketch::Frame
FloorSketch::Describe(const Draws& draws, const std::vector<Index>& hops, int draw) const
{
    const Hop& direct = draws.hops[hops[0]];
    Frame frame{m_senders.at(direct.from->radio).radio};
    frame.bytes = draws.size.bytes > 0 ? draws.size.bytes : m_bytes;
    frame.listeners.push_back(*direct.to);
    for (const Index index : hops)
    {
        const Hop& hop = draws.hops[index];
        const Ends ends = hop.GetEnds();
        const uint64_t first = static_cast<uint64_t>(draws.batch) * BATCH_DRAWS;
        const bool known = draw < BATCH_DRAWS - CountUnknown(*hop.from, *hop.to);
        if (hop.pool == nullptr)
        {
            const uint64_t seed = MakeSeed({m_seed,
                                            first + draw,
                                            SiteHops::GetSeed(ends),
                                            static_cast<uint64_t>(ends[0] < ends[1])});
            frame.hops.push_back({hop.from->radio,
                                  m_sites->GetPath(ends),
                                  ends,
                                  hop.GetShape(),
                                  seed,
                                  hop.cn0Hz,
                                  known ? NAN : UNHEARD_HZ});
            continue;
        }
        const Index row = hop.GetRow(draw);
        const double cn0Hz = hop.cn0Hz * draws.shadowing(draw, index);
        const float heard = hop.Moves() ? hop.pool->fit.heard : hop.pool->heard(row, draws.batch);
        frame.hops.push_back({hop.from->radio,
                              hop.path,
                              ends,
                              hop.pool->shape,
                              hop.pool->seed + first + row,
                              cn0Hz,
                              known ? cn0Hz * heard : UNHEARD_HZ});
    }
    const RadioConfig& scheme = m_scenario.network.scheme;
    const auto getLengthM = [&](size_t i) { return draws.hops[hops[i]].path.distanceM; };
    const auto measureM = [&](size_t i) {
        // Shadows take their stretches of the normals from the start, and ranges from the end.
        const auto stretch = static_cast<Index>(m_slots - 1 - draws.hops[hops[i]].slot % m_slots);
        return getLengthM(i) +
               scheme.rangingErrorM * m_normals(stretch * BATCH_DRAWS + draw, draws.batch);
    };
    for (size_t to = 1; to < hops.size(); to += 2)
    {
        const double offsetNs =
            scheme.GetRelayOffsetNs(getLengthM(0),
                                    getLengthM(to),
                                    getLengthM(to + 1),
                                    measureM(to) + measureM(to + 1) - measureM(0));
        // Rounded, so that links whose offsets differ only in their last bits share a receiver.
        frame.offsetsNs.push_back(OFFSET_STEP_NS * std::round(offsetNs / OFFSET_STEP_NS));
        frame.listeners.push_back(*draws.hops[hops[to]].to);
    }
    return frame;
}

FloorSketch::LegDraws
FloorSketch::SketchLeg(const Draws& draws, std::vector<Index> hops, bool priced) const
{
    const Sender& sender = m_senders.at(draws.hops[hops[0]].from->radio);
    const IdealLink& ideal = *sender.ideal;
    // A shorter frame does as the longest would on a stronger channel, but for its header.
    const float ease = draws.size.ease;
    const double thresholdHz = ideal.GetThresholdHz() * std::exp(-ease);
    const Eigen::ArrayXXf effectiveGains = GetCn0s(draws, hops, false, thresholdHz);
    const Eigen::ArrayXXf heard =
        GetCn0s(draws, hops, true, thresholdHz * FromDb(RelayChooser::FADE_MARGIN_DB));
    const bool measures = m_selection == Selection::MEASURED;
    const bool adapts = sender.radio->GetSlowdowns().size() > 1;
    const double longer = static_cast<double>(PRICED_BYTES) / static_cast<double>(m_bytes);
    LegDraws leg{std::move(hops)};
    leg.choices.reserve(BATCH_DRAWS);
    for (int draw = 0; draw < BATCH_DRAWS; ++draw)
    {
        Choice choice =
            Choose(sender, measures ? heard : effectiveGains, draw, leg.hops.size() / 2);
        if (!measures && adapts && choice.option->mode.relays == 0)
        {
            choice = Choose(sender, heard, draw, 0); // rate control has no genie
        }
        float headerGain = effectiveGains(draw, 0); // from the source, or through a repeater
        for (size_t k = 0; k < choice.option->mode.relays; ++k)
        {
            const auto to = static_cast<Index>(2 * choice.order[k] + 1);
            headerGain = std::max(headerGain, effectiveGains.row(draw).segment<2>(to).minCoeff());
        }
        leg.deliveries[draw] =
            ideal.GetChances(Combine(ideal, choice, effectiveGains, draw)).delivery *
            ideal.GetChances(std::log(headerGain) - ease).header;
        if (priced)
        {
            leg.costsUs[draw] = static_cast<float>(GetHopCostUs(
                choice.option->pricedNs,
                longer * ideal.GetChances(Combine(ideal, choice, heard, draw) - ease).errors));
        }
        leg.choices.push_back(choice);
    }
    return leg;
}

size_t
FloorSketch::ChooseRoute(const RouteSet& routes, const std::vector<LegDraws>& legs, int draw)
{
    size_t best = 0; // without a path, a packet is sent directly
    float minimum = HUGE_VALF;
    for (size_t route = 0; route < routes.routes.size(); ++route)
    {
        float costUs = 0;
        for (const size_t leg : routes.routes[route])
        {
            costUs += legs[leg].costsUs[draw];
        }
        if (costUs < minimum)
        {
            minimum = costUs;
            best = route;
        }
    }
    return best;
}

FloorSketch::Means
FloorSketch::Sketch(const RouteSet& routes, int batch, int first, int step) const
{
    Draws draws{batch, routes.size};
    std::vector<std::vector<Index>> listed;
    listed.reserve(routes.legs.size());
    for (const RouteSet::Leg& leg : routes.legs)
    {
        listed.push_back(ListHops(routes, leg, draws.hops));
    }
    std::vector<Ends> ends;
    std::vector<double> deviationsDb;
    ends.reserve(draws.hops.size());
    deviationsDb.reserve(draws.hops.size());
    for (const Hop& hop : draws.hops)
    {
        ends.push_back(hop.GetEnds());
        deviationsDb.push_back(hop.fit.deviationDb);
    }
    draws.shadowing = DrawShadowing(*m_source, ends, deviationsDb, BATCH_DRAWS, [&](size_t i) {
        return &m_normals(static_cast<Index>(draws.hops[i].slot % m_slots) * BATCH_DRAWS, batch);
    });
    std::vector<LegDraws> legs;
    legs.reserve(listed.size());
    for (std::vector<Index>& hops : listed)
    {
        legs.push_back(SketchLeg(draws, std::move(hops), routes.routes.size() > 1));
    }

    Means means;
    std::vector<double> uses(routes.stations.size());
    for (int draw = 0; draw < BATCH_DRAWS; ++draw)
    {
        const std::vector<size_t>& route = routes.routes[ChooseRoute(routes, legs, draw)];
        double clear = routes.scheduled;
        double delivery = routes.scheduled;
        double msPerBit = 0;
        for (const size_t leg : route)
        {
            clear *= routes.legs[leg].clear;
            delivery *= routes.legs[leg].clear * legs[leg].deliveries[draw];
            msPerBit += 1 / legs[leg].choices[draw].option->kbps;
        }
        for (const size_t leg : route)
        {
            const Choice& choice = legs[leg].choices[draw];
            uses[routes.legs[leg].to] += delivery;
            for (size_t k = 0; k < choice.option->mode.relays; ++k)
            {
                const Hop& hop = draws.hops[legs[leg].hops[2 * choice.order[k] + 1]];
                uses[hop.to - routes.stations.data()] += delivery;
            }
        }
        means.delivery += delivery / BATCH_DRAWS;
        means.goodputKbps += delivery / msPerBit / BATCH_DRAWS;
        means.hops += static_cast<double>(route.size()) / BATCH_DRAWS;
        if (step > 0 && draw % step == first)
        {
            means.trials.push_back({draw, {}, delivery, delivery / msPerBit, clear});
            for (const size_t leg : route)
            {
                means.trials.back().frames.push_back(Describe(draws, legs[leg].hops, draw));
            }
        }
    }
    for (size_t relay = 2; relay < uses.size(); ++relay)
    {
        if (uses[relay] > 0)
        {
            means.uses[routes.stations[relay].node] = static_cast<float>(uses[relay] / BATCH_DRAWS);
        }
    }
    for (const size_t parent : routes.parents)
    {
        means.uses[parent] += PARENT_USE;
    }
    // Fitted laws know nothing of a single draw, so the mean is the best guess at each.
    for (Trial& trial : means.trials)
    {
        trial.delivery = m_sites ? means.delivery : trial.delivery;
        trial.goodputKbps = m_sites ? means.goodputKbps : trial.goodputKbps;
    }
    return means;
}

} // namespace ns3::uwb
