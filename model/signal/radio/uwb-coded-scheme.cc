// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-coded-scheme.h"

#include "ns3/uwb-channel-code.h"
#include "ns3/uwb-scheme-wrapper.h"

namespace ns3::uwb
{

namespace
{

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
            const Prediction prediction = PredictIn(conditions, bits);
            if (prediction.proven)
            {
                return Verdict::Draw(prediction.loss, false, rng);
            }
        }
        return Verdict::Draw(CountErrors(conditions, bits, rng).bitErrors > 0 ? 1 : 0, true, rng);
    }

    bool IsErrorFree(const Conditions& conditions) override
    {
        return m_inner.IsErrorFree(conditions);
    }

    Prediction Predict(const Budget& budget, size_t bits) override
    {
        return PredictIn({budget}, bits);
    }

    ErrorCount CountErrors(const Conditions& conditions, size_t bits, Rng& rng) override
    {
        const auto errors = static_cast<double>(
            m_code.CountErrors(m_inner.ComputeLlrs(conditions, m_code.CountCodedBits(bits), rng),
                               bits,
                               rng));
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
    Prediction PredictIn(const Conditions& conditions, size_t bits)
    {
        const LlrQuality quality = m_inner.PredictLlrs(conditions, m_code.CountCodedBits(bits));
        const double events =
            static_cast<double>(bits) * m_code.GetEventRate(quality.bhattacharyya);
        return {events, -std::expm1(-events), quality.proven};
    }

    const ChannelCode& m_code;
    std::unique_ptr<Receiver> m_owner;
    SymbolReceiver& m_inner;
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
