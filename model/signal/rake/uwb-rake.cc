// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-rake.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr double SAME_INSTANT_NS = 1e-9;

int
CountListeners(const Arrival& arrival)
{
    return static_cast<int>(arrival.rays.size()) / arrival.antennas;
}

std::vector<double>
PlaceFingers(const RakeConfig& config, const std::vector<Arrival>& arrivals, int antenna)
{
    std::vector<double> delaysNs;
    if (config.rake == RakeKind::PARTIAL)
    {
        for (int finger = 0; finger < config.fingers; ++finger)
        {
            delaysNs.push_back(finger * config.GetFingerSpacingNs());
        }
        return delaysNs;
    }
    for (const Arrival& arrival : arrivals)
    {
        for (int sender = 0; sender < arrival.antennas; ++sender)
        {
            for (const double peakNs :
                 arrival.rays[antenna * arrival.antennas + sender]->GetPeaksNs(config.fingers,
                                                                               config.GetPulse()))
            {
                delaysNs.push_back(peakNs + arrival.offsetNs);
            }
        }
    }
    return delaysNs;
}

} // namespace

std::vector<double>
GetHopsNs(const RakeConfig& config, uint64_t hopping)
{
    std::vector<double> hopsNs(config.chips > 1 ? config.pulses.value() : 1);
    for (size_t pulse = 0; pulse < hopsNs.size(); ++pulse)
    {
        hopsNs[pulse] =
            static_cast<double>(MakeSeed({hopping, pulse}) % config.chips) * config.GetChipNs();
    }
    return hopsNs;
}

std::vector<Rake::Correlator>
Rake::Place(const RakeConfig& config, const std::vector<Arrival>& arrivals)
{
    std::vector<Correlator> correlators;
    const int positions = config.positions.value();
    const double shiftNs = config.GetPositionShiftNs();
    int finger = 0;
    for (int antenna = 0; antenna < CountListeners(arrivals[0]); ++antenna)
    {
        for (const double delayNs : PlaceFingers(config, arrivals, antenna))
        {
            for (int position = 0; position < positions; ++position)
            {
                correlators.push_back({{antenna, delayNs + position * shiftNs}, finger, position});
            }
            ++finger;
        }
    }
    std::sort(correlators.begin(), correlators.end(), [](const Correlator& a, const Correlator& b) {
        return std::tie(a.instant, a.finger) < std::tie(b.instant, b.finger);
    });
    correlators.erase(std::unique(correlators.begin(),
                                  correlators.end(),
                                  [](const Correlator& a, const Correlator& b) {
                                      return b.instant.Since(a.instant) < SAME_INSTANT_NS;
                                  }),
                      correlators.end());
    return correlators;
}

std::vector<Instant>
Rake::ListInstants(const std::vector<Correlator>& correlators)
{
    std::vector<Instant> instants(correlators.size());
    std::transform(correlators.begin(),
                   correlators.end(),
                   instants.begin(),
                   std::mem_fn(&Correlator::instant));
    return instants;
}

Rake::Bank::Bank(const RakeConfig& config, const std::vector<Arrival>& arrivals)
    : positions(config.positions.value()),
      shiftNs(config.GetPositionShiftNs()),
      correlators(Place(config, arrivals)),
      whitener(ListInstants(correlators), config.GetPulse())
{
    for (const Correlator& correlator : correlators)
    {
        firstNs = std::min(firstNs, correlator.instant.timeNs);
        lastNs = std::max(lastNs, correlator.instant.timeNs);
        fingers = std::max(fingers, correlator.finger + 1);
    }
}

const Whitener&
Rake::Bank::GetPilotNoise(const Pulse& pulse) const
{
    if (!pilotNoise)
    {
        std::vector<Instant> instants(static_cast<size_t>(fingers) * (2 * positions - 1), {-1, 0});
        for (const Correlator& correlator : correlators)
        {
            for (int position = 0; position < positions; ++position)
            {
                instants[FindLag(correlator, position)] = {correlator.instant.antenna,
                                                           correlator.instant.timeNs -
                                                               position * shiftNs};
            }
        }
        pilotNoise.emplace(instants, pulse);
    }
    return *pilotNoise;
}

std::shared_ptr<const Rake::Bank>
Rake::MakeBank(const RakeConfig& config, const std::vector<Arrival>& arrivals)
{
    if (config.rake != RakeKind::PARTIAL)
    {
        return std::make_shared<Bank>(config, arrivals);
    }
    thread_local std::map<std::tuple<int, int, int, double, double, const Pulse*>,
                          std::shared_ptr<const Bank>>
        banks;
    auto& bank = banks[{CountListeners(arrivals[0]),
                        config.fingers,
                        config.positions.value(),
                        config.GetFingerSpacingNs(),
                        config.GetPositionShiftNs(),
                        &config.GetPulse()}];
    if (!bank)
    {
        bank = std::make_shared<Bank>(config, arrivals);
    }
    return bank;
}

Rake::Rake(const RakeConfig& config, const std::vector<Arrival>& arrivals, uint64_t hopping)
    : m_pulse(&config.GetPulse()),
      m_antennas(CountListeners(arrivals[0])),
      m_positions(config.positions.value()),
      m_positionShiftNs(config.GetPositionShiftNs()),
      m_frameNs(config.frameNs),
      m_hopsNs(GetHopsNs(config, hopping)),
      m_bank(MakeBank(config, arrivals))
{
}

double
Rake::GetStartNs(int frame) const
{
    const auto period = static_cast<int>(m_hopsNs.size());
    return frame * m_frameNs + m_hopsNs[(frame % period + period) % period];
}

std::vector<Instant>
Rake::GetInstants(int frames) const
{
    std::vector<Instant> instants;
    instants.reserve(frames * m_bank->correlators.size());
    for (int frame = 0; frame < frames; ++frame)
    {
        const double startNs = GetStartNs(frame);
        for (const Correlator& correlator : m_bank->correlators)
        {
            instants.push_back({correlator.instant.antenna, correlator.instant.timeNs + startNs});
        }
    }
    return instants;
}

Matrix
Rake::GetTap(const Arrival& arrival, double agoNs) const
{
    Matrix tap(static_cast<Index>(m_bank->correlators.size()),
               static_cast<Index>(arrival.antennas) * m_positions);
    // A finger's reading depends only on how many positions its correlator is after the pulse.
    Matrix readings(2 * m_positions - 1, m_bank->fingers);
    for (int sender = 0; sender < arrival.antennas; ++sender)
    {
        readings.setConstant(NAN);
        for (int position = 0; position < m_positions; ++position)
        {
            const double shiftNs = agoNs - position * m_positionShiftNs - arrival.offsetNs;
            for (Index row = 0; row < tap.rows(); ++row)
            {
                const Correlator& correlator = m_bank->correlators[row];
                double& reading =
                    readings(correlator.position - position + m_positions - 1, correlator.finger);
                if (std::isnan(reading))
                {
                    reading = arrival.rays[correlator.instant.antenna * arrival.antennas + sender]
                                  ->GetResponse(correlator.instant.timeNs + shiftNs, *m_pulse);
                }
                tap(row, sender * m_positions + position) = reading;
            }
        }
    }
    return tap;
}

Taps
Rake::Correlate(const Arrival& arrival) const
{
    double spanNs = 0;
    for (const auto& rays : arrival.rays)
    {
        spanNs = std::max(spanNs, rays->GetSpanNs());
    }
    const double earliestNs = arrival.offsetNs - m_pulse->reachNs - m_bank->lastNs;
    const double latestNs = arrival.offsetNs + spanNs + m_pulse->reachNs +
                            (m_positions - 1) * m_positionShiftNs - m_bank->firstNs;

    Taps taps{GetTap(arrival, 0), std::vector<std::vector<Taps::Echo>>(m_hopsNs.size())};
    for (int frame = 0; frame < static_cast<int>(m_hopsNs.size()); ++frame)
    {
        // A hop is shorter than a frame, so one lag more at each end covers it.
        for (auto lag = static_cast<int>(std::floor(earliestNs / m_frameNs));
             (lag - 1) * m_frameNs < latestNs;
             ++lag)
        {
            const double agoNs = GetStartNs(frame + lag) - GetStartNs(frame);
            if (lag != 0 && agoNs > earliestNs && agoNs < latestNs)
            {
                taps.echoes[frame].push_back({lag, GetTap(arrival, agoNs)});
            }
        }
    }
    return taps;
}

Matrix
Rake::ReadTrain(const LinkRays& rays, double agoNs) const
{
    double spanNs = 0;
    for (const auto& one : rays)
    {
        spanNs = std::max(spanNs, one->GetSpanNs());
    }
    // A frame more at the start covers the rays that come before the first path.
    const double first = std::floor((-m_pulse->reachNs - m_bank->lastNs - agoNs) / m_frameNs);
    const double last =
        std::floor((spanNs + m_pulse->reachNs - m_bank->firstNs - agoNs) / m_frameNs);
    return m_bank->whitener.Apply(Matrix::NullaryExpr(
        static_cast<Index>(m_bank->correlators.size()),
        static_cast<Index>(last - first) + 1,
        [&](Index row, Index lag) {
            const Instant& instant = m_bank->correlators[row].instant;
            return rays[instant.antenna]->GetResponse(
                instant.timeNs + agoNs + (first + static_cast<double>(lag)) * m_frameNs,
                *m_pulse);
        }));
}

Taps
Rake::Whiten(const Taps& taps) const
{
    return taps.Map([this](const Matrix& tap) { return m_bank->whitener.Apply(tap); });
}

StripMatrix
Rake::WhitenFrames(const StripMatrix& readings) const
{
    return readings.MapGroups(
        static_cast<Index>(m_bank->correlators.size()),
        [this](const Matrix& frames) { return m_bank->whitener.Apply(frames); });
}

Matrix
Rake::DrawTapError(int senders, Rng& rng) const
{
    // One response serves all positions, so a tap's entries at one instant of it have one error.

    Matrix error(m_bank->correlators.size(), senders * m_positions);
    for (int sender = 0; sender < senders; ++sender)
    {
        const Column noise = m_bank->GetPilotNoise(*m_pulse).DrawNoise(rng);
        for (int position = 0; position < m_positions; ++position)
        {
            for (Index row = 0; row < error.rows(); ++row)
            {
                error(row, sender * m_positions + position) =
                    noise(m_bank->FindLag(m_bank->correlators[row], position));
            }
        }
    }
    return error;
}

bool
Rake::SharesNoiseAcrossFrames() const
{
    const auto meets = [this](const Instant& instant) {
        const Instant earliest{instant.antenna, instant.timeNs - m_pulse->sharedNoiseNs};
        const auto next =
            std::upper_bound(m_bank->correlators.begin(),
                             m_bank->correlators.end(),
                             earliest,
                             [](const Instant& a, const Correlator& b) { return a < b.instant; });
        return next != m_bank->correlators.end() &&
               next->instant.Since(instant) < m_pulse->sharedNoiseNs;
    };
    for (int frame = 0; frame < static_cast<int>(m_hopsNs.size()); ++frame)
    {
        for (int later = frame + 1; GetStartNs(later) - GetStartNs(frame) <
                                    m_bank->lastNs - m_bank->firstNs + m_pulse->sharedNoiseNs;
             ++later)
        {
            for (const Correlator& correlator : m_bank->correlators)
            {
                if (meets({correlator.instant.antenna,
                           correlator.instant.timeNs + GetStartNs(later) - GetStartNs(frame)}))
                {
                    return true;
                }
            }
        }
    }
    return false;
}

Matrix
Rake::GetNoiseCovariance(int frame, int earlier) const
{
    const auto size = static_cast<Index>(m_bank->correlators.size());
    const double agoNs = GetStartNs(frame) - GetStartNs(earlier);
    if (agoNs > m_bank->lastNs - m_bank->firstNs + m_pulse->reachNs)
    {
        return {};
    }
    return Matrix::NullaryExpr(size, size, [&](Index row, Index column) {
        return m_pulse->Autocorrelate(
            m_bank->correlators[row].instant.Since(m_bank->correlators[column].instant) + agoNs);
    });
}

Whitener
Rake::MakeBlockWhitener(int frames) const
{
    return {GetInstants(frames), *m_pulse};
}

double
Rake::GetCapturedEnergy(const Arrival& arrival) const
{
    return GetCapturedEnergy(m_bank->whitener.Apply(GetTap(arrival, 0)));
}

double
Rake::GetCapturedEnergy(const Matrix& whiteTap) const
{
    return whiteTap.squaredNorm() / static_cast<double>(whiteTap.cols() * m_antennas);
}

} // namespace ns3::uwb
