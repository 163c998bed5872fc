// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-destination.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

/** \return for each phase, one frame whose inputs are the pulses of all phases in that frame */
std::vector<PulseTrain>
MakeSingleFrame(const Source& source)
{
    const Index width = source.width;
    const Index inputs = width * static_cast<Index>(source.phases.size());
    std::vector<PulseTrain> phases;
    for (Index row = 0; row < inputs; row += width)
    {
        phases.emplace_back(Matrix::Identity(inputs, inputs).middleRows(row, width), 1);
    }
    return phases;
}

/** \return the sum over a codeword's frames of D^T form D, with D the pulses in one frame */
Matrix
SumOverFrames(const Source& source, const Matrix& form)
{
    const Index width = source.width;
    const Index frames = source.phases[0].GetFrames();
    const Index coordinates = source.symbols * source.constellation.GetDimension();
    Matrix pulses(form.rows(), frames * coordinates);
    for (size_t phase = 0; phase < source.phases.size(); ++phase)
    {
        pulses.middleRows(static_cast<Index>(phase) * width, width) =
            Eigen::Map<const Matrix>(source.phases[phase].GetBlock(0).data(), width, pulses.cols());
    }
    const Matrix weighted = form * pulses;
    const Index rows = form.rows() * frames;
    return Eigen::Map<const Matrix>(pulses.data(), rows, coordinates).transpose() *
           Eigen::Map<const Matrix>(weighted.data(), rows, coordinates);
}

std::vector<Arrival>
ListArrivals(const Source& source, const Realisation& realisation)
{
    std::vector<Arrival> arrivals{{realisation.direct, source.antennas}};
    for (const RelayRays& relay : realisation.relays)
    {
        if (!relay.fromSource.empty())
        {
            arrivals.push_back({relay.toDestination, 1, relay.offsetNs});
        }
    }
    return arrivals;
}

} // namespace

Destination::Destination(const LinearConfig& config,
                         const Source& source,
                         const Realisation& realisation)
    : m_source(source),
      m_rake(config, ListArrivals(source, realisation), realisation.hopping)
{
    if (m_rake.SharesNoiseAcrossFrames())
    {
        m_blockWhitener = m_rake.MakeBlockWhitener(source.phases[0].GetFrames());
    }
    m_direct = Correlate({realisation.direct, source.antennas});
    m_capturedEnergy = m_rake.GetCapturedEnergy(
        m_blockWhitener ? m_rake.GetWhitener().Apply(m_direct.own) : m_direct.own);
    for (size_t k = 0; k < realisation.relays.size(); ++k)
    {
        const RelayRays& rays = realisation.relays[k];
        if (!rays.fromSource.empty())
        {
            m_paths.push_back({k,
                               Relay(config, rays.fromSource, realisation.hopping),
                               Correlate({rays.toDestination, 1, rays.offsetNs})});
        }
    }
}

Taps
Destination::Correlate(const Arrival& arrival) const
{
    return m_blockWhitener ? m_rake.Correlate(arrival) : m_rake.Whiten(m_rake.Correlate(arrival));
}

double
Destination::GetEyeOpening() const
{
    double amplitude = m_blockWhitener ? 0 : m_direct.own.norm();
    for (const auto& echoes : m_direct.echoes)
    {
        for (const Taps::Echo& echo : echoes)
        {
            amplitude -= echo.map.norm();
        }
    }
    return std::max(amplitude, 0.0);
}

Destination::Errors
Destination::DrawErrors(const Pilots& pilots, Rng& rng) const
{
    const auto draw = [&](const Rake& rake, int senders, double cn0Hz) -> Matrix {
        const Matrix error = pilots.GetDeviation(cn0Hz) * rake.DrawTapError(senders, rng);
        return &rake == &m_rake && m_blockWhitener ? error : rake.GetWhitener().Apply(error);
    };
    Errors errors{draw(m_rake, m_source.antennas, pilots.cn0.directHz), {}, {}};
    for (const Path& path : m_paths)
    {
        errors.toRelay.push_back(draw(path.relay.GetRake(), 1, pilots.cn0.toRelayHz[path.phase]));
        errors.fromRelay.push_back(draw(m_rake, 1, pilots.cn0.fromRelayHz[path.phase]));
    }
    return errors;
}

EquivalentChannel
Destination::GetEquivalentChannel(const Gains& gains, const Errors* errors, Filters* filters) const
{
    std::vector<Forwarding> forwardings;
    forwardings.reserve(m_paths.size());
    for (const Path& path : m_paths)
    {
        forwardings.push_back(
            path.relay.Amplify(m_source,
                               path.phase,
                               gains.toRelay[path.phase],
                               errors != nullptr ? &errors->toRelay[forwardings.size()] : nullptr));
    }
    if (filters != nullptr)
    {
        *filters = {{}, forwardings, gains.fromRelay};
    }

    const bool alike = filters == nullptr && AreFramesAlike(forwardings, gains);
    const std::vector<PulseTrain> frame =
        alike ? MakeSingleFrame(m_source) : std::vector<PulseTrain>();
    const std::vector<PulseTrain>& sent = alike ? frame : m_source.phases;
    const Observation truth = Observe(sent, forwardings, gains, nullptr);
    EquivalentChannel channel =
        errors == nullptr
            ? Filter(truth, truth, gains, filters)
            : Filter(truth, Observe(sent, forwardings, gains, errors), gains, filters);
    channel.matched = errors == nullptr && gains.noiseShares.empty();
    if (alike)
    {
        channel.gram = SumOverFrames(m_source, channel.gram);
        for (Matrix* form : {&channel.response.at(0), &channel.noise})
        {
            *form = channel.matched ? channel.gram : SumOverFrames(m_source, *form);
        }
    }
    return channel;
}

size_t
Destination::FindPath(size_t listener) const
{
    return std::find_if(
               m_paths.begin(),
               m_paths.end(),
               [&](const Path& path) { return m_source.phases.size() + path.phase == listener; }) -
           m_paths.begin();
}

std::vector<Instant>
Destination::GetWindow(size_t listener) const
{
    const Rake& rake =
        listener < m_source.phases.size() ? m_rake : m_paths.at(FindPath(listener)).relay.GetRake();
    return rake.GetInstants(m_source.phases[0].GetFrames());
}

Matrix
Destination::GetWeights(const Filters& filters, size_t listener) const
{
    if (listener >= m_source.phases.size())
    {
        return {};
    }
    const Matrix& filter = filters.phases[listener];
    if (m_blockWhitener)
    {
        return m_blockWhitener->Reverse(filter);
    }
    const Whitener& frame = m_rake.GetWhitener();
    return frame.Reverse(filter.reshaped(frame.GetSize(), Eigen::AutoSize))
        .reshaped(Eigen::AutoSize, filter.cols());
}

Matrix
Destination::Project(const Filters& filters, size_t listener, const Matrix& readings) const
{
    if (listener < m_source.phases.size())
    {
        return GetWeights(filters, listener).transpose() * readings;
    }
    const Path& path = m_paths.at(FindPath(listener));
    const Forwarding& forwarding = filters.forwardings[FindPath(listener)];
    PulseTrain sent =
        PulseTrain(path.relay.GetRake().WhitenFrames(readings), m_source.phases[0].GetFrames())
            .Through({forwarding.weights});
    if (forwarding.despreader.size() > 0)
    {
        sent = sent.MapBlocks(forwarding.despreader);
    }
    return filters.phases.back().transpose() *
           GetWhiteBlock(sent.Through(path.taps.Amplify(filters.fromRelay[path.phase])), 0);
}

bool
Destination::AreFramesAlike(const std::vector<Forwarding>& forwardings, const Gains& gains) const
{
    // So they are if no frame reaches into another. One frame then stands for all, which is faster.
    const double directGain = *std::max_element(gains.direct.begin(), gains.direct.end());
    bool alike = !m_blockWhitener && !m_direct.Amplify(directGain).HasEchoes();
    for (size_t i = 0; alike && i < m_paths.size(); ++i)
    {
        alike = forwardings[i].noisePerFrame && !forwardings[i].taps.HasEchoes() &&
                !m_paths[i].taps.Amplify(gains.fromRelay[m_paths[i].phase]).HasEchoes();
    }
    return alike;
}

Destination::Observation
Destination::Observe(const std::vector<PulseTrain>& sent,
                     const std::vector<Forwarding>& forwardings,
                     const Gains& gains,
                     const Errors* errors) const
{
    const bool estimated = errors != nullptr;
    Observation observation;
    for (size_t phase = 0; phase < sent.size(); ++phase)
    {
        Taps taps = m_direct.Amplify(gains.direct[phase]);
        if (estimated)
        {
            taps.own += gains.direct[phase] * errors->direct;
        }
        observation.phases.push_back(sent[phase].Through(taps));
    }
    for (size_t i = 0; i < m_paths.size(); ++i)
    {
        const Path& path = m_paths[i];
        Taps taps = path.taps.Amplify(gains.fromRelay[path.phase]);
        if (estimated)
        {
            taps.own += gains.fromRelay[path.phase] * errors->fromRelay[i];
        }
        observation.phases.back().Add(
            forwardings[i].Forward(sent[path.phase], estimated).Through(taps));
        observation.relayNoises.push_back(
            forwardings[i].GetNoise(sent[0].GetFrames()).Through(taps));
    }
    return observation;
}

Matrix
Destination::GetWhiteBlock(const PulseTrain& train, int block) const
{
    if (m_blockWhitener)
    {
        return m_blockWhitener->Apply(train.GetBlock(block));
    }
    return train.GetBlock(block);
}

EquivalentChannel
Destination::Filter(const Observation& truth,
                    const Observation& estimate,
                    const Gains& gains,
                    Filters* filters) const
{
    const auto getShare = [&](size_t listener) {
        return gains.noiseShares.empty() ? 1 : gains.noiseShares[listener];
    };
    const Index coordinates = truth.phases[0].GetBlock(0).cols();
    const Matrix zero = Matrix::Zero(coordinates, coordinates);
    EquivalentChannel channel{zero, {}, zero, true, m_rake.GetWhitener().GetSize()};
    Matrix filter;
    for (size_t phase = 0; phase < truth.phases.size(); ++phase)
    {
        const Matrix signal = GetWhiteBlock(estimate.phases[phase], 0);
        filter = signal;
        if (phase + 1 == truth.phases.size() && !m_paths.empty())
        {
            // With the relays' noise as B u, the filter is (I + B B^T)^-1 times the signal.
            Matrix spread(signal.rows(), 0);
            for (const PulseTrain& noise : estimate.relayNoises)
            {
                const Matrix block = GetWhiteBlock(noise, 0);
                spread.conservativeResize(Eigen::NoChange, spread.cols() + block.cols());
                spread.rightCols(block.cols()) = block;
            }
            Matrix inner = spread.transpose() * spread;
            inner.diagonal().array() += 1;
            const Matrix explained = SolvePositive(inner, spread.transpose() * signal);
            filter -= spread * explained;
            // The gram is filter^T signal, but as a sum of squares rounding cannot make it
            // indefinite.
            channel.gram += explained.transpose() * explained;
        }
        const Matrix square = filter.transpose() * filter;
        channel.gram += square;
        channel.noise += getShare(phase) * square;
        if (filters != nullptr)
        {
            filters->phases.push_back(filter);
        }
        const PulseTrain& train = truth.phases[phase];
        for (int block = train.GetFirstBlock(); block < train.GetEndBlock(); ++block)
        {
            channel.response.try_emplace(block, zero).first->second +=
                filter.transpose() * GetWhiteBlock(train, block);
        }
    }
    for (size_t i = 0; i < m_paths.size(); ++i)
    {
        const PulseTrain& noise = truth.relayNoises[i];
        for (int block = noise.GetFirstBlock(); block < noise.GetEndBlock(); ++block)
        {
            const Matrix filtered = filter.transpose() * GetWhiteBlock(noise, block);
            channel.noise +=
                getShare(truth.phases.size() + m_paths[i].phase) * filtered * filtered.transpose();
        }
    }
    return channel;
}

} // namespace ns3::uwb
