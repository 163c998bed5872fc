// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-link-study.h"

#include "uwb-link-pool.h"

#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-threads.h"
#include "ns3/uwb-units.h"

#include <cstring>

namespace ns3::uwb
{

namespace
{

constexpr size_t DRAWS_PER_TASK = 20; //!< that share generators and a thread
constexpr size_t MIN_LINK_DRAWS = 1000;
constexpr size_t MIN_DRAWS_WITH_ERRORS = 40; //!< before a standard error can be trusted
constexpr size_t MAX_CHUNKS_AT_ONCE = 2000;
constexpr size_t MIN_POOLS = 40;
constexpr size_t WEIGHTED_BITS =
    384;                     //!< of a weighted draw, whose few errors are worth counting well
constexpr int PROFILES = 30; //!< of a multipath model, over which an analysis is averaged

/** \return the parameters with a law of fading, wherever paths are drawn rather than rays */
RadioConfig
SettleFading(RadioConfig config, const LinkConfig& link, bool bounds)
{
    if (config.fading == FadingLaw::AUTO && link.IsExponential())
    {
        config.fading = FadingLaw::GAUSSIAN;
    }
    else if (config.fading == FadingLaw::AUTO && (bounds || link.correlation != 0))
    {
        config.fading = MakeScheme(config)->facts.taps.law;
    }
    return config;
}

RadioConfig
MakeDirect(RadioConfig config)
{
    config.pulses = config.GetPulses();
    config.relays = 0;
    config.fec = Fec::NONE;
    return config;
}

size_t
GetChunkDraws(const ErrorRates& rates)
{
    return rates.weighted ? ErrorRates::WEIGHTED_DRAWS : DRAWS_PER_TASK;
}

/** \return the first number of chunks above some at which the precision is looked at; fixed numbers
 * keep results repeatable */
size_t
FindNextLook(bool weighted, size_t chunks)
{
    size_t look = weighted ? MIN_POOLS : MIN_LINK_DRAWS / DRAWS_PER_TASK;
    while (look <= chunks)
    {
        look += std::min(look / 5, MAX_CHUNKS_AT_ONCE);
    }
    return look;
}

uint64_t
GetBits(double value)
{
    uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof(bits));
    return bits;
}

} // namespace

LinkStudy::LinkStudy(const RadioConfig& scheme, const LinkConfig& link, bool bounds)
    : m_schemeConfig(SettleFading(scheme, link, bounds)),
      m_link(link),
      m_scheme(MakeScheme(m_schemeConfig)),
      m_direct(MakeScheme(MakeDirect(m_schemeConfig))),
      m_taps(MakeTapChannel(m_schemeConfig, link, *m_scheme)),
      m_bounds(bounds)
{
    // A fixed profile reaches as far as its last path.
    m_scheme->CheckChannel(link.channel,
                           link.IsExponential()
                               ? static_cast<double>(m_taps.powers.size()) * m_taps.spacingNs
                               : GetMultipathModel(link.channel).GetReachNs());
    if (bounds)
    {
        TapChannel onePath = m_taps;
        onePath.powers = {1};
        m_scheme->Bound(onePath, {}); // so that a scheme without one says so before anything runs
    }
    const Parameter item{"link.ebn0_db", "", Parameter::Kind::NUMBER, {-30, 80, "dB"}};
    for (const std::string& text : SplitList(link.ebn0Db))
    {
        const double ebn0Db = item.ReadNumber(text);
        if (std::count(m_ebn0Db.begin(), m_ebn0Db.end(), ebn0Db) > 0)
        {
            throw InputError(item.key, text + " is in the list twice");
        }
        m_ebn0Db.push_back(ebn0Db);
    }
    // Eb counts what all nodes send together, whichever rule sets their powers.
    const Transmission plan = m_scheme->Plan(BITS_PER_DRAW, 0);
    double energy = 0;
    for (const Emission& emission : plan.emissions)
    {
        energy += emission.power * (emission.endNs - emission.startNs);
    }
    m_unitCn0Hz = m_scheme->facts.bitRateBps * plan.durationNs / energy;
}

ErrorCount
LinkStudy::Count(Receiver& receiver, const Budget& budget, double ebn0Db, size_t bits, Rng& noise)
    const
{
    Conditions conditions{budget.Scaled(m_unitCn0Hz * FromDb(ebn0Db))};
    if (m_schemeConfig.estimation == Estimation::PILOTS && m_scheme->facts.needsPilots)
    {
        conditions.pilots = {m_schemeConfig.pilotSymbols * m_scheme->facts.symbolNs,
                             conditions.budget};
        conditions.seed = noise.Bits();
    }
    return receiver.CountErrors(conditions, bits, noise);
}

std::vector<ErrorRates>
LinkStudy::RunChunk(uint64_t seed,
                    size_t chunk,
                    const Group& group,
                    std::atomic<size_t>& draws) const
{
    LinkDrawer drawer(m_schemeConfig, m_link, *m_scheme, m_taps, MakeSeed({seed, chunk}));
    std::vector<ErrorRates> rates(group.size());
    for (size_t draw = 0; draw < DRAWS_PER_TASK; ++draw, ++draws)
    {
        const auto [realisation, budget] = drawer.Draw();
        const auto receiver = m_scheme->Tune(realisation);
        for (size_t i = 0; i < group.size(); ++i)
        {
            Rng noise(MakeSeed({seed, chunk, draw, GetBits(group[i]->ebn0Db)}));
            const ErrorCount count =
                Count(*receiver, budget, group[i]->ebn0Db, BITS_PER_DRAW, noise);
            rates[i].ber.Add(count.bitErrors / count.bits);
            rates[i].ser.Add(count.symbolErrors / count.symbols);
            rates[i].bits += count.bits;
            rates[i].drawsWithErrors += count.symbolErrors > 0 ? 1 : 0;
        }
    }
    return rates;
}

std::vector<ErrorRates>
LinkStudy::RunPool(uint64_t seed,
                   size_t chunk,
                   const Group& group,
                   std::atomic<size_t>& draws) const
{
    const uint64_t own = MakeSeed({seed, chunk, ErrorRates::WEIGHTED_DRAWS});
    LinkPool pool(m_schemeConfig, m_link, *m_scheme, *m_direct, m_taps, own);
    std::vector<ErrorRates> rates(group.size());
    for (size_t i = 0; i < group.size(); ++i)
    {
        Rng rng(MakeSeed({own, GetBits(group[i]->ebn0Db)}));
        pool.Tilt(FromDb(group[i]->ebn0Db));
        double ber = 0;
        double ser = 0;
        for (size_t draw = 0; draw < ErrorRates::WEIGHTED_DRAWS; ++draw)
        {
            const auto [realisation, budget, weight] = pool.Draw(rng);
            const ErrorCount count =
                Count(*m_scheme->Tune(realisation), budget, group[i]->ebn0Db, WEIGHTED_BITS, rng);
            ber += weight * count.bitErrors / count.bits;
            ser += weight * count.symbolErrors / count.symbols;
            rates[i].bits += count.bits;
            rates[i].drawsWithErrors += count.symbolErrors > 0 ? 1 : 0;
        }
        rates[i].ber.Add(ber / ErrorRates::WEIGHTED_DRAWS);
        rates[i].ser.Add(ser / ErrorRates::WEIGHTED_DRAWS);
    }
    draws += ErrorRates::WEIGHTED_DRAWS;
    return rates;
}

Description
LinkStudy::Describe() const
{
    TapChannel mean = m_taps;
    Rng rng(1);
    for (int draw = 0; !m_link.IsExponential() && draw < PROFILES; ++draw)
    {
        TapChannel taps = m_taps;
        taps.SetPowers(GetMultipathModel(m_link.channel).Draw(rng));
        mean.powers.resize(std::max(mean.powers.size(), taps.powers.size()));
        for (size_t path = 0; path < taps.powers.size(); ++path)
        {
            mean.powers[path] += taps.powers[path] / PROFILES;
        }
    }
    return m_scheme->Describe(mean);
}

void
LinkStudy::AddBounds(uint64_t seed, std::vector<ErrorRates>& points) const
{
    // The trapezoid rule over the shadowing, far down its low side, where the errors are.
    std::vector<std::pair<double, double>> shadows{{1, 1}};
    const int profiles = m_link.IsExponential() ? 1 : PROFILES;
    if (const double shadowingDb = m_link.GetShadowingDb(); shadowingDb > 0)
    {
        constexpr double STEP = 0.6;
        shadows.clear();
        for (int i = -10; i <= 7; ++i)
        {
            shadows.emplace_back(FromDb(i * STEP * shadowingDb),
                                 STEP * std::exp(-0.5 * std::pow(i * STEP, 2)) /
                                     std::sqrt(2 * M_PI));
        }
    }
    std::vector<double> cn0sHz;
    for (ErrorRates& point : points)
    {
        point.bounds.clear();
        for (const auto& [gain, weight] : shadows)
        {
            cn0sHz.push_back(m_unitCn0Hz * FromDb(point.ebn0Db) * gain);
        }
    }
    TapChannel taps = m_taps;
    Rng rng(seed);
    for (int draw = 0; draw < profiles; ++draw)
    {
        if (!m_link.IsExponential())
        {
            taps.SetPowers(GetMultipathModel(m_link.channel).Draw(rng));
        }
        for (const auto& [name, values] : m_scheme->Bound(taps, cn0sHz))
        {
            for (size_t i = 0; i < values.size(); ++i)
            {
                points[i / shadows.size()].bounds[name] +=
                    std::min(values[i], 1.0) * shadows[i % shadows.size()].second / profiles;
            }
        }
    }
}

double
LinkStudy::EstimateDraws(const ErrorRates& rates) const
{
    if (rates.drawsWithErrors == 0)
    {
        return HUGE_VAL;
    }
    const double error = std::max(rates.ber.GetStandardError() / rates.ber.GetMean(),
                                  rates.ser.GetStandardError() / rates.ser.GetMean());
    const double shortfall = std::max(std::pow(error / m_link.precision, 2),
                                      static_cast<double>(MIN_DRAWS_WITH_ERRORS) /
                                          static_cast<double>(rates.drawsWithErrors));
    return shortfall * static_cast<double>(rates.GetDraws());
}

std::vector<ErrorRates>
LinkStudy::Start() const
{
    std::vector<ErrorRates> points;
    points.reserve(m_ebn0Db.size());
    for (const double ebn0Db : m_ebn0Db)
    {
        points.push_back({ebn0Db, m_link.estimator == Estimator::WEIGHTED});
    }
    return points;
}

bool
LinkStudy::Review(ErrorRates& rates) const
{
    rates.converged = rates.GetDraws() >= MIN_LINK_DRAWS &&
                      EstimateDraws(rates) <= static_cast<double>(rates.GetDraws());
    // Where an earlier limit on the draws stopped it between two looks, it goes on to the next.
    const size_t chunks = rates.GetDraws() / GetChunkDraws(rates);
    return !(rates.converged && FindNextLook(rates.weighted, chunks - 1) == chunks) &&
           (rates.GetDraws() == 0 ||
            rates.GetDraws() + GetChunkDraws(rates) <= static_cast<size_t>(m_link.maxDraws));
}

void
LinkStudy::RunRound(const Group& group,
                    uint64_t seed,
                    size_t jobs,
                    const std::function<void(size_t)>& tick) const
{

    const bool weighted = group[0]->weighted;
    const size_t chunkDraws = GetChunkDraws(*group[0]);
    const size_t done = group[0]->GetDraws() / chunkDraws;
    const size_t end = FindNextLook(weighted, done);
    std::vector<std::vector<ErrorRates>> chunks(
        std::clamp<size_t>(m_link.maxDraws / chunkDraws, 1, end) - done);
    std::atomic<size_t> draws = group[0]->GetDraws();
    RunInThreads(
        chunks.size(),
        jobs,
        [&](size_t i) {
            chunks[i] = weighted ? RunPool(seed, done + i, group, draws)
                                 : RunChunk(seed, done + i, group, draws);
        },
        [&] { tick(draws); });
    for (size_t i = 0; i < group.size(); ++i)
    {
        ErrorRates& point = *group[i];
        for (const auto& chunk : chunks)
        {
            point.ber.Add(chunk[i].ber);
            point.ser.Add(chunk[i].ser);
            point.bits += chunk[i].bits;
            point.drawsWithErrors += chunk[i].drawsWithErrors;
        }
        // Only what the database holds, so that going on from there gives the same digits.
        for (Sample* sample : {&point.ber, &point.ser})
        {
            *sample = Sample(sample->GetCount(), sample->GetMean(), sample->GetStandardError());
        }
    }
}

std::vector<ErrorRates>
LinkStudy::Run(std::vector<ErrorRates> points,
               uint64_t seed,
               size_t jobs,
               const std::function<void(double, size_t)>& progress,
               const std::function<void(const std::vector<ErrorRates>&)>& save) const
{
    if (m_bounds)
    {
        AddBounds(seed, points);
    }
    while (true)
    {
        std::map<std::pair<bool, size_t>, Group> groups;
        double neededDraws = MIN_LINK_DRAWS;
        for (ErrorRates& point : points)
        {
            if (!Review(point))
            {
                continue;
            }
            // The first draws only show that errors are rare, so that they bias nothing.
            if (m_link.estimator == Estimator::AUTO && !point.weighted &&
                point.GetDraws() == MIN_LINK_DRAWS && point.drawsWithErrors < MIN_DRAWS_WITH_ERRORS)
            {
                point = {point.ebn0Db, true, {}, {}, 0, 0, false, point.bounds};
            }
            groups[{point.weighted, point.GetDraws()}].push_back(&point);
            neededDraws = std::max(neededDraws,
                                   point.GetDraws() == 0
                                       ? 0
                                       : std::min<double>(EstimateDraws(point), m_link.maxDraws));
        }
        if (groups.empty())
        {
            return points;
        }
        if (save)
        {
            save(points);
        }
        RunRound(groups.begin()->second, seed, jobs, [&](size_t draws) {
            if (progress)
            {
                progress(std::min(static_cast<double>(draws) / neededDraws, 0.99), draws);
            }
        });
    }
}

} // namespace ns3::uwb
