// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-decode-forward.h"

#include "ns3/uwb-scheme-wrapper.h"

#include <array>

namespace ns3::uwb
{

namespace
{

enum HopIndex
{
    DIRECT,
    TO_RELAY,
    FROM_RELAY
};

double
GetCn0Hz(const Budget& budget, HopIndex hop)
{
    return std::array{budget.directHz, budget.toRelayHz[0], budget.fromRelayHz[0]}.at(hop);
}

/** \return the chance that both the direct copy and the relayed one are lost */
double
CombineLosses(double direct, double toRelay, double fromRelay)
{
    return direct * (toRelay + fromRelay - toRelay * fromRelay);
}

/** \return the errors after two hops, times the chance that the destination needs them */
ErrorCount
Chain(const ErrorCount& a, const ErrorCount& b, double needed)
{
    // A bit that both hops turn over comes out right; a symbol does once in as many as it has
    // rivals.
    const double rivals = std::exp2(a.bits / a.symbols) - 1;
    return {a.bits,
            a.symbols,
            needed * (a.bitErrors + b.bitErrors - 2 * a.bitErrors * b.bitErrors / a.bits),
            needed * (a.symbolErrors + b.symbolErrors -
                      (1 + 1 / rivals) * a.symbolErrors * b.symbolErrors / a.symbols)};
}

class DecodeForwardReceiver : public Receiver
{
  public:
    /** \param hops by HopIndex; the relay's are null if it stays silent */
    DecodeForwardReceiver(const Scheme& scheme, std::array<std::unique_ptr<Receiver>, 3> hops)
        : m_scheme(scheme),
          m_hops(std::move(hops))
    {
    }

    Verdict Judge(const Conditions& conditions, size_t bits, Fidelity fidelity, Rng& rng) override
    {
        bool decoded = false;
        const auto judge = [&](HopIndex hop) {
            const Verdict verdict =
                m_hops[hop]->Judge(Narrow(conditions, hop, bits), bits, fidelity, rng);
            decoded = decoded || verdict.decoded;
            return verdict.loss;
        };
        double loss = judge(DIRECT);
        if (loss > 0 && m_hops[TO_RELAY])
        {
            const double first = judge(TO_RELAY);
            loss = CombineLosses(loss, first, judge(FROM_RELAY));
        }
        return Verdict::Draw(loss, decoded, rng);
    }

    Prediction Predict(const Budget& budget, size_t bits) override
    {
        const auto predict = [&](HopIndex hop) {
            return m_hops[hop]->Predict({GetCn0Hz(budget, hop)}, bits);
        };
        const Prediction direct = predict(DIRECT);
        if (!m_hops[TO_RELAY])
        {
            return direct;
        }
        const Prediction first = predict(TO_RELAY);
        const Prediction second = predict(FROM_RELAY);
        const double loss = CombineLosses(direct.loss, first.loss, second.loss);
        return {
            std::min(
                {-std::log1p(-std::min(loss, 1.0)), direct.errors, first.errors + second.errors}),
            loss,
            direct.proven && first.proven && second.proven};
    }

    ErrorCount CountErrors(const Conditions& conditions, size_t bits, Rng& rng) override
    {
        const auto count = [&](HopIndex hop) {
            return m_hops[hop]->CountErrors(Narrow(conditions, hop, bits), bits, rng);
        };
        const ErrorCount direct = count(DIRECT);
        if (direct.symbolErrors == 0 || !m_hops[TO_RELAY])
        {
            return direct;
        }
        const ErrorCount first = count(TO_RELAY);
        return Chain(first, count(FROM_RELAY), 1);
    }

    ErrorCount ExpectErrors(const Conditions& conditions, size_t bits, Rng& rng) override
    {
        const auto expect = [&](HopIndex hop) {
            return m_hops[hop]->ExpectErrors(Narrow(conditions, hop, bits), bits, rng);
        };
        const ErrorCount direct = expect(DIRECT);
        if (!m_hops[TO_RELAY])
        {
            return direct;
        }
        const ErrorCount first = expect(TO_RELAY);
        return Chain(first, expect(FROM_RELAY), -std::expm1(-direct.symbolErrors));
    }

    CapturedEnergy GetCapturedEnergy() const override
    {
        return m_hops[DIRECT]->GetCapturedEnergy();
    }

  private:
    /** \return what one hop meets, as a direct link of its own */
    Conditions Narrow(const Conditions& all, HopIndex hop, size_t bits) const
    {
        Conditions one{{GetCn0Hz(all.budget, hop)}, {}, {}, all.seed + hop};
        if (all.pilots)
        {
            one.pilots = {all.pilots->lengthNs, {GetCn0Hz(all.pilots->cn0, hop)}};
        }
        for (Interferer interferer : all.interferers)
        {
            if (interferer.listener == (hop == TO_RELAY ? 1 : 0))
            {
                const double startNs =
                    hop == FROM_RELAY ? m_scheme.Plan(bits, 0).GetForwardingNs() : 0;
                interferer.listener = 0;
                interferer.startNs -= startNs;
                interferer.endNs -= startNs;
                one.interferers.push_back(interferer);
            }
        }
        return one;
    }

    const Scheme& m_scheme;
    std::array<std::unique_ptr<Receiver>, 3> m_hops;
};

class DecodeForwardScheme : public SchemeWrapper
{
  public:
    DecodeForwardScheme(std::unique_ptr<const Scheme> hop, double pauseNs)
        : SchemeWrapper(std::move(hop)),
          m_pauseNs(pauseNs)
    {
        facts.relays = 1;
        facts.guardNs = 0; // its links are judged one by one
        facts.bitRateBps /= 2;
    }

    Description Describe(const TapChannel& channel) const override
    {
        Description description = m_inner->Describe(channel);
        description.transmitDiversity *= 2;
        description.diversity *= 2;
        description.efficiency /= 2;
        return description;
    }

    Transmission Plan(size_t bits, uint64_t hopping) const override
    {
        const Transmission hop = m_inner->Plan(bits, hopping);
        Transmission both{2 * hop.durationNs + m_pauseNs, hop.emissions};
        for (Emission emission : hop.emissions)
        {
            emission.node = 1;
            emission.startNs += hop.durationNs + m_pauseNs;
            emission.endNs += hop.durationNs + m_pauseNs;
            both.emissions.push_back(emission);
        }
        return both;
    }

    std::unique_ptr<Receiver> Tune(const Realisation& realisation) const override
    {
        const auto tune = [&](const LinkRays& rays) {
            return rays.empty() ? nullptr : m_inner->Tune({rays, {}, realisation.hopping});
        };
        return std::make_unique<DecodeForwardReceiver>(
            *this,
            std::array{tune(realisation.direct),
                       tune(realisation.relays[0].fromSource),
                       tune(realisation.relays[0].toDestination)});
    }

    std::unique_ptr<Receiver> TuneIdeal() const override
    {
        return std::make_unique<DecodeForwardReceiver>(
            *this,
            std::array{m_inner->TuneIdeal(), m_inner->TuneIdeal(), m_inner->TuneIdeal()});
    }

  private:
    double m_pauseNs;
};

} // namespace

std::unique_ptr<const Scheme>
MakeDecodeForwardScheme(std::unique_ptr<const Scheme> hop, double pauseNs)
{
    return std::make_unique<DecodeForwardScheme>(std::move(hop), pauseNs);
}

} // namespace ns3::uwb
