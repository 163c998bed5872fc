// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-pulse-receiver.h"

namespace ns3::uwb
{

template <class Visit>
void
PulseReceiver::ForEachStretch(const Conditions& conditions, size_t bits, Visit visit)
{
    for (const Stretch& stretch :
         SplitByInterference(conditions.interferers, GetLayout(bits), m_pulse))
    {
        const bool set = m_conditions && m_conditions->budget == conditions.budget &&
                         m_conditions->pilots == conditions.pilots &&
                         (!conditions.pilots || m_conditions->seed == conditions.seed) &&
                         m_rise == stretch.rise;
        if (!set)
        {
            SetCn0(conditions, stretch.rise);
            m_conditions = {conditions.budget, {}, conditions.pilots, conditions.seed};
            m_rise = stretch.rise;
            m_error.reset();
            m_quality.reset();
        }
        Collisions collisions(stretch, *this, m_pulse);
        if (!visit(stretch.codewords, collisions))
        {
            return;
        }
    }
}

std::pair<CodewordError, Matrix>
PulseReceiver::PredictStretch(const Collisions& collisions)
{
    if (collisions.IsEmpty())
    {
        if (!m_error)
        {
            m_error = PredictCodeword({});
        }
        return {*m_error, {}};
    }
    // Their mean stands for all codewords only if it would do for the worst hit too.
    const auto [moment, peak] = collisions.GetMoment();
    CodewordError error = PredictCodeword(moment);
    error.gaussian = error.gaussian && (peak < 1.05 || PredictCodeword(peak * moment).gaussian);
    return {error, moment};
}

bool
PulseReceiver::IsErrorFree(const Conditions& conditions)
{
    if (!conditions.pilots || !conditions.budget.toRelayHz.empty())
    {
        return false;
    }
    if (m_codewordNs == 0)
    {
        m_eye = GetEye();
        m_codewordNs = GetLayout(1).codewordNs;
    }
    if (m_eye || !conditions.interferers.empty())
    {
        return m_eye && m_eye->StaysOpen(conditions);
    }

    const Pilots& pilots = *conditions.pilots;
    const double cn0Hz =
        std::min(conditions.budget.directHz / 2,
                 pilots.cn0.directHz * Pilots::GetWorstShare(pilots.lengthNs, m_codewordNs));
    if (cn0Hz < m_errorFreeHz && cn0Hz > m_errorProneHz)
    {
        const Prediction prediction = Predict({cn0Hz}, 1);
        (prediction.proven && prediction.errors < 1e-11 ? m_errorFreeHz : m_errorProneHz) = cn0Hz;
    }
    return cn0Hz >= m_errorFreeHz;
}

Verdict
PulseReceiver::Judge(const Conditions& conditions, size_t bits, Fidelity fidelity, Rng& rng)
{

    double survival = 1;
    bool decoded = false;
    ForEachStretch(conditions, bits, [&](size_t codewords, Collisions& collisions) {
        const CodewordError error =
            fidelity == Fidelity::PREDICTED ? PredictStretch(collisions).first : CodewordError{};
        if (error.IsProven(codewords))
        {
            survival *= 1 - error.GetLoss(codewords);
        }
        else
        {
            collisions.Shuffle(rng);
            survival = AreAllRight(codewords, collisions, rng) ? survival : 0;
            decoded = true;
        }
        return survival > 1e-9;
    });
    return Verdict::Draw(1 - survival, decoded, rng);
}

Prediction
PulseReceiver::Predict(const Budget& budget, size_t bits)
{
    Prediction prediction{};
    ForEachStretch({budget}, bits, [&](size_t codewords, const Collisions& collisions) {
        const CodewordError error = PredictStretch(collisions).first;
        prediction = {error.probability * static_cast<double>(codewords),
                      error.GetLoss(codewords),
                      error.IsProven(codewords)};
        return true;
    });
    return prediction;
}

ErrorCount
PulseReceiver::CountErrors(const Conditions& conditions, size_t bits, Rng& rng)
{
    ErrorCount count;
    ForEachStretch(conditions, bits, [&](size_t codewords, Collisions& collisions) {
        collisions.Shuffle(rng);
        count += Decode(codewords, collisions, rng);
        return true;
    });
    return count;
}

ErrorCount
PulseReceiver::ExpectErrors(const Conditions& conditions, size_t bits, Rng& rng)
{
    ErrorCount count;
    ForEachStretch(conditions, bits, [&](size_t codewords, Collisions& collisions) {
        const CodewordError error = PredictStretch(collisions).first;
        const auto all = static_cast<double>(codewords);
        const BlockLayout layout = GetLayout(bits);
        collisions.Shuffle(rng);
        count += error.IsProven(0) ? ErrorCount{all * layout.codewordBits,
                                                all * layout.codewordSymbols,
                                                all * error.bitErrors,
                                                all * error.symbolErrors}
                                   : Decode(codewords, collisions, rng);
        return true;
    });
    return count;
}

Llrs
PulseReceiver::ComputeLlrs(const Conditions& conditions, size_t bits, float reach, Rng& rng)
{
    Llrs llrs;
    ForEachStretch(conditions, bits, [&](size_t codewords, Collisions& collisions) {
        collisions.Shuffle(rng);
        AppendLlrs(codewords, collisions, reach, rng, llrs);
        return true;
    });
    return llrs;
}

LlrQuality
PulseReceiver::PredictLlrs(const Conditions& conditions, size_t bits)
{
    return AverageLlrs(conditions, bits, false);
}

LlrQuality
PulseReceiver::AssessLlrs(const Conditions& conditions, size_t bits)
{
    return AverageLlrs(conditions, bits, true);
}

LlrQuality
PulseReceiver::AverageLlrs(const Conditions& conditions, size_t bits, bool brackets)
{
    constexpr double UNPROVABLE = 0.005; // a coefficient at which uncoded errors are not rare
    LlrQuality mean{0, true, 0, 0};
    const auto all = static_cast<double>(GetLayout(bits).codewords);
    ForEachStretch(conditions, bits, [&](size_t codewords, const Collisions& collisions) {
        const double share = static_cast<double>(codewords) / all;
        // Without a quadrature a prediction proves only the rarest losses, as the bounds do for
        // less.
        if (brackets && SearchesLlrs() && collisions.IsEmpty())
        {
            if (const LlrQuality bracket = BracketBits(false);
                bracket.most < 1 || bracket.least > UNPROVABLE)
            {
                mean.Add(share, bracket);
                return true;
            }
        }
        if (!m_quality || !collisions.IsEmpty())
        {
            const auto [error, moment] = PredictStretch(collisions);
            m_quality = PredictBits(moment, error);
        }
        mean.Add(share,
                 brackets && !m_quality->proven ? BracketBits(!collisions.IsEmpty()) : *m_quality);
        return true;
    });
    return mean;
}

} // namespace ns3::uwb
