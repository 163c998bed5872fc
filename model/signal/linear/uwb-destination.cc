// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-destination.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

/** Turns forms in a frame's pulses into those in a codeword's coordinates. */
class FrameSum
{
  public:
    explicit FrameSum(const Source& source)
        : m_coordinates(source.symbols * source.constellation.GetDimension()),
          m_pulses(source.width * source.phases.size(),
                   source.phases[0].GetFrames() * m_coordinates)
    {
        for (size_t phase = 0; phase < source.phases.size(); ++phase)
        {
            m_pulses.middleRows(static_cast<Index>(phase) * source.width, source.width) =
                Eigen::Map<const Matrix>(source.phases[phase].GetBlock(0).data(),
                                         source.width,
                                         m_pulses.cols());
        }
    }

    /** \return the sum over a codeword's frames of D^T form D, with D the pulses in one frame */
    Matrix operator()(const Matrix& form) const
    {
        const Matrix weighted = Multiply(form.transpose(), m_pulses);
        const Index rows = m_pulses.size() / m_coordinates;
        return Multiply(Eigen::Map<const Matrix>(weighted.data(), rows, m_coordinates).transpose(),
                        Eigen::Map<const Matrix>(m_pulses.data(), rows, m_coordinates));
    }

  private:
    Index m_coordinates;
    Matrix m_pulses; //!< a column for each coordinate and frame
};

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
      m_rake(config, ListArrivals(source, realisation), realisation.hopping),
      m_sharesNoise(m_rake.SharesNoiseAcrossFrames())
{
    m_direct = Correlate({realisation.direct, source.antennas});
    m_capturedEnergy = m_rake.GetCapturedEnergy(
        m_sharesNoise ? m_rake.GetWhitener().Apply(m_direct.own) : m_direct.own);
    m_paths.reserve(realisation.relays.size());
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
    return m_sharesNoise ? m_rake.Correlate(arrival) : m_rake.Whiten(m_rake.Correlate(arrival));
}

double
Destination::GetEyeOpening() const
{
    double amplitude = m_sharesNoise ? 0 : m_direct.own.norm();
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
        return &rake == &m_rake && m_sharesNoise ? error : rake.GetWhitener().Apply(error);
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

    const bool matched = errors == nullptr && gains.noiseShares.empty();
    const bool alike = filters == nullptr && AreFramesAlike(forwardings, gains);
    const Work work{gains,
                    errors,
                    forwardings,
                    alike ? m_source.singleFrame : m_source.phases,
                    alike && matched};
    if (!alike && filters == nullptr)
    {
        if (auto channel = Extrapolate(gains, errors))
        {
            return std::move(*channel);
        }
    }
    EquivalentChannel channel = FilterPhases(work, filters != nullptr ? &filters->phases : nullptr);
    if (filters != nullptr)
    {
        filters->forwardings = std::move(forwardings);
    }
    if (alike)
    {
        const FrameSum sumOverFrames(m_source);
        channel.gram = sumOverFrames(channel.gram);
        for (Matrix* form : {&channel.response[0], &channel.noise})
        {
            *form = matched ? channel.gram : sumOverFrames(*form);
        }
    }
    return channel;
}

std::optional<EquivalentChannel>
Destination::Extrapolate(const Gains& gains, const Errors* errors) const
{
    if (!m_source.repeats || m_direct.echoes.size() > 1)
    {
        return std::nullopt;
    }
    // Once a codeword is longer than its echoes, and a whitener has settled, every further frame
    // adds the same.
    constexpr int SETTLING_FRAMES = 3;
    int earliest = 0;
    int latest = 0;
    for (const Taps::Echo& echo : m_direct.echoes[0])
    {
        earliest = std::min(earliest, echo.lag);
        latest = std::max(latest, echo.lag);
    }
    const int fewer = latest - earliest + 1 + (m_sharesNoise ? SETTLING_FRAMES : 0);
    const int more = m_sharesNoise ? 2 * fewer : fewer + 1;
    const PulseTrain& whole = m_source.phases[0];
    if (whole.GetFrames() < 2 * (fewer + more))
    {
        return std::nullopt;
    }
    const auto shorten = [&](int frames) {
        const std::vector<PulseTrain> sent{
            {whole.GetBlock(0).topRows(frames * m_source.width), frames}};
        return FilterPhases({gains, errors, {}, sent, false}, nullptr);
    };
    const EquivalentChannel shorter = shorten(fewer);
    EquivalentChannel channel = shorten(more);
    const double steps = static_cast<double>(whole.GetFrames() - more) / (more - fewer);
    channel.gram += steps * (channel.gram - shorter.gram);
    channel.noise += steps * (channel.noise - shorter.noise);
    channel.response[0] += steps * (channel.response[0] - shorter.response.at(0));
    return channel;
}

EquivalentChannel
Destination::FilterPhases(const Work& work, std::vector<Filters::Phase>* phases) const
{
    const Index coordinates = work.sent[0].GetBlock(0).cols();
    EquivalentChannel channel{Matrix::Zero(coordinates, coordinates),
                              {},
                              Matrix::Zero(coordinates, coordinates),
                              work.errors == nullptr && work.gains.noiseShares.empty(),
                              m_rake.GetWhitener().GetSize()};
    std::shared_ptr<const BlockResponse> response;
    for (size_t phase = 0; phase < work.sent.size(); ++phase)
    {
        if (phase == 0 || work.gains.direct[phase] != work.gains.direct[phase - 1] ||
            (phase + 1 == work.sent.size() && !m_paths.empty()))
        {
            response = Respond(work, phase);
        }
        Filters::Phase filter{response, {}, {}, {}};
        Filter(work, phase, filter, channel);
        if (phases != nullptr)
        {
            phases->resize(work.sent.size());
            (*phases)[phase] = std::move(filter);
        }
    }
    return channel;
}

const BlockWhitener*
Destination::GetBlockWhitener(int frames) const
{
    if (m_sharesNoise && m_whiteners.count(frames) == 0)
    {
        m_whiteners.emplace(frames, m_rake.MakeBlockWhitener(frames));
    }
    return m_sharesNoise ? &m_whiteners.at(frames) : nullptr;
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
    if (listener >= m_source.phases.size() || filters.phases[listener].response->IsShortened())
    {
        return {};
    }
    const Matrix filter = filters.phases[listener].filter.transpose();
    if (m_sharesNoise)
    {
        return GetBlockWhitener(m_source.phases[0].GetFrames())->Reverse(filter);
    }
    const Whitener& frame = m_rake.GetWhitener();
    return frame.Reverse(filter.reshaped(frame.GetSize(), Eigen::AutoSize))
        .reshaped(Eigen::AutoSize, filter.cols());
}

Matrix
Destination::Project(const Filters& filters, size_t listener, const StripMatrix& readings) const
{
    if (listener < m_source.phases.size())
    {
        const Filters::Phase& phase = filters.phases[listener];
        const StripMatrix white =
            m_sharesNoise ? GetBlockWhitener(m_source.phases[0].GetFrames())->Apply(readings)
                          : m_rake.WhitenFrames(readings);
        return Multiply(phase.weights, GetInnerProducts(phase.response->GetEstimate(), white));
    }
    const size_t path = FindPath(listener);
    const Forwarding& forwarding = filters.forwardings[path];
    const Matrix combiner =
        m_paths.at(path).relay.GetRake().GetWhitener().Reverse(forwarding.weights.transpose());
    const StripMatrix combined = readings.MapGroups(combiner.rows(), [&](const Matrix& frames) {
        return Multiply(combiner.transpose(), frames);
    });
    const Filters::Phase& last = filters.phases.back();
    Matrix pulses = Matrix::Zero(last.response->CountPulses(), readings.GetColumns());
    last.response->Lay(path + 1,
                       forwarding.Despread({combined.ToDense(), m_source.phases[0].GetFrames()}),
                       0,
                       pulses);
    return Multiply(last.readings, pulses);
}

bool
Destination::AreFramesAlike(const std::vector<Forwarding>& forwardings, const Gains& gains) const
{
    // So they are if no frame reaches into another. One frame then stands for all, which is faster.
    const double directGain = *std::max_element(gains.direct.begin(), gains.direct.end());
    const auto echoes = [](const Taps& taps, double gain) {
        return taps.HasEchoes() && taps.Amplify(gain).HasEchoes();
    };
    bool alike = !m_sharesNoise && !echoes(m_direct, directGain);
    for (size_t i = 0; alike && i < m_paths.size(); ++i)
    {
        alike = forwardings[i].noisePerFrame && !forwardings[i].taps.HasEchoes() &&
                !echoes(m_paths[i].taps, gains.fromRelay[m_paths[i].phase]);
    }
    return alike;
}

std::shared_ptr<const BlockResponse>
Destination::Respond(const Work& work, size_t phase) const
{
    const bool estimated = work.errors != nullptr;
    const size_t relays = phase + 1 == work.sent.size() ? m_paths.size() : 0;
    std::vector<BlockResponse::Sender> senders;
    senders.reserve(relays + 1);
    const double directGain = work.gains.direct[phase];
    senders.push_back({m_direct.Amplify(directGain),
                       estimated ? Matrix(directGain * work.errors->direct) : Matrix()});
    for (size_t i = 0; i < relays; ++i)
    {
        const double gain = work.gains.fromRelay[m_paths[i].phase];
        senders.push_back({m_paths[i].taps.Amplify(gain),
                           estimated ? Matrix(gain * work.errors->fromRelay[i]) : Matrix()});
    }
    return std::make_shared<BlockResponse>(senders,
                                           work.sent[0].GetFrames(),
                                           GetBlockWhitener(work.sent[0].GetFrames()),
                                           work.sent[0].GetBlock(0).cols());
}

Matrix
Destination::Lay(const BlockResponse& response,
                 const PulseTrain& sent,
                 const std::vector<PulseTrain>& forwarded,
                 int block)
{
    Matrix pulses = Matrix::Zero(response.CountPulses(), sent.GetBlock(0).cols());
    response.Lay(0, sent, block, pulses);
    for (size_t i = 0; i < forwarded.size(); ++i)
    {
        response.Lay(i + 1, forwarded[i], block, pulses);
    }
    return pulses;
}

void
Destination::Filter(const Work& work,
                    size_t phase,
                    Filters::Phase& filter,
                    EquivalentChannel& channel) const
{
    const BlockResponse& response = *filter.response;
    const size_t relays = phase + 1 == work.sent.size() ? m_paths.size() : 0;
    const auto getShare = [&](size_t listener) {
        return work.gains.noiseShares.empty() ? 1 : work.gains.noiseShares[listener];
    };
    const auto forward = [&](bool estimated) {
        std::vector<PulseTrain> trains;
        trains.reserve(relays);
        for (size_t i = 0; i < relays; ++i)
        {
            trains.push_back(work.forwardings[i].Forward(work.sent[m_paths[i].phase], estimated));
        }
        return trains;
    };
    std::vector<PulseTrain> forwarded = forward(work.errors != nullptr);
    filter.weights = Lay(response, work.sent[phase], forwarded, 0).transpose();
    filter.filter = MultiplyByTranspose(filter.weights, response.GetImages());

    std::vector<StripMatrix> noises;
    noises.reserve(relays);
    for (size_t i = 0; i < relays; ++i)
    {
        noises.push_back(work.forwardings[i].GetNoise(work.sent[0].GetFrames()));
    }
    if (relays > 0)
    {
        // With the relays' noise as B u, the filter is (I + B B^T)^-1 times the signal.
        const StripMatrix noise = response.LayNoises(noises, {});
        const StripMatrix spread = Multiply(response.GetImages(), noise);
        const Matrix explained =
            DivideByGram(Multiply(filter.filter, spread), GetGramFactor(spread, 0, 1));
        filter.weights -= MultiplyByTranspose(explained, noise);
        filter.filter -= MultiplyByTranspose(explained, spread);
        // The gram is the filter times the signal, but as a sum of squares rounding cannot make it
        // indefinite.
        channel.gram += MultiplyByTranspose(explained);
    }
    const Matrix square = MultiplyByTranspose(filter.filter);
    channel.gram += square;
    if (work.plain)
    {
        return;
    }

    channel.noise += getShare(phase) * square;
    filter.readings = response.Read(filter.weights, filter.filter);
    if (work.errors != nullptr)
    {
        forwarded = forward(false);
    }
    auto [first, end] = response.FindBlocks(0, work.sent[phase]);
    std::vector<double> scales;
    for (size_t i = 0; i < relays; ++i)
    {
        first = std::min(first, response.FindBlocks(i + 1, forwarded[i]).first);
        end = std::max(end, response.FindBlocks(i + 1, forwarded[i]).second);
        scales.push_back(std::sqrt(getShare(work.sent.size() + m_paths[i].phase)));
    }
    for (int block = first; block < end; ++block)
    {
        Matrix& sum = channel.response[block];
        if (sum.size() == 0)
        {
            sum.setZero(square.rows(), square.cols());
        }
        AddProduct(sum, filter.readings, Lay(response, work.sent[phase], forwarded, block));
    }
    if (relays > 0)
    {
        channel.noise +=
            MultiplyByTranspose(Multiply(filter.readings, response.LayNoises(noises, scales)));
    }
}

} // namespace ns3::uwb
