// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-sketch.h"

#include "uwb-threads.h"

#include "ns3/uwb-units.h"

#include <gsl/gsl_cdf.h>

#include <set>

namespace ns3::uwb
{

namespace
{

constexpr int SHADOW_SLOTS = 64; //!< beyond so many hops, their draws come again
constexpr int RAY_STRIDE = 37;   //!< each hop takes the pool's rays from another start
constexpr size_t MOST_CANDIDATES = MOST_RELAYS + SPARE_CANDIDATES;
constexpr double OFFSET_STEP_NS = 1e-3; //!< far below a pulse's width

double
GetSquareM(const Point& a, const Point& b)
{
    return std::pow(a[0] - b[0], 2) + std::pow(a[1] - b[1], 2) + std::pow(a[2] - b[2], 2);
}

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

/**
 * A source hears a link backwards: from the far end's first antenna, at the control rate, on its
 * own antennas. Those of them that do not send have rays of their own.
 *
 * \return the share of a draw's level that one antenna catches so
 */
double
FindHeardShare(const Radio& radio, const RayDrawer& drawer, const LinkRays& rays, uint64_t seed)
{
    const int senders = radio.GetScheme(Rate::DATA).GetAntennas();
    LinkRays back;
    for (int antenna = 0; antenna < radio.GetConfig().rx; ++antenna)
    {
        back.push_back(antenna < senders ? rays[antenna]
                                         : drawer.Draw(MakeSeed({seed, back.size()}))[0]);
    }
    return radio.GetScheme(Rate::CONTROL).Tune({back, {}, seed})->GetCatch().energy;
}

} // namespace

struct FloorSketch::Hop
{
    Point from;
    Point to;
    size_t slot; //!< 0 for the direct hop, and 2r + 1 and 2r + 2 for relay r
    const Pool* pool;
    double levelHz; //!< without shadowing

    Index GetRow(int draw) const
    {
        return static_cast<Index>((draw + slot * RAY_STRIDE) % BATCH_DRAWS);
    }
};

struct FloorSketch::Choice
{
    const Option* option;
    std::array<size_t, MOST_CANDIDATES> order; //!< the candidates, the chosen ones first
};

FloorSketch::FloorSketch(const Scenario& scenario, const StudyOptions& options, uint64_t stream)
    : m_scenario(scenario),
      m_bytes(options.GetBytes(scenario)),
      m_selection(scenario.network.cooperation.selection),
      m_environment(scenario.network.channel, scenario.walls, 0, scenario.network.slope),
      m_normals(SHADOW_SLOTS * BATCH_DRAWS, BATCHES)
{
    Rng rng(MakeSeed({options.seed, stream}));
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
        static_cast<double>(m_senders.size() * listeners.size() * (scenario.walls.empty() ? 1 : 2));
    for (const auto& [radio, sender] : m_senders)
    {
        for (const int rx : listeners)
        {
            for (const bool clear :
                 scenario.walls.empty() ? std::vector{true} : std::vector{true, false})
            {
                const auto done = static_cast<double>(m_pools.size());
                AddPool(sender,
                        rx,
                        clear,
                        options.During(done / pools, (done + 1) / pools),
                        stream);
            }
        }
    }
}

void
FloorSketch::AddPool(const Sender& sender,
                     int rx,
                     bool clear,
                     const StudyOptions& options,
                     uint64_t stream)
{
    const Scheme& scheme = sender.radio->GetScheme(Rate::DATA);
    const ChannelConfig& channel = m_scenario.network.channel;
    Pool pool{RayDrawer(clear ? channel.los : channel.nlos,
                        sender.radio->GetConfig().GetAntennaSpacingM(),
                        scheme.GetAntennas(),
                        rx),
              MakeSeed({options.seed, stream, clear ? 1U : 2U}),
              Eigen::ArrayXXf(BATCH_DRAWS, BATCHES),
              Eigen::ArrayXXf::Zero(BATCH_DRAWS, BATCHES)};
    const bool listens = sender.radio->GetSlowdowns().size() > 1 ||
                         (m_selection == Selection::MEASURED && sender.options.size() > 1);
    RunWithProgress(
        pool.worths.size(),
        options.jobs,
        [&](size_t i) {
            const LinkRays rays = pool.drawer.Draw(pool.seed + i);
            pool.worths(static_cast<Index>(i)) =
                static_cast<float>(sender.ideal->FindWorth(*scheme.Tune({rays, {}, i}), rx));
            if (listens)
            {
                pool.heard(static_cast<Index>(i)) = static_cast<float>(
                    rx * FindHeardShare(*sender.radio, pool.drawer, rays, pool.seed + i));
            }
        },
        [&](double share) { options.Tell(share, "drawing channels"); });
    m_pools.emplace(std::tuple(sender.radio.get(), rx, clear), std::move(pool));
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
    const Path path{std::sqrt(GetSquareM(from.position, to.position)),
                    FindObstruction(m_scenario.walls, from.position, to.position),
                    0};
    const Scheme& scheme = from.radio->GetScheme(Rate::DATA);
    const LinkBudget& budget = m_scenario.network.linkBudget;
    return {from.position,
            to.position,
            slot,
            &m_pools.at({from.radio, to.radio->GetConfig().rx, path.obstruction.walls == 0}),
            budget.GetLevelHz(budget.GetTxPowerDbm(scheme) -
                              m_environment.GetDistanceLossDb(path, scheme.GetBand()) -
                              path.obstruction.lossDb)};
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
    const size_t kept = fixed
                            ? *(std::upper_bound(counts.begin(), counts.end(), detours.size()) - 1)
                            : counts.back() + SPARE_CANDIDATES;
    if (!fixed && detours.size() > kept)
    {
        const auto getWeakness = [](const auto& hops) {
            return 1 / hops.first.levelHz + 1 / hops.second.levelHz;
        };
        std::stable_sort(detours.begin(), detours.end(), [&](const auto& a, const auto& b) {
            return getWeakness(a) < getWeakness(b);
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
    return hops;
}

Eigen::ArrayXXf
FloorSketch::Shade(const std::vector<Hop>& hops, int batch) const
{
    const ChannelConfig& channel = m_scenario.network.channel;
    const auto count = static_cast<Index>(hops.size());
    // As in the network's field, which has no direction.
    const Matrix correlation = Matrix::NullaryExpr(count, count, [&](Index i, Index j) {
        const double squareM =
            std::min(GetSquareM(hops[i].from, hops[j].from) + GetSquareM(hops[i].to, hops[j].to),
                     GetSquareM(hops[i].from, hops[j].to) + GetSquareM(hops[i].to, hops[j].from));
        return std::exp(-squareM / std::pow(channel.shadowingDistanceM, 2));
    });
    Eigen::ArrayXXf nepers = Eigen::ArrayXXf::Zero(BATCH_DRAWS, count);
    Matrix root = Matrix::Zero(count, count);
    for (Index i = 0; i < count; ++i)
    {
        // Cholesky's factor, held to unit rows, since the least of two distances need not give a
        // true correlation.
        double left = 1;
        for (Index j = 0; j <= i; ++j)
        {
            const double shared = correlation(i, j) - root.row(i).head(j).dot(root.row(j).head(j));
            root(i, j) = j == i ? std::sqrt(left)
                                : std::clamp(shared / std::max(root(j, j), 1e-3),
                                             -std::sqrt(left),
                                             std::sqrt(left));
            left = std::max(0.0, left - root(i, j) * root(i, j));
            if (std::abs(root(i, j)) > 1e-3)
            {
                nepers.col(i) +=
                    static_cast<float>(root(i, j) * channel.shadowingDb * M_LN10 / 10) *
                    m_normals.col(batch).segment(static_cast<Index>(hops[j].slot % SHADOW_SLOTS) *
                                                     BATCH_DRAWS,
                                                 BATCH_DRAWS);
            }
        }
    }
    return nepers.exp();
}

Eigen::ArrayXXf
FloorSketch::GetLevels(const std::vector<Hop>& hops,
                       const Eigen::ArrayXXf& shades,
                       int batch,
                       const Eigen::ArrayXXf Pool::*shares,
                       double unitHz)
{
    Eigen::ArrayXXf levels = shades;
    for (Index i = 0; i < levels.cols(); ++i)
    {
        const auto own = (hops[i].pool->*shares).col(batch);
        const Index start = hops[i].GetRow(0);
        levels.col(i).head(BATCH_DRAWS - start) *= own.tail(BATCH_DRAWS - start);
        levels.col(i).tail(start) *= own.head(start);
        levels.col(i) =
            (levels.col(i) * static_cast<float>(std::min(hops[i].levelHz / unitHz, 1e12)))
                .max(1e-12F)
                .min(1e12F);
    }
    return levels;
}

float
FloorSketch::Combine(const IdealLink& ideal,
                     const Choice& choice,
                     const Eigen::ArrayXXf& levels,
                     int draw)
{
    const Mode& mode = choice.option->mode;
    const float direct = std::log(levels(draw, 0) * static_cast<float>(mode.slowdown));
    std::array<float, MOST_RELAYS> leads{};
    for (size_t k = 0; k < mode.relays; ++k)
    {
        const auto to = static_cast<Index>(2 * choice.order[k] + 1);
        leads[k] =
            std::log(ideal.GetChain(mode.relays, levels(draw, to), levels(draw, to + 1))) - direct;
    }
    return mode.relays > 0 ? direct + ideal.GetGain(mode.relays, leads.data()) : direct;
}

FloorSketch::Choice
FloorSketch::Choose(const Sender& sender,
                    const Eigen::ArrayXXf& levels,
                    int draw,
                    size_t candidates) const
{
    const IdealLink& ideal = *sender.ideal;
    Choice best{&sender.options.front(), {}};
    float least = HUGE_VALF;
    for (const Option& option : sender.options)
    {
        const size_t count = option.mode.relays;
        if (count > candidates || (m_selection == Selection::FIXED && count != candidates) ||
            option.cost >= least)
        {
            continue;
        }
        Choice choice{&option, {}};
        if (count > 0)
        {
            auto& order = choice.order;
            std::array<float, MOST_CANDIDATES> chains{};
            for (size_t k = 0; k < candidates; ++k)
            {
                chains[k] = ideal.GetChain(count,
                                           levels(draw, static_cast<Index>(2 * k + 1)),
                                           levels(draw, static_cast<Index>(2 * k + 2)));
                order[k] = k;
            }
            // The best chains, in the order of their addresses.
            std::partial_sort(order.begin(),
                              order.begin() + count,
                              order.begin() + candidates,
                              [&](size_t a, size_t b) { return chains[a] > chains[b]; });
            std::partial_sort(order.begin(), order.begin() + count, order.begin() + count);
        }
        if (const float cost =
                option.cost + static_cast<float>(GetErrorCost(count)) *
                                  ideal.GetChances(Combine(ideal, choice, levels, draw)).errors;
            cost < least)
        {
            least = cost;
            best = choice;
        }
    }
    return best;
}

FloorSketch::Frame
FloorSketch::Describe(const Sender& sender,
                      const std::vector<Hop>& hops,
                      const Eigen::ArrayXXf& shades,
                      int batch,
                      int draw) const
{
    Frame frame{sender.radio};
    for (size_t i = 0; i < hops.size(); ++i)
    {
        const Pool& pool = *hops[i].pool;
        const Index row = hops[i].GetRow(draw);
        const double levelHz = hops[i].levelHz * shades(draw, static_cast<Index>(i));
        frame.hops.push_back(
            {{&pool.drawer, pool.seed + static_cast<uint64_t>(batch) * BATCH_DRAWS + row},
             levelHz,
             levelHz * pool.heard(row, batch)});
    }
    const RadioConfig& scheme = m_scenario.network.scheme;
    const auto getLengthM = [&](size_t i) {
        return std::sqrt(GetSquareM(hops[i].from, hops[i].to));
    };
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

std::pair<Relays, int>
FloorSketch::Decide(const Frame& frame, LevelModel& model) const
{
    const Relays none;
    RelayQuery query{0, 0, m_bytes, frame.hops[0].heardHz, {}, frame.radio->GetRelayCounts(), none};
    for (size_t to = 1; m_selection == Selection::MEASURED && to < frame.hops.size(); to += 2)
    {
        query.candidates.push_back({static_cast<ShortAddress>(to / 2),
                                    frame.hops[to].heardHz,
                                    frame.hops[to + 1].heardHz});
    }
    const bool adapts = frame.relays.empty() && frame.radio->GetSlowdowns().size() > 1;
    return adapts || !query.candidates.empty() ? model.Choose(query) : std::pair(frame.relays, 1);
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
    const Eigen::ArrayXXf shades = Shade(hops, batch);
    const Eigen::ArrayXXf worths =
        GetLevels(hops, shades, batch, &Pool::worths, ideal.GetThresholdHz());
    const Eigen::ArrayXXf heard =
        GetLevels(hops,
                  shades,
                  batch,
                  &Pool::heard,
                  ideal.GetThresholdHz() * FromDb(LevelModel::FADE_MARGIN_DB));
    const bool measures = m_selection == Selection::MEASURED;
    const bool adapts = sender.radio->GetSlowdowns().size() > 1;

    Means means{0, 0, std::vector<double>(relays.size())};
    for (int draw = 0; draw < BATCH_DRAWS; ++draw)
    {
        Choice choice = Choose(sender, measures ? heard : worths, draw, hops.size() / 2);
        if (!measures && adapts && choice.option->mode.relays == 0)
        {
            choice = Choose(sender, heard, draw, 0); // rate control has no genie
        }
        const size_t count = choice.option->mode.relays;
        const double delivery = ideal.GetChances(Combine(ideal, choice, worths, draw)).delivery *
                                ideal.GetChances(std::log(worths(draw, 0))).header;
        means.delivery += delivery / BATCH_DRAWS;
        means.goodputKbps += delivery * choice.option->kbps / BATCH_DRAWS;
        for (size_t k = 0; k < count; ++k)
        {
            means.uses[hops[2 * choice.order[k] + 1].slot / 2] += delivery / BATCH_DRAWS;
        }
        if (step > 0 && draw % step == first)
        {
            Frame frame = Describe(sender, hops, shades, batch, draw);
            frame.relays.assign(choice.order.begin(), choice.order.begin() + count);
            frame.delivery = delivery;
            frame.goodputKbps = delivery * choice.option->kbps;
            means.frames.emplace_back(draw, std::move(frame));
        }
    }
    return means;
}

} // namespace ns3::uwb
