// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-link-pool.h"

#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-units.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr size_t STRATA =
    7; //!< of screened hops, each with twice as many as the last and as many kept
constexpr size_t HOPS = 105;  //!< in all groups together, at least
constexpr size_t PASSES = 12; //!< the candidates that start from each hop
constexpr double PLAIN_SHARE =
    0.1; //!< of the draws, which bounds the weights where errors have another cause
constexpr double KNEE = 8; //!< the captured Eb/N0 from which a branch's preference falls steeply

} // namespace

LinkPool::LinkPool(const RadioConfig& config,
                   const LinkConfig& link,
                   const Scheme& scheme,
                   const Scheme& direct,
                   const TapChannel& taps,
                   uint64_t seed)
    : m_relays(scheme.facts.relays)
{
    // Shadowing that a hop's antennas share is only a C/N0, and so costs nothing to draw again.
    LinkConfig hops = link;
    const bool shared =
        !link.IsExponential() && (scheme.facts.antennas * config.rx == 1 ||
                                  config.antennaSpacingM || config.fading != FadingLaw::AUTO);
    const double shadowingDb = link.GetShadowingDb();
    hops.shadowingDb = shared ? 0 : shadowingDb;
    LinkDrawer drawer(config, hops, scheme, taps, seed);
    Rng rng(Scramble(seed));
    const size_t groups = 1 + 2 * m_relays;
    const size_t size = (HOPS + groups * STRATA - 1) / (groups * STRATA) * STRATA;
    const bool screens = shared && config.fading == FadingLaw::AUTO && !config.antennaSpacingM &&
                         config.rake == RakeKind::PARTIAL && &GetFamily(config) == &LINEAR_FAMILY;
    while (m_hops.size() < groups * size)
    {
        if (screens)
        {
            AddScreened(config, GetMultipathModel(link.channel), size, rng);
        }
        else
        {
            m_hops.push_back({drawer.DrawHop(scheme.facts.antennas, rng), 1});
        }
    }
    for (Hop& hop : m_hops)
    {
        hop.captured = direct.Tune({hop.rays})->GetCapturedEnergy().energy * config.rx;
    }

    // A draw takes each hop from another group, so they are independent; the groups change roles.
    const auto drawShadowing = [&] {
        return shared ? std::exp(shadowingDb * (M_LN10 / 10) * rng.Normal()) : 1;
    };
    m_direct.resize(groups);
    m_detours.resize(m_relays > 0 ? groups : 0);
    for (size_t i = 0; i < m_hops.size() * PASSES; ++i)
    {
        const size_t first = i / PASSES;
        const size_t group = first / size;
        const Hop& to = m_hops[first];
        const double cn0 = drawShadowing();
        m_direct[group].candidates.push_back(
            {{first, 0}, {cn0, 0}, 0, to.weight, cn0 * to.captured});
        if (m_relays > 0)
        {
            const size_t second = (group + 1) % groups * size + rng.Below(static_cast<int>(size));
            const Hop& from = m_hops[second];
            const LinkDrawer::Site site = drawer.DrawSite(rng);
            const std::array cn0s{site.toRelay * cn0, site.fromRelay * drawShadowing()};
            m_detours[group].candidates.push_back(
                {{first, second},
                 cn0s,
                 site.offsetNs,
                 to.weight * from.weight,
                 1 / (1 / (cn0s[0] * to.captured) + 1 / (cn0s[1] * from.captured))});
        }
    }
}

void
LinkPool::AddScreened(const RadioConfig& config, const MultipathModel& model, size_t size, Rng& rng)
{
    const Pulse& pulse = config.GetPulse();
    const double spacingNs = config.GetFingerSpacingNs();
    const size_t kept = size / STRATA;
    std::vector<std::pair<double, uint64_t>> seeds(kept * ((size_t{1} << STRATA) - 1));
    for (auto& [energy, seed] : seeds)
    {
        seed = rng.Bits();
        const auto& rays = model.DrawRays(seed, config.fingers * spacingNs);
        for (int finger = 0; finger < config.fingers; ++finger)
        {
            double response = 0;
            for (const Ray& ray : rays)
            {
                response += ray.gain * pulse.Autocorrelate(finger * spacingNs - ray.delayNs);
            }
            energy += response * response;
        }
    }
    std::sort(seeds.begin(), seeds.end());
    for (int first = 0, step = 1; first < static_cast<int>(seeds.size()); step *= 2)
    {
        for (size_t i = 0; i < kept; ++i, first += step)
        {
            m_hops.push_back(
                {{std::make_shared<Multipath>(
                     model.DrawRays(seeds[first + rng.Below(step)].second, HUGE_VAL))},
                 step * static_cast<double>(size) / static_cast<double>(seeds.size())});
        }
    }
}

void
LinkPool::Tilt(double ebn0)
{
    for (auto* branches : {&m_direct, &m_detours})
    {
        for (Branch& branch : *branches)
        {
            branch.sums.assign(1, 0);
            branch.weights.assign(1, 0);
            for (const Candidate& candidate : branch.candidates)
            {
                branch.weights.push_back(branch.weights.back() + candidate.weight);
                branch.sums.push_back(branch.sums.back() +
                                      candidate.weight /
                                          std::pow(1 + ebn0 * candidate.strength / KNEE, 2));
            }
        }
    }
}

LinkPool::Weighted
LinkPool::Draw(Rng& rng) const
{
    const bool plain = rng.Uniform() < PLAIN_SHARE;
    double favour = 1; // the chance of these candidates in a tilted draw, over that in a plain one
    double scale = 1;
    const auto pick = [&](const Branch& branch) -> const Candidate& {
        const std::vector<double>& sums = plain ? branch.weights : branch.sums;
        const size_t i =
            std::upper_bound(sums.begin() + 1, sums.end() - 1, rng.Uniform() * sums.back()) -
            sums.begin() - 1;
        favour *= (branch.sums[i + 1] - branch.sums[i]) / branch.sums.back() *
                  branch.weights.back() / branch.candidates[i].weight;
        scale *= branch.weights.back() / static_cast<double>(branch.candidates.size());
        return branch.candidates[i];
    };
    const size_t group = rng.Below(static_cast<int>(m_direct.size()));
    const Candidate& direct = pick(m_direct[group]);
    Weighted draw{{m_hops[direct.hops[0]].rays, {}, rng.Bits()}, {direct.cn0s[0]}, 0};
    for (size_t k = 0; k < m_relays; ++k)
    {
        const Candidate& detour = pick(m_detours[(group + 1 + 2 * k) % m_detours.size()]);
        draw.realisation.relays.push_back(
            {m_hops[detour.hops[0]].rays, m_hops[detour.hops[1]].rays, detour.offsetNs});
        draw.budget.toRelayHz.push_back(detour.cn0s[0]);
        draw.budget.fromRelayHz.push_back(detour.cn0s[1]);
    }
    draw.weight = scale / (PLAIN_SHARE + (1 - PLAIN_SHARE) * favour);
    return draw;
}

} // namespace ns3::uwb
