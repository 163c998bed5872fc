// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-sketch.h"

#include "ns3/uwb-shadowing.h"
#include "ns3/uwb-threads.h"
#include "ns3/uwb-units.h"

#include <gsl/gsl_cdf.h>

#include <set>

namespace ns3::uwb
{

namespace
{

constexpr int SHADOW_SLOTS = 64; //!< beyond so many hops, their draws come again
constexpr int RAY_STRIDE = 37;   //!< each hop takes the pool's rays from another start
constexpr size_t MAX_CANDIDATES = MAX_RELAYS + SPARE_CANDIDATES;
constexpr double OFFSET_STEP_NS = 1e-3; //!< far below a pulse's width

/** \return a standard normal variate from each of a batch's equally likely slices, in a random
 * order */
Eigen::ArrayXf
DrawSlices(Rng& rng)
{
    Eigen::ArrayXf normals(FloorSketch::BATCH_DRAWS);
    for (int i = 0; i < normals.size(); ++i)
    {
        normals(i) = static_cast<float>(gsl_cdf_ugaussian_Pinv(
            (i + std::clamp(rng.Uniform(), 1e-9, 1 - 1e-9)) / FloorSketch::BATCH_DRAWS));
        std::swap(normals(i), normals(rng.Below(i + 1)));
    }
    return normals;
}

} // namespace

struct FloorSketch::Hop
{
    const Station* from;
    const Station* to;
    size_t slot; //!< 0 for the direct hop, and 2r + 1 and 2r + 2 for relay r
    Path path;
    double cn0Hz; //!< without shadowing
    const Pool* pool = nullptr;
    SiteHops::Fit fit{}; //!< if there is no pool; with one, only the deviation of the shadowing

    Ends GetEnds() const
    {
        return {from->position, to->position};
    }

    ArrayShape GetShape() const
    {
        return {from->radio->GetConfig().GetAntennaSpacingM(),
                from->radio->GetScheme(Rate::DATA).facts.antennas,
                to->radio->GetConfig().rx};
    }

    Index GetRow(int draw) const
    {
        return static_cast<Index>((draw + slot * RAY_STRIDE) % BATCH_DRAWS);
    }
};

struct FloorSketch::Choice
{
    const Option* option;
    std::array<size_t, MAX_CANDIDATES> order; //!< the candidates, the chosen ones first
};

FloorSketch::FloorSketch(const Scenario& scenario,
                         const StudyOptions& options,
                         uint64_t stream,
                         const FloorSketch* first)
    : m_scenario(scenario),
      m_bytes(options.GetBytes(scenario)),
      m_selection(scenario.network.cooperation.selection),
      m_source(first != nullptr ? first->m_source : scenario.network.MakeSource(scenario.walls)),
      m_sites(first != nullptr                  ? first->m_sites
              : m_source->CountEnsembles() == 0 ? std::make_shared<SiteHops>(m_source)
                                                : nullptr),
      m_seed(MakeSeed({options.seed, stream})),
      m_normals(SHADOW_SLOTS * BATCH_DRAWS, BATCHES)
{
    Rng rng(m_seed);
    for (Index i = 0; i < m_normals.size(); i += BATCH_DRAWS)
    {
        m_normals.reshaped().segment(i, BATCH_DRAWS) = DrawSlices(rng);
    }

    std::set<int> listeners;
    for (size_t node = 0; node <= scenario.nodes.size(); ++node)
    {
        const auto radio = node < scenario.nodes.size()
                               ? scenario.GetRadio(node)
                               : scenario.network.GetRadio(scenario.network.scheme);
        listeners.insert(radio->GetConfig().rx);
        Sender& sender = m_senders[radio.get()];
        if (sender.radio)
        {
            continue;
        }
        sender = {radio, std::make_unique<IdealLink>(*radio, m_bytes), {}};
        const auto offer = [&](const Mode& mode) {
            sender.options.push_back(
                {mode,
                 static_cast<float>(std::log(radio->GetAirtimeNs(m_bytes, mode))),
                 static_cast<float>(GetKbps(*radio, mode))});
        };
        for (const int slowdown : radio->GetSlowdowns())
        {
            offer({Rate::DATA, 0, slowdown});
        }
        std::for_each(radio->GetRelayCounts().begin() + 1,
                      radio->GetRelayCounts().end(),
                      [&](size_t relays) {
                          offer({Rate::DATA, relays});
                      });
    }

    const auto pools =
        static_cast<double>(m_senders.size() * listeners.size() * m_source->CountEnsembles());
    for (const auto& [radio, sender] : m_senders)
    {
        for (const int rx : listeners)
        {
            for (size_t ensemble = 0; ensemble < m_source->CountEnsembles(); ++ensemble)
            {
                const auto done = static_cast<double>(m_pools.size());
                AddPool(sender,
                        rx,
                        ensemble,
                        options.During(done / pools, (done + 1) / pools),
                        stream);
            }
        }
    }
}

void
FloorSketch::AddPool(const Sender& sender,
                     int rx,
                     size_t ensemble,
                     const StudyOptions& options,
                     uint64_t stream)
{
    const Scheme& scheme = sender.radio->GetScheme(Rate::DATA);
    Pool pool{ensemble,
              {sender.radio->GetConfig().GetAntennaSpacingM(), scheme.facts.antennas, rx},
              MakeSeed({options.seed, stream, ensemble + 1}),
              Eigen::ArrayXXf(BATCH_DRAWS, BATCHES),
              Eigen::ArrayXXf::Zero(BATCH_DRAWS, BATCHES)};
    const auto draw = [&](uint64_t seed) {
        return m_source->Draw({0, {}, 0, ensemble}, {}, pool.shape, seed);
    };
    const bool listens = sender.radio->GetSlowdowns().size() > 1 ||
                         (m_selection == Selection::MEASURED && sender.options.size() > 1);
    RunWithProgress(
        pool.effectiveGains.size(),
        options.jobs,
        [&](size_t i) {
            const LinkRays rays = draw(pool.seed + i);
            pool.effectiveGains(static_cast<Index>(i)) = static_cast<float>(
                sender.ideal->FindEffectiveGain(*scheme.Tune({rays, {}, i}), rx));
            if (listens)
            {
                pool.heard(static_cast<Index>(i)) = static_cast<float>(
                    rx * FindHeardShare(*sender.radio, rays, pool.seed + i, draw));
            }
        },
        [&](double share) { options.Tell(share, "drawing channels"); });
    m_pools.emplace(std::tuple(sender.radio.get(), rx, ensemble), std::move(pool));
}

double
FloorSketch::GetKbps(const Radio& radio, const Mode& mode) const
{
    return 1e6 * static_cast<double>(radio.GetPayloadBits(m_bytes)) /
           radio.GetAirtimeNs(m_bytes, mode);
}

Station
FloorSketch::GetStation(const std::optional<size_t>& node, const Point& position, int piconet) const
{
    return {
        position,
        (node ? m_scenario.GetRadio(*node) : m_scenario.network.GetRadio(m_scenario.network.scheme))
            .get(),
        piconet};
}

FloorSketch::Hop
FloorSketch::MakeHop(const Station& from, const Station& to, size_t slot) const
{
    const Path path = m_sites ? m_sites->GetMeanPath({from.position, to.position})
                              : m_source->GetMeanPath(from.position, to.position);
    const LinkBudget& budget = m_scenario.network.linkBudget;
    return {&from,
            &to,
            slot,
            path,
            budget.GetCn0Hz(from.radio->GetScheme(Rate::DATA), *m_source, path, budget)};
}

void
FloorSketch::Complete(Hop& hop) const
{
    const Radio* radio = hop.from->radio;
    if (m_sites)
    {
        hop.fit = m_sites->GetFit(hop.GetEnds(),
                                  *radio,
                                  *m_senders.at(radio).ideal,
                                  hop.GetShape(),
                                  hop.cn0Hz);
        return;
    }
    hop.pool = &m_pools.at({radio, hop.to->radio->GetConfig().rx, hop.path.ensemble});
    hop.fit.deviationDb = static_cast<float>(m_source->GetShadowingDb(hop.path));
}

std::vector<FloorSketch::Hop>
FloorSketch::ListHops(const FloorLink& link, const std::vector<Station>& relays) const
{
    const std::vector<size_t>& counts = link.from.radio->GetRelayCounts();
    std::vector<std::pair<Hop, Hop>> detours;
    for (size_t r = 0; counts.back() > 0 && r < relays.size(); ++r)
    {
        if (relays[r].piconet == link.from.piconet)
        {
            detours.emplace_back(MakeHop(link.from, relays[r], 2 * r + 1),
                                 MakeHop(relays[r], link.to, 2 * r + 2));
        }
    }
    const bool fixed = m_selection == Selection::FIXED;
    const size_t kept = fixed ? RelayChooser::CountFixed(*link.from.radio, detours.size())
                              : counts.back() + SPARE_CANDIDATES;
    if (!fixed && detours.size() > kept)
    {
        std::stable_sort(detours.begin(), detours.end(), [&](const auto& a, const auto& b) {
            return GetCascadeCn0Hz(a.first.cn0Hz, a.second.cn0Hz) >
                   GetCascadeCn0Hz(b.first.cn0Hz, b.second.cn0Hz);
        });
    }
    detours.resize(std::min(kept, detours.size()));
    std::sort(detours.begin(), detours.end(), [](const auto& a, const auto& b) {
        return a.first.slot < b.first.slot;
    });

    std::vector<Hop> hops{MakeHop(link.from, link.to, 0)};
    for (const auto& [to, from] : detours)
    {
        hops.insert(hops.end(), {to, from});
    }
    for (Hop& hop : hops)
    {
        Complete(hop);
    }
    return hops;
}

Eigen::ArrayXXf
FloorSketch::GetCn0s(const std::vector<Hop>& hops,
                     const Eigen::ArrayXXf& shadowing,
                     int batch,
                     bool heard,
                     double unitHz)
{
    Eigen::ArrayXXf cn0s = shadowing;
    for (Index i = 0; i < cn0s.cols(); ++i)
    {
        if (const Pool* pool = hops[i].pool)
        {
            const auto own = (heard ? pool->heard : pool->effectiveGains).col(batch);
            const Index start = hops[i].GetRow(0);
            cn0s.col(i).head(BATCH_DRAWS - start) *= own.tail(BATCH_DRAWS - start);
            cn0s.col(i).tail(start) *= own.head(start);
        }
        else
        {
            cn0s.col(i) *= heard ? hops[i].fit.heard : hops[i].fit.effectiveGain;
        }
        cn0s.col(i) = (cn0s.col(i) * static_cast<float>(std::min(hops[i].cn0Hz / unitHz, 1e12)))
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
FloorSketch::Describe(const Sender& sender,
                      const std::vector<Hop>& hops,
                      const Eigen::ArrayXXf& shadowing,
                      int batch,
                      int draw) const
{
    Frame frame{sender.radio};
    for (size_t i = 0; i < hops.size(); ++i)
    {
        const Hop& hop = hops[i];
        const Ends ends = hop.GetEnds();
        const uint64_t first = static_cast<uint64_t>(batch) * BATCH_DRAWS;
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
                                  NAN});
            continue;
        }
        const Index row = hop.GetRow(draw);
        const double cn0Hz = hop.cn0Hz * shadowing(draw, static_cast<Index>(i));
        frame.hops.push_back({hop.from->radio,
                              hop.path,
                              ends,
                              hop.pool->shape,
                              hop.pool->seed + first + row,
                              cn0Hz,
                              cn0Hz * hop.pool->heard(row, batch)});
    }
    const RadioConfig& scheme = m_scenario.network.scheme;
    const auto getLengthM = [&](size_t i) { return hops[i].path.distanceM; };
    const auto measureM = [&](size_t i) {
        // Shadows take their stretches of the normals from the start, and ranges from the end.
        const auto stretch = static_cast<Index>(SHADOW_SLOTS - 1 - hops[i].slot % SHADOW_SLOTS);
        return getLengthM(i) +
               scheme.rangingErrorM * m_normals(stretch * BATCH_DRAWS + draw, batch);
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
    }
    return frame;
}

FloorSketch::Means
FloorSketch::Sketch(const FloorLink& link,
                    const std::vector<Station>& relays,
                    int batch,
                    int first,
                    int step) const
{
    const Sender& sender = m_senders.at(link.from.radio);
    const IdealLink& ideal = *sender.ideal;
    const std::vector<Hop> hops = ListHops(link, relays);
    std::vector<Ends> ends;
    std::vector<double> deviationsDb;
    ends.reserve(hops.size());
    deviationsDb.reserve(hops.size());
    for (const Hop& hop : hops)
    {
        ends.push_back(hop.GetEnds());
        deviationsDb.push_back(hop.fit.deviationDb);
    }
    const Eigen::ArrayXXf shadowing =
        DrawShadowing(*m_source, ends, deviationsDb, BATCH_DRAWS, [&](size_t i) {
            return &m_normals(static_cast<Index>(hops[i].slot % SHADOW_SLOTS) * BATCH_DRAWS, batch);
        });
    const Eigen::ArrayXXf effectiveGains =
        GetCn0s(hops, shadowing, batch, false, ideal.GetThresholdHz());
    const Eigen::ArrayXXf heard =
        GetCn0s(hops,
                shadowing,
                batch,
                true,
                ideal.GetThresholdHz() * FromDb(RelayChooser::FADE_MARGIN_DB));
    const bool measures = m_selection == Selection::MEASURED;
    const bool adapts = sender.radio->GetSlowdowns().size() > 1;

    Means means{0, 0, std::vector<double>(relays.size())};
    for (int draw = 0; draw < BATCH_DRAWS; ++draw)
    {
        Choice choice = Choose(sender, measures ? heard : effectiveGains, draw, hops.size() / 2);
        if (!measures && adapts && choice.option->mode.relays == 0)
        {
            choice = Choose(sender, heard, draw, 0); // rate control has no genie
        }
        const size_t count = choice.option->mode.relays;
        float headerGain = effectiveGains(draw, 0); // from the source, or through a repeater
        for (size_t k = 0; k < count; ++k)
        {
            const auto to = static_cast<Index>(2 * choice.order[k] + 1);
            headerGain = std::max(headerGain, effectiveGains.row(draw).segment<2>(to).minCoeff());
        }
        const double delivery =
            ideal.GetChances(Combine(ideal, choice, effectiveGains, draw)).delivery *
            ideal.GetChances(std::log(headerGain)).header;
        means.delivery += delivery / BATCH_DRAWS;
        means.goodputKbps += delivery * choice.option->kbps / BATCH_DRAWS;
        for (size_t k = 0; k < count; ++k)
        {
            means.uses[hops[2 * choice.order[k] + 1].slot / 2] += delivery / BATCH_DRAWS;
        }
        if (step > 0 && draw % step == first)
        {
            Frame frame = Describe(sender, hops, shadowing, batch, draw);

            frame.delivery = delivery;
            frame.goodputKbps = delivery * choice.option->kbps;
            means.frames.emplace_back(draw, std::move(frame));
        }
    }
    // Fitted laws know nothing of a single draw, so the mean is the best guess at each.
    for (auto& [draw, frame] : means.frames)
    {
        frame.delivery = m_sites ? means.delivery : frame.delivery;
        frame.goodputKbps = m_sites ? means.goodputKbps : frame.goodputKbps;
    }
    return means;
}

} // namespace ns3::uwb
