// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ofdm-receiver.h"

#include "ns3/uwb-decoder.h"
#include "ns3/uwb-soft-detector.h"
#include "ns3/uwb-sphere-search.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t GROUP_POINTS = 16; //!< of a quadrature; the mean over the groups does the rest

} // namespace

OfdmReceiver::OfdmReceiver(const OfdmScheme& scheme, const Realisation& realisation)
    : m_scheme(scheme),
      m_code(scheme.GetCode()),
      m_hopping(realisation.hopping),
      m_truth(GetOfdmResponse(scheme, realisation.direct)),
      m_lateEnergy(realisation.direct.size() / m_code.antennas)
{
    for (size_t pair = 0; pair < realisation.direct.size(); ++pair)
    {
        const Multipath& multipath = *realisation.direct[pair];
        for (size_t i = 0; i < multipath.GetRays().size(); ++i)
        {
            const double share = scheme.SplitEcho(multipath.GetRays()[i].delayNs).second;
            m_lateEnergy[pair / m_code.antennas] +=
                share > 0 ? share * std::norm(multipath.GetBandGain(i, 0)) / m_code.antennas : 0;
        }
    }
}

CapturedEnergy
OfdmReceiver::GetCapturedEnergy() const
{
    double sum = 0;
    for (const auto& response : m_truth)
    {
        sum += response.cwiseAbs2().mean();
    }
    return {sum / static_cast<double>(m_truth.size()),
            static_cast<int>(m_truth.size() * m_lateEnergy.size()) * 2 * PREFIX_TAPS};
}

void
OfdmReceiver::ForEachGroup(const Conditions& conditions,
                           size_t bits,
                           Rng& rng,
                           const std::function<bool(const Codeword&, int)>& visit)
{
    const double snr = m_scheme.GetSnr(conditions.budget.directHz);
    if (snr != m_knownSnr || conditions.pilots || !m_estimate.empty())
    {
        m_known.assign(m_truth.size() * m_code.GetGroups(), {});
        m_knownSnr = snr;
        Rng noise(conditions.seed);
        m_estimate = conditions.pilots ? EstimateOfdmResponse(m_truth, *conditions.pilots, noise)
                                       : OfdmResponse();
    }

    const size_t groups = m_scheme.CountGroups(bits);
    const size_t perCodeword = m_code.GetGroups();
    for (size_t index = 0; index * perCodeword < groups; ++index)
    {
        Codeword codeword{index, snr, m_scheme.Arrange(&rng), {}};
        for (int block = 0; block < m_code.blocks; ++block)
        {
            const size_t symbol = index * m_code.blocks + block;
            const double startNs = static_cast<double>(symbol) * OFDM_SYMBOL_NS;
            const Band band = m_scheme.GetSubband(m_scheme.GetBandIndex(symbol, m_hopping));
            for (const Interferer& other : conditions.interferers)
            {
                // Its energy within this symbol's window and band spreads over all subcarriers.
                const double sharedNs =
                    std::min(other.endNs, startNs + OFDM_FFT_NS) - std::max(other.startNs, startNs);
                if (sharedNs > 0 && band.Overlaps(other.band))
                {
                    codeword.interference.resize(m_code.blocks);
                    codeword.interference[block] += other.cn0Hz * 1e-9 * sharedNs / SUBCARRIERS;
                }
            }
        }
        for (size_t group = 0; group < std::min(perCodeword, groups - index * perCodeword); ++group)
        {
            if (!visit(codeword, static_cast<int>(group)))
            {
                return;
            }
        }
    }
}

Matrix
OfdmReceiver::Observe(const OfdmResponse& responses, const Codeword& codeword, int group) const
{
    const Index rows = m_code.maps[0].rows();
    const auto listeners = static_cast<Index>(m_lateEnergy.size());
    Matrix observed = Matrix::Zero(2 * rows * listeners, m_code.GetBits());
    for (int block = 0; block < m_code.blocks; ++block)
    {
        const auto& response =
            responses[m_scheme.GetBandIndex(codeword.index * m_code.blocks + block, m_hopping)];
        for (Index listener = 0; listener < listeners; ++listener)
        {
            const double noise = 1 + codeword.snr * m_lateEnergy[listener] +
                                 (codeword.interference.empty() ? 0 : codeword.interference[block]);
            const double amplitude = std::sqrt(2 * codeword.snr / noise);
            for (int i = 0; i < m_code.rows * m_code.antennas; ++i)
            {
                const int antenna = i % m_code.antennas;
                const int row = block * m_code.rows + i / m_code.antennas;
                const std::complex<double> gain =
                    amplitude *
                    response(codeword.subcarriers[group * m_code.rows + i / m_code.antennas],
                             listener * m_code.antennas + antenna);
                const auto sent = m_code.maps[antenna].row(row);
                observed.row(listener * rows + row) +=
                    gain.real() * sent.real() - gain.imag() * sent.imag();
                observed.row((listeners + listener) * rows + row) +=
                    gain.real() * sent.imag() + gain.imag() * sent.real();
            }
        }
    }
    return observed;
}

EquivalentChannel
OfdmReceiver::GetChannel(const Codeword& codeword, int group) const
{
    const bool matched = m_estimate.empty();
    const Matrix estimated = Observe(matched ? m_truth : m_estimate, codeword, group);
    const Matrix gram = estimated.transpose() * estimated;
    return {
        gram,
        {{0, matched ? gram : Matrix(estimated.transpose() * Observe(m_truth, codeword, group))}},
        gram,
        matched};
}

bool
OfdmReceiver::IsShuffled() const
{
    return m_scheme.GetConfig().permutation == Permutation::RANDOM;
}

OfdmReceiver::Known&
OfdmReceiver::PredictGroup(const Codeword& codeword, int group)
{
    m_passing = {};
    Known& known = IsShuffled() || !codeword.interference.empty()
                       ? m_passing
                       : m_known[codeword.index % m_truth.size() * m_code.GetGroups() + group];
    if (!known.error)
    {
        known.error = PredictCodewordError(GetChannel(codeword, group), m_scheme.GetBit());
    }
    return known;
}

Verdict
OfdmReceiver::Judge(const Conditions& conditions, size_t bits, Fidelity fidelity, Rng& rng)
{
    // To predict a group that is never met again would cost as much as to decode it.
    const bool predicts = fidelity == Fidelity::PREDICTED && !IsShuffled();
    double survival = 1;
    bool decoded = false;
    ForEachGroup(conditions, bits, rng, [&](const Codeword& codeword, int group) {
        const CodewordError error =
            predicts ? *PredictGroup(codeword, group).error : CodewordError{};
        if (error.IsProven(1))
        {
            survival *= 1 - error.probability;
        }
        else
        {
            const EquivalentChannel channel = GetChannel(codeword, group);
            SphereSearch search(channel.gram, m_scheme.GetBit());
            survival =
                Decoder(channel, m_scheme.GetBit()).AreAllRight(search, 1, rng) ? survival : 0;
            decoded = true;
        }
        return survival > 1e-9;
    });
    return Verdict::Draw(1 - survival, decoded, rng);
}

Prediction
OfdmReceiver::Predict(const Budget& budget, size_t bits)
{
    Prediction prediction{0, 0, !IsShuffled()};
    Rng orders(m_hopping);
    ForEachGroup({budget}, bits, orders, [&](const Codeword& codeword, int group) {
        const CodewordError error = *PredictGroup(codeword, group).error;
        prediction = {prediction.errors + error.probability,
                      prediction.loss + (1 - prediction.loss) * error.GetLoss(1),
                      prediction.proven && error.IsProven(1)};
        return true;
    });
    return prediction;
}

ErrorCount
OfdmReceiver::CountErrors(const Conditions& conditions, size_t bits, Rng& rng)
{
    return Count(conditions, bits, false, rng);
}

ErrorCount
OfdmReceiver::ExpectErrors(const Conditions& conditions, size_t bits, Rng& rng)
{
    return Count(conditions, bits, true, rng);
}

ErrorCount
OfdmReceiver::Count(const Conditions& conditions, size_t bits, bool predicts, Rng& rng)
{
    // Whole codewords, so that every subcarrier counts alike.
    const size_t codewordBits = m_code.GetBits() * m_code.GetGroups();
    ErrorCount count;
    ForEachGroup(
        conditions,
        (bits + codewordBits - 1) / codewordBits * codewordBits,
        rng,
        [&](const Codeword& codeword, int group) {
            if (const CodewordError error =
                    predicts ? *PredictGroup(codeword, group).error : CodewordError{};
                error.IsProven(0))
            {
                // Both bits of a symbol are wrong too seldom to count here.
                const auto groupBits = static_cast<double>(m_code.GetBits());
                count +=
                    {groupBits, groupBits / m_code.bitsPerSymbol, error.bitErrors, error.bitErrors};
                return true;
            }
            const EquivalentChannel channel = GetChannel(codeword, group);
            SphereSearch search(channel.gram, m_scheme.GetBit());
            count += Decoder(channel, m_scheme.GetBit())
                         .CountErrors(search, 1, rng, m_code.bitsPerSymbol);
            return true;
        });
    return count;
}

Llrs
OfdmReceiver::ComputeLlrs(const Conditions& conditions, size_t bits, Rng& rng)
{
    Llrs llrs;
    ForEachGroup(conditions, bits, rng, [&](const Codeword& codeword, int group) {
        const EquivalentChannel channel = GetChannel(codeword, group);
        Decoder(channel, m_scheme.GetBit()).ComputeLlrs(1, rng, llrs);
        return true;
    });
    return llrs;
}

LlrQuality
OfdmReceiver::PredictLlrs(const Conditions& conditions, size_t bits)
{
    LlrQuality sum{0, !IsShuffled()};
    size_t groups = 0;
    Rng orders(m_hopping);
    ForEachGroup(conditions, bits, orders, [&](const Codeword& codeword, int group) {
        Known& known = PredictGroup(codeword, group);
        if (!known.quality)
        {
            known.quality = SoftDetector::Predict(GetChannel(codeword, group),
                                                  m_scheme.GetBit(),
                                                  {},
                                                  *known.error,
                                                  groups * GROUP_POINTS,
                                                  GROUP_POINTS);
        }
        sum = {sum.bhattacharyya + known.quality->bhattacharyya,
               sum.proven && known.quality->proven};
        ++groups;
        return true;
    });
    return {sum.bhattacharyya / static_cast<double>(groups), sum.proven};
}

} // namespace ns3::uwb
