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
            const double delayNs = multipath.GetRays()[i].delayNs;
            const double share = delayNs > OFDM_PREFIX_NS ? scheme.SplitEcho(delayNs).second : 0;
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
    if (!m_conditions || m_conditions->budget.directHz != conditions.budget.directHz ||
        !(m_conditions->pilots == conditions.pilots) ||
        (conditions.pilots && m_conditions->seed != conditions.seed))
    {
        m_conditions = {conditions.budget, {}, conditions.pilots, conditions.seed};
        m_known.assign(m_truth.size() * m_code.GetGroups(), {});
        m_qualities.assign(m_known.size(), {});
        Rng noise(conditions.seed);
        m_estimate = conditions.pilots ? EstimateOfdmResponse(m_truth, *conditions.pilots, noise)
                                       : OfdmResponse();
    }

    const size_t groups = m_scheme.CountGroups(bits);
    const size_t perCodeword = m_code.GetGroups();
    std::vector<int> subcarriers;
    for (size_t index = 0; index * perCodeword < groups; ++index)
    {
        if (index == 0 || IsShuffled())
        {
            subcarriers = m_scheme.Arrange(&rng);
        }
        Codeword codeword{index, snr, subcarriers, {}};
        for (int block = 0; !conditions.interferers.empty() && block < m_code.blocks; ++block)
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
OfdmReceiver::Match(const OfdmResponse& responses, const Codeword& codeword, int group) const
{
    const OfdmResponse& estimates = m_estimate.empty() ? m_truth : m_estimate;
    const std::vector<OfdmScheme::Part>& parts = m_scheme.GetParts();
    const Matrix& map = m_scheme.GetPartMap();
    const auto listeners = static_cast<Index>(m_lateEnergy.size());
    Matrix weighted = Matrix::Zero(map.cols(), map.rows());
    Column weights(listeners);
    int band = 0;
    for (size_t part = 0, first = 0; part < parts.size(); ++part)
    {
        const int block = parts[part].row / m_code.rows;
        if (part == 0 || block != parts[part - 1].row / m_code.rows)
        {
            band = m_scheme.GetBandIndex(codeword.index * m_code.blocks + block, m_hopping);
            for (Index listener = 0; listener < listeners; ++listener)
            {
                weights(listener) =
                    2 * codeword.snr /
                    (1 + codeword.snr * m_lateEnergy[listener] +
                     (codeword.interference.empty() ? 0 : codeword.interference[block]));
            }
        }
        // Only the parts of one row share a subcarrier.
        first = parts[part].row == parts[first].row ? first : part;
        const int subcarrier =
            codeword.subcarriers[group * m_code.rows + parts[part].row - block * m_code.rows];
        for (size_t other = first; other < parts.size() && parts[other].row == parts[part].row;
             ++other)
        {
            std::complex<double> gain;
            for (Index listener = 0; listener < listeners; ++listener)
            {
                const Index pairs = listener * m_code.antennas;
                gain += weights(listener) *
                        estimates[band](subcarrier, pairs + parts[other].antenna) *
                        std::conj(responses[band](subcarrier, pairs + parts[part].antenna));
            }
            const auto real = map.row(2 * static_cast<Index>(other)).transpose();
            const auto imaginary = map.row(2 * static_cast<Index>(other) + 1).transpose();
            weighted.col(2 * static_cast<Index>(part)) +=
                gain.real() * real - gain.imag() * imaginary;
            weighted.col(2 * static_cast<Index>(part) + 1) +=
                gain.real() * imaginary + gain.imag() * real;
        }
    }
    return Multiply(weighted, map);
}

EquivalentChannel
OfdmReceiver::GetChannel(const Codeword& codeword, int group) const
{
    const bool matched = m_estimate.empty();
    EquivalentChannel channel{Match(matched ? m_truth : m_estimate, codeword, group),
                              {},
                              {},
                              matched};
    channel.response[0] = matched ? channel.gram : Match(m_truth, codeword, group);
    channel.noise = channel.gram;
    return channel;
}

bool
OfdmReceiver::IsShuffled() const
{
    return m_scheme.GetConfig().permutation == Permutation::RANDOM;
}

std::optional<size_t>
OfdmReceiver::Identify(const Codeword& codeword, int group) const
{
    if (IsShuffled() || !codeword.interference.empty())
    {
        return std::nullopt;
    }
    // A codeword's first band sets the others.
    return m_scheme.GetBandIndex(codeword.index * m_code.blocks, m_hopping) * m_code.GetGroups() +
           group;
}

OfdmReceiver::Known&
OfdmReceiver::Recall(const Codeword& codeword, int group)
{
    const std::optional<size_t> number = Identify(codeword, group);
    return number ? m_known[*number] : m_passing = {};
}

CodewordError
OfdmReceiver::PredictGroup(const Codeword& codeword, int group)
{
    Known& known = Recall(codeword, group);
    if (!known.error)
    {
        known.error = PredictCodewordError(GetChannel(codeword, group), m_scheme.GetBit());
    }
    return *known.error;
}

Verdict
OfdmReceiver::Judge(const Conditions& conditions, size_t bits, Fidelity fidelity, Rng& rng)
{
    // To predict a group that is never met again would cost as much as to decode it.
    const bool predicts = fidelity == Fidelity::PREDICTED && !IsShuffled();
    double survival = 1;
    bool decoded = false;
    ForEachGroup(conditions, bits, rng, [&](const Codeword& codeword, int group) {
        const CodewordError error = predicts ? PredictGroup(codeword, group) : CodewordError{};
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
        const CodewordError error = PredictGroup(codeword, group);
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
                    predicts ? PredictGroup(codeword, group) : CodewordError{};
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

bool
OfdmReceiver::SearchesLlrs() const
{
    return !SoftDetector::IsSummed(static_cast<double>(m_code.GetBits()));
}

Llrs
OfdmReceiver::ComputeLlrs(const Conditions& conditions, size_t bits, float reach, Rng& rng)
{
    struct Group
    {
        Group(EquivalentChannel own, const Constellation& bit, float nepers)
            : channel(std::move(own)),
              decoder(channel, bit),
              detector(channel.gram, bit, nepers)
        {
        }

        EquivalentChannel channel;
        Decoder decoder;
        SoftDetector detector;
    };

    std::map<std::optional<size_t>, Group> groups;
    Llrs llrs;
    ForEachGroup(conditions, bits, rng, [&](const Codeword& codeword, int group) {
        const std::optional<size_t> number = Identify(codeword, group);
        groups.erase(std::nullopt);
        auto found = groups.find(number);
        if (found == groups.end())
        {
            found =
                groups.try_emplace(number, GetChannel(codeword, group), m_scheme.GetBit(), reach)
                    .first;
        }
        found->second.decoder.ComputeLlrs(found->second.detector, 1, rng, llrs);
        return true;
    });
    return llrs;
}

LlrQuality
OfdmReceiver::PredictLlrs(const Conditions& conditions, size_t bits)
{
    LlrQuality mean{0, !IsShuffled(), 0, 0};
    const double share = 1 / static_cast<double>(m_scheme.CountGroups(bits));
    size_t groups = 0;
    Rng orders(m_hopping);
    ForEachGroup(conditions, bits, orders, [&](const Codeword& codeword, int group) {
        std::optional<LlrQuality> passing;
        auto& quality =
            Identify(codeword, group)
                ? m_qualities[codeword.index % m_truth.size() * m_code.GetGroups() + group]
                : passing;
        if (!quality)
        {
            const CodewordError error = PredictGroup(codeword, group);
            const auto groupBits = static_cast<double>(m_code.GetBits());
            quality = !SearchesLlrs() ? SoftDetector::Predict(GetChannel(codeword, group),
                                                              m_scheme.GetBit(),
                                                              {},
                                                              error,
                                                              groups * GROUP_POINTS,
                                                              GROUP_POINTS)
                                      : BoundLlrQuality(error, groupBits);
        }
        mean.Add(share, *quality);
        ++groups;
        return true;
    });
    return mean;
}

LlrQuality
OfdmReceiver::AssessLlrs(const Conditions& conditions, size_t bits)
{
    // Without a quadrature a prediction proves only the rarest losses, as the bounds do for less.
    if (!SearchesLlrs() && !IsShuffled())
    {
        if (const LlrQuality quality = PredictLlrs(conditions, bits); quality.proven)
        {
            return quality;
        }
    }
    LlrQuality mean{0, false, 0, 0};
    const double share = 1 / static_cast<double>(m_scheme.CountGroups(bits));
    Rng orders(m_hopping);
    ForEachGroup(conditions, bits, orders, [&](const Codeword& codeword, int group) {
        Known& known = Recall(codeword, group);
        if (!known.bracket)
        {
            known.bracket =
                BracketLlrQuality(GetChannel(codeword, group), m_scheme.GetBit(), false);
        }
        mean.Add(share, *known.bracket);
        return true;
    });
    return mean;
}

} // namespace ns3::uwb
