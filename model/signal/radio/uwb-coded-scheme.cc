// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-coded-scheme.h"

#include "ns3/uwb-channel-code.h"
#include "ns3/uwb-rival-search.h"
#include "ns3/uwb-scheme-wrapper.h"

namespace ns3::uwb
{

namespace
{

constexpr double SURE_EVENTS = 30;   //!< in a block; it is then lost, though they overlap
constexpr double RARE_EVENTS = 1e-5; //!< under a bound so low, it comes through
constexpr double NO_LOSS = 1e-11;
constexpr float SHORT_REACH = 4; //!< of a first search for LLRs, in nepers

class CodedReceiver : public Receiver
{
  public:
    CodedReceiver(const ChannelCode& code, std::unique_ptr<Receiver> inner)
        : m_code(code),
          m_owner(std::move(inner)),
          m_inner(dynamic_cast<SymbolReceiver&>(*m_owner))
    {
    }

    Verdict Judge(const Conditions& conditions, size_t bits, Fidelity fidelity, Rng& rng) override
    {
        if (fidelity == Fidelity::PREDICTED)
        {
            if (IsPlain(conditions) && IsKnownSafe(conditions, bits))
            {
                return Verdict::Draw(0, false, rng);
            }
            if (const std::optional<double> loss = PredictLoss(conditions, bits))
            {
                if (*loss < NO_LOSS && IsPlain(conditions))
                {
                    m_safeHz[bits] = conditions.budget.directHz;
                }
                return Verdict::Draw(*loss, false, rng);
            }
        }
        return Verdict::Draw(Decodes(conditions, bits, rng) ? 0 : 1, true, rng);
    }

    bool IsErrorFree(const Conditions& conditions) override
    {
        return m_inner.IsErrorFree(conditions);
    }

    Prediction Predict(const Budget& budget, size_t bits) override
    {
        const LlrQuality quality = m_inner.PredictLlrs({budget}, m_code.CountCodedBits(bits));
        const double events = CountEvents(bits, quality.bhattacharyya);
        return {events, -std::expm1(-events), quality.proven};
    }

    ErrorCount CountErrors(const Conditions& conditions, size_t bits, Rng& rng) override
    {
        const Llrs llrs = m_inner.ComputeLlrs(conditions,
                                              m_code.CountCodedBits(bits),
                                              RivalSearch::FULL_REACH,
                                              rng);
        const auto errors = static_cast<double>(m_code.CountErrors(llrs, bits, rng));
        return {static_cast<double>(bits), static_cast<double>(bits), errors, errors};
    }

    ErrorCount ExpectErrors(const Conditions& conditions, size_t bits, Rng& rng) override
    {
        constexpr double LOOSE_BER = 1e-3;
        const LlrQuality quality = m_inner.PredictLlrs(conditions, m_code.CountCodedBits(bits));
        const double ber = m_code.GetBer(quality.bhattacharyya);
        const auto all = static_cast<double>(bits);
        return quality.proven && ber < LOOSE_BER ? ErrorCount{all, all, all * ber, all * ber}
                                                 : CountErrors(conditions, bits, rng);
    }

    CapturedEnergy GetCapturedEnergy() const override
    {
        return m_inner.GetCapturedEnergy();
    }

  private:
    /** \return whether a block comes out right */
    bool Decodes(const Conditions& conditions, size_t bits, Rng& rng)
    {
        if (m_inner.SearchesLlrs())
        {
            // A short search brackets each LLR, and a block fares no worse with greater ones.
            Rng ahead = rng;
            Llrs least =
                m_inner.ComputeLlrs(conditions, m_code.CountCodedBits(bits), SHORT_REACH, ahead);
            Llrs most = least;
            for (size_t i = 0; i < least.size(); ++i)
            {
                least[i] = std::min(least[i], SHORT_REACH);
                most[i] = std::max(most[i], -SHORT_REACH);
            }
            Rng again = ahead;
            const bool right = m_code.CountErrors(least, bits, ahead) == 0;
            if (right || m_code.CountErrors(most, bits, again) > 0)
            {
                rng = ahead;
                return right;
            }
        }
        return CountErrors(conditions, bits, rng).bitErrors == 0;
    }

    /** \return whether one C/N0 is all that a block meets */
    static bool IsPlain(const Conditions& conditions)
    {
        return !conditions.pilots && conditions.interferers.empty() &&
               conditions.budget.toRelayHz.empty();
    }

    /** \return whether such a block is safe, as one was that had no more */
    bool IsKnownSafe(const Conditions& conditions, size_t bits) const
    {
        const auto known = m_safeHz.find(bits);
        return known != m_safeHz.end() && conditions.budget.directHz >= known->second;
    }

    /** \return the chance that a block is lost, unless only decoding tells it */
    std::optional<double> PredictLoss(const Conditions& conditions, size_t bits)
    {
        const LlrQuality quality = m_inner.AssessLlrs(conditions, m_code.CountCodedBits(bits));
        if (quality.proven)
        {
            return -std::expm1(-CountEvents(bits, quality.bhattacharyya));
        }
        if (CountEvents(bits, quality.most) < RARE_EVENTS)
        {
            return 0;
        }
        return CountEvents(bits, quality.least) > SURE_EVENTS ? std::optional(1.0) : std::nullopt;
    }

    /** \return the error events that a block expects */
    double CountEvents(size_t bits, double bhattacharyya) const
    {
        return static_cast<double>(bits) * m_code.GetEventRate(bhattacharyya);
    }

    const ChannelCode& m_code;
    std::unique_ptr<Receiver> m_owner;
    SymbolReceiver& m_inner;
    std::map<size_t, double> m_safeHz; //!< by bits, the least C/N0 that was found safe
};

class CodedScheme : public SchemeWrapper
{
  public:
    explicit CodedScheme(std::unique_ptr<const Scheme> inner)
        : SchemeWrapper(std::move(inner)),
          m_code(*facts.code)
    {
        facts.format.preambleSymbols *= 4; // since a coded header comes through so much weaker
        facts.bitRateBps *= m_code.GetRate();
    }

    Description Describe(const TapChannel& channel) const override
    {
        Description description = m_inner->Describe(channel);
        description.efficiency *= m_code.GetRate();
        return description;
    }

    std::map<std::string, std::vector<double>> Bound(
        const TapChannel& /* channel */,
        const std::vector<double>& /* levelsHz */) const override
    {
        throw InputError("radio.fec", "the bounds are for bits without a channel code");
    }

    Transmission Plan(size_t bits, uint64_t hopping) const override
    {
        return m_inner->Plan(m_code.CountCodedBits(bits), hopping);
    }

    std::unique_ptr<Receiver> Tune(const Realisation& realisation) const override
    {
        return std::make_unique<CodedReceiver>(m_code, m_inner->Tune(realisation));
    }

    std::unique_ptr<Receiver> TuneIdeal() const override
    {
        auto ideal = m_inner->TuneIdeal();
        return ideal ? std::make_unique<CodedReceiver>(m_code, std::move(ideal)) : nullptr;
    }

  private:
    const ChannelCode& m_code;
};

} // namespace

std::unique_ptr<const Scheme>
MakeCodedScheme(std::unique_ptr<const Scheme> inner)
{
    return std::make_unique<CodedScheme>(std::move(inner));
}

} // namespace ns3::uwb
