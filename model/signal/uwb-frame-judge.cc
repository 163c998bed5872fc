// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-frame-judge.h"

#include "uwb-acquisition.h"

#include <utility>

namespace ns3::uwb
{

FrameJudge::FrameJudge(const Radio& radio,
                       size_t bytes,
                       const Mode& mode,
                       Fidelity fidelity,
                       Rng& rng)
    : m_radio(radio),
      m_bytes(bytes),
      m_mode(mode),
      m_times(radio.GetTimes(bytes, mode)),
      m_fidelity(fidelity),
      m_rng(rng)
{
}

double
FrameJudge::GetClearHz(double levelHz,
                       const std::vector<Interferer>& interferers,
                       int listener,
                       double startNs,
                       double lengthNs) const
{
    const Occupancy own = m_radio.GetScheme(Rate::CONTROL).GetOccupancy();
    double rise = 1;
    for (const Interferer& other : interferers)
    {
        const double sharedNs =
            std::min(other.endNs, startNs + lengthNs) - std::max(other.startNs, startNs);
        if (other.listener == listener && sharedNs > 0 && other.band.Overlaps(own.band))
        {
            rise += other.levelHz * own.perHz * sharedNs / lengthNs;
        }
    }
    return levelHz / rise;
}

bool
FrameJudge::DetectsPreamble(const Receiver& control,
                            int antennas,
                            double levelHz,
                            const std::vector<Interferer>& interferers)
{
    return m_radio.GetConfig().estimation == Estimation::PERFECT ||
           DetectPreamble(1e-9 * m_times.headerNs * antennas *
                              GetClearHz(levelHz, interferers, 0, 0, m_times.headerNs),
                          control.GetCatch(),
                          m_rng);
}

Verdict
FrameJudge::Judge(Receiver& receiver, Conditions conditions, double startNs, size_t bits)
{
    if (m_radio.GetConfig().estimation == Estimation::PERFECT ||
        !m_radio.GetScheme(Rate::CONTROL).NeedsPilots())
    {
        conditions.pilots.reset();
    }
    if (m_fidelity == Fidelity::PREDICTED && receiver.IsSafe(conditions))
    {
        return {true, false, 0};
    }
    conditions.seed = m_rng.Bits();
    for (Interferer& interferer : conditions.interferers)
    {
        if (interferer.complete)
        {
            std::exchange(interferer.complete, nullptr)(interferer);
        }
        interferer.startNs -= startNs;
        interferer.endNs -= startNs;
    }
    return receiver.Judge(conditions, bits, m_fidelity, m_rng);
}

Verdict
FrameJudge::JudgeHeader(Receiver& control,
                        double levelHz,
                        const std::vector<Interferer>& interferers)
{
    const Pilots preamble{m_times.headerNs,
                          {GetClearHz(levelHz, interferers, 0, 0, m_times.headerNs)}};
    return Judge(control,
                 {{levelHz}, interferers, preamble},
                 m_times.headerNs,
                 m_radio.GetHeaderBits(m_mode.relays));
}

Verdict
FrameJudge::JudgeReport(size_t k,
                        Receiver& control,
                        double levelHz,
                        const std::vector<Interferer>& interferers)
{
    const double startNs = m_times.relayPilotsNs + static_cast<double>(k) * m_times.relaySlotNs;
    const Pilots pilots{m_times.pilotLengthNs,
                        {GetClearHz(levelHz, interferers, 0, startNs, m_times.pilotLengthNs)}};
    return Judge(control,
                 {{levelHz}, interferers, pilots},
                 startNs + m_times.pilotLengthNs,
                 m_radio.GetReportBits());
}

Verdict
FrameJudge::JudgePayload(Receiver& receiver,
                         const Budget& budget,
                         const std::vector<Interferer>& interferers)
{
    const bool control = m_mode.rate == Rate::CONTROL;
    const double startNs = control ? 0 : m_times.pilotsNs;
    const double lengthNs = control ? m_times.headerNs : m_times.payloadNs - startNs;
    Pilots pilots{control ? lengthNs : m_times.pilotLengthNs,
                  {GetClearHz(budget.directHz, interferers, 0, startNs, lengthNs)}};
    for (size_t k = 0; k < m_mode.relays; ++k)
    {
        const double slotNs = m_times.relayPilotsNs + static_cast<double>(k) * m_times.relaySlotNs;
        pilots.levels.toRelayHz.push_back(GetClearHz(budget.toRelayHz[k],
                                                     interferers,
                                                     static_cast<int>(k) + 1,
                                                     startNs,
                                                     lengthNs));
        pilots.levels.fromRelayHz.push_back(
            GetClearHz(budget.fromRelayHz[k], interferers, 0, slotNs, lengthNs));
    }
    return Judge(receiver,
                 {budget, interferers, pilots},
                 m_times.payloadNs,
                 m_radio.GetPayloadBits(m_bytes));
}

} // namespace ns3::uwb
