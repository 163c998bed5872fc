// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-coded-scheme.h"

#include "uwb-convolutional-code.h"
#include "uwb-scheme-wrapper.h"

namespace ns3::uwb
{

namespace
{

class CodedReceiver : public Receiver
{
  public:
    explicit CodedReceiver(std::unique_ptr<Receiver> inner)
        : m_owner(std::move(inner)),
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

    Prediction Predict(const Budget& budget, size_t bits) override
    {
        return PredictIn({budget}, bits);
    }

    ErrorCount CountErrors(const Conditions& conditions, size_t bits, Rng& rng) override
    {
        const auto errors = static_cast<double>(
            CountDecodingErrors(m_inner.Soften(conditions, CountCodedBits(bits), rng), bits, rng));
        return {static_cast<double>(bits), static_cast<double>(bits), errors, errors};
    }

    ErrorCount ExpectErrors(const Conditions& conditions, size_t bits, Rng& rng) override
    {
        constexpr double LOOSE_BER = 1e-3;
        const SoftQuality quality = m_inner.PredictSoft(conditions, CountCodedBits(bits));
        const double ber = GetCodedBer(quality.overlap);
        const auto all = static_cast<double>(bits);
        return quality.proven && ber < LOOSE_BER ? ErrorCount{all, all, all * ber, all * ber}
                                                 : CountErrors(conditions, bits, rng);
    }

    Catch GetCatch() const override
    {
        return m_inner.GetCatch();
    }

  private:
    Prediction PredictIn(const Conditions& conditions, size_t bits)
    {
        const SoftQuality quality = m_inner.PredictSoft(conditions, CountCodedBits(bits));
        const double events = static_cast<double>(bits) * GetEventRate(quality.overlap);
        return {events, -std::expm1(-events), quality.proven};
    }

    std::unique_ptr<Receiver> m_owner;
    SymbolReceiver& m_inner;
};

class CodedScheme : public SchemeWrapper
{
  public:
    using SchemeWrapper::SchemeWrapper;

    Description Describe(const TapChannel& channel) const override
    {
        Description description = m_inner->Describe(channel);
        description.efficiency /= 2;
        return description;
    }

    std::map<std::string, std::vector<double>> Bound(
        const TapChannel& /* channel */,
        const std::vector<double>& /* levelsHz */) const override
    {
        throw InputError("radio.fec", "the bounds are for bits without a channel code");
    }

    double GetBitRateBps() const override
    {
        return m_inner->GetBitRateBps() / 2;
    }

    Transmission Plan(size_t bits, uint64_t hopping) const override
    {
        return m_inner->Plan(CountCodedBits(bits), hopping);
    }

    std::unique_ptr<Receiver> Tune(const Realisation& realisation) const override
    {
        return std::make_unique<CodedReceiver>(m_inner->Tune(realisation));
    }

    std::unique_ptr<Receiver> TuneIdeal() const override
    {
        auto ideal = m_inner->TuneIdeal();
        return ideal ? std::make_unique<CodedReceiver>(std::move(ideal)) : nullptr;
    }
};

} // namespace

std::unique_ptr<const Scheme>
MakeCodedScheme(std::unique_ptr<const Scheme> inner)
{
    return std::make_unique<CodedScheme>(std::move(inner));
}

} // namespace ns3::uwb
