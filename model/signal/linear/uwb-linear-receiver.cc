// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-linear-receiver.h"

#include "ns3/uwb-soft-detector.h"

namespace ns3::uwb
{

LinearReceiver::LinearReceiver(const LinearScheme& scheme, Destination destination)
    : PulseReceiver(*scheme.facts.pulse),
      m_scheme(scheme),
      m_constellation(scheme.GetSource().constellation),
      m_destination(std::move(destination))
{
}

BlockLayout
LinearReceiver::GetLayout(size_t bits) const
{
    return m_scheme.GetLayout(bits);
}

void
LinearReceiver::SetCn0(const Conditions& conditions, const NoiseRise& rise)
{
    const auto gainAt = [&](double cn0Hz, size_t listener) {
        return m_scheme.GetGain(rise.mean.empty() ? cn0Hz : cn0Hz / rise.mean[listener]);
    };
    const Budget& budget = conditions.budget;
    const size_t relays = m_scheme.facts.relays;
    Gains gains;
    for (size_t phase = 0; phase <= relays; ++phase)
    {
        gains.direct.push_back(gainAt(budget.directHz, phase));
    }
    for (size_t k = 0; k < relays; ++k)
    {
        gains.toRelay.push_back(gainAt(budget.toRelayHz[k], relays + 1 + k));
        gains.fromRelay.push_back(gainAt(budget.fromRelayHz[k], relays));
    }
    const bool collides = rise.gaussian != rise.mean;
    for (size_t listener = 0; collides && listener < rise.mean.size(); ++listener)
    {
        gains.noiseShares.push_back(rise.gaussian[listener] / rise.mean[listener]);
    }

    std::optional<Destination::Errors> errors;
    if (conditions.pilots)
    {
        Rng rng(conditions.seed);
        errors = m_destination.DrawErrors(*conditions.pilots, rng);
    }
    m_channel = m_destination.GetEquivalentChannel(gains,
                                                   errors ? &*errors : nullptr,
                                                   collides ? &m_filters : nullptr);
}

std::optional<Eye>
LinearReceiver::GetEye() const
{
    const Source& source = m_scheme.GetSource();
    const bool antipodal = source.phases.size() == 1 && source.symbols == 1 && source.width == 1 &&
                           m_constellation.GetSize() == 2;
    const double opening = antipodal ? m_destination.GetEyeOpening() : 0;
    if (opening == 0)
    {
        return std::nullopt;
    }
    return Eye(m_destination.GetRake(),
               m_destination.GetOwnTap(),
               opening,
               m_scheme.facts.symbolNs);
}

std::vector<Instant>
LinearReceiver::GetWindow(size_t listener) const
{
    return m_destination.GetWindow(listener);
}

size_t
LinearReceiver::GetFrames() const
{
    return m_scheme.GetSource().phases[0].GetFrames();
}

Matrix
LinearReceiver::Project(size_t listener, const StripMatrix& readings) const
{
    return m_destination.Project(m_filters, listener, readings);
}

Matrix
LinearReceiver::GetWeights(size_t listener) const
{
    return m_destination.GetWeights(m_filters, listener);
}

CodewordError
LinearReceiver::PredictCodeword(const Matrix& collisions) const
{
    CodewordError error = PredictCodewordError(m_channel, m_constellation, collisions);
    error.tight = error.tight && m_scheme.IsOptimal();
    return error;
}

LlrQuality
LinearReceiver::PredictBits(const Matrix& collisions, const CodewordError& error) const
{
    return SoftDetector::Predict(m_channel, m_constellation, collisions, error);
}

LlrQuality
LinearReceiver::BracketBits(bool collides) const
{
    return BracketLlrQuality(m_channel, m_constellation, collides);
}

ErrorCount
LinearReceiver::Decode(size_t codewords, const Collisions& collisions, Rng& rng) const
{
    return Decoder(m_channel, m_constellation, &collisions)
        .CountErrors(*m_scheme.MakeDetector(m_channel), codewords, rng);
}

bool
LinearReceiver::AreAllRight(size_t codewords, const Collisions& collisions, Rng& rng) const
{
    return Decoder(m_channel, m_constellation, &collisions)
        .AreAllRight(*m_scheme.MakeDetector(m_channel), codewords, rng);
}

void
LinearReceiver::AppendLlrs(size_t codewords,
                           const Collisions& collisions,
                           float reach,
                           Rng& rng,
                           Llrs& bits) const
{
    SoftDetector detector(m_channel.gram, m_constellation, reach);
    Decoder(m_channel, m_constellation, &collisions).ComputeLlrs(detector, codewords, rng, bits);
}

bool
LinearReceiver::SearchesLlrs() const
{
    return !SoftDetector::IsSummed(m_scheme.GetSource().symbols * m_constellation.GetBits());
}

CapturedEnergy
LinearReceiver::GetCapturedEnergy() const
{
    return {m_destination.GetCapturedEnergy(), m_destination.GetFingers()};
}

} // namespace ns3::uwb
