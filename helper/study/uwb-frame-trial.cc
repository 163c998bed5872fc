// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-frame-trial.h"

namespace ns3::uwb
{

FrameTrial::FrameTrial(const Radio& radio, const Mode& mode, Realisation realisation)
    : m_radio(radio),
      m_mode(mode),
      m_realisation(std::move(realisation))
{
}

Receiver&
FrameTrial::GetControl(const LinkRays& rays, size_t senders)
{
    auto& receiver = m_controls[&rays];
    if (!receiver)
    {
        Realisation first{{}, {}, m_realisation.hopping};
        for (size_t pair = 0; pair < rays.size(); pair += senders)
        {
            first.direct.push_back(rays[pair]);
        }
        receiver = m_radio.GetScheme(Rate::CONTROL).Tune(first);
    }
    return *receiver;
}

Receiver&
FrameTrial::GetReceiver(unsigned silent)
{
    auto& receiver = m_receivers[silent];
    if (!receiver)
    {
        Realisation present = m_realisation;
        for (size_t k = 0; k < present.relays.size(); ++k)
        {
            present.relays[k] = (silent >> k & 1) == 0 ? present.relays[k] : RelayRays();
        }
        receiver = m_radio.GetScheme(m_mode).Tune(present);
    }
    return *receiver;
}

double
FrameTrial::GetDelivery(const Budget& budget, size_t bytes, Fidelity fidelity, uint64_t seed)
{
    Rng rng(seed);
    FrameJudge judge(m_radio, bytes, m_mode, fidelity, rng);
    const auto hear = [&](const LinkRays& rays, size_t senders, double levelHz) {
        Receiver& control = GetControl(rays, senders);
        const bool locks =
            m_radio.IsAudible(levelHz) &&
            judge.DetectsPreamble(control, static_cast<int>(rays.size() / senders), levelHz, {});
        return locks ? judge.JudgeHeader(control, levelHz, {}) : Verdict{false, false, 1};
    };
    const double headerLoss =
        hear(m_realisation.direct, m_radio.GetScheme(m_mode).GetAntennas(), budget.directHz).loss;
    if (headerLoss > 1 - 1e-9)
    {
        return 0;
    }

    unsigned silent = 0;
    for (size_t k = 0; k < m_mode.relays; ++k)
    {
        const RelayRays& rays = m_realisation.relays[k];
        const bool forwards =
            hear(rays.fromSource, 1, budget.toRelayHz[k]).intact &&
            (m_radio.GetReportBits() == 0 ||
             judge.JudgeReport(k, GetControl(rays.toDestination, 1), budget.fromRelayHz[k], {})
                 .intact);
        silent |= forwards ? 0 : 1U << k;
    }
    return (1 - headerLoss) * (1 - judge.JudgePayload(GetReceiver(silent), budget, {}).loss);
}

ErrorCount
FrameTrial::GetErrors(const Budget& budget, size_t bits, Fidelity fidelity, uint64_t seed)
{
    Rng rng(seed);
    Conditions conditions{budget, {}, {}, rng.Bits()};
    if (const double lengthNs = m_radio.GetTimes(1, m_mode).pilotLengthNs; lengthNs > 0)
    {
        conditions.pilots = {lengthNs, budget};
    }
    return fidelity == Fidelity::EXACT ? GetReceiver().CountErrors(conditions, bits, rng)
                                       : GetReceiver().ExpectErrors(conditions, bits, rng);
}

} // namespace ns3::uwb
