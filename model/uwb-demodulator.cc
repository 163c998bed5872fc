// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-demodulator.h"

namespace ns3::uwb
{

namespace
{

std::optional<LossReason>
Explain(bool intact, const std::vector<Interferer>& interferers, LossReason alone)
{
    if (intact)
    {
        return std::nullopt;
    }
    return interferers.empty() ? alone : LossReason::INTERFERENCE;
}

} // namespace

Demodulator::Demodulator(UwbChannel& channel,
                         const VerdictConfig& config,
                         ShortAddress address,
                         uint64_t seed)
    : m_channel(channel),
      m_config(config),
      m_address(address),
      m_rng(seed)
{
}

FrameJudge
Demodulator::MakeJudge(const AirFrame& frame)
{
    return {*frame.radio,
            frame.packet->GetSize(),
            frame.header.GetMode(),
            m_config.fidelity,
            m_rng};
}

Receiver&
Demodulator::Tune(const AirFrame& frame, const Mode& mode, const Route& route)
{
    const Scheme& scheme = frame.radio->GetScheme(mode);
    Link::Tuned& tuned = route.direct.link->GetTuned(scheme, route.direct.fromA, route.hopping);
    const bool direct = route.relays.empty() &&
                        tuned.realisation.direct.size() ==
                            static_cast<size_t>(scheme.GetAntennas()) * route.direct.rxAntennas;
    if (!direct)
    {
        Realisation realisation = route.GetRealisation(frame.radio->GetConfig(), scheme);
        if (!(tuned.realisation == realisation))
        {
            auto receiver = scheme.Tune(realisation);
            tuned = {frame.radio, std::move(realisation), std::move(receiver)};
        }
    }
    return *tuned.receiver;
}

Receiver&
Demodulator::TuneControl(const Reception& reception)
{
    const FrameHeader& header = reception.frame->header;
    return Tune(*reception.frame, {Rate::CONTROL}, {header.GetHopping(), reception.hop});
}

double
Demodulator::GetCaughtEnergy(const Reception& reception)
{
    return TuneControl(reception).GetCatch().energy;
}

std::vector<Interferer>
Demodulator::Listen(const AirFrame& frame,
                    ShortAddress listener,
                    const Hop& hop,
                    double startNs,
                    double endNs,
                    bool withPulses)
{
    return m_channel.GetInterferers(frame,
                                    listener,
                                    hop.GetFlightNs(),
                                    {startNs, endNs},
                                    withPulses && m_config.interference == Interference::PULSES);
}

std::optional<LossReason>
Demodulator::JudgePreamble(const Reception& reception)
{
    const AirFrame& frame = *reception.frame;
    const auto interferers =
        Listen(frame, m_address, reception.hop, 0, frame.times.headerNs, false);
    return Explain(MakeJudge(frame).DetectsPreamble(TuneControl(reception),
                                                    reception.hop.rxAntennas,
                                                    reception.hop.levelHz,
                                                    interferers),
                   interferers,
                   LossReason::PREAMBLE);
}

std::optional<LossReason>
Demodulator::JudgeHeader(Reception& reception)
{
    const AirFrame& frame = *reception.frame;
    const auto interferers = Listen(frame, m_address, reception.hop, 0, frame.times.pilotsNs, true);
    const Verdict verdict =
        MakeJudge(frame).JudgeHeader(TuneControl(reception), reception.hop.levelHz, interferers);
    reception.decoded = verdict.decoded;
    return Explain(verdict.intact, interferers, LossReason::HEADER);
}

std::optional<LossReason>
Demodulator::JudgePayload(Reception& reception)
{
    AirFrame& frame = *reception.frame;
    const FrameHeader& header = frame.header;
    FrameJudge judge = MakeJudge(frame);
    const double startNs = header.rate == Rate::CONTROL ? 0 : frame.times.pilotsNs;
    auto interferers = Listen(frame, m_address, reception.hop, startNs, frame.times.endNs, true);

    Route route{header.GetHopping(), reception.hop, frame.detours};
    for (size_t k = 0; k < route.relays.size(); ++k)
    {
        bool& forwards = frame.relays[k].forwards;
        if (forwards && frame.radio->GetReportBits() > 0)
        {
            const Hop& hop = route.relays[k].from;
            const Verdict report =
                judge.JudgeReport(k,
                                  Tune(frame, {Rate::CONTROL}, {route.hopping, hop}),
                                  hop.levelHz,
                                  interferers);
            reception.decoded = reception.decoded || report.decoded;
            forwards = report.intact;
        }
    }
    for (size_t k = 0; k < route.relays.size(); ++k)
    {
        if (!frame.relays[k].forwards)
        {
            route.relays[k] = {};
            continue;
        }
        for (Interferer& interferer : Listen(frame,
                                             header.relays[k],
                                             route.relays[k].to,
                                             startNs,
                                             frame.times.relayPilotsNs,
                                             true))
        {
            interferer.listener = static_cast<int>(k) + 1;
            interferers.push_back(interferer);
        }
    }

    const Verdict verdict =
        judge.JudgePayload(Tune(frame, header.GetMode(), route), route.GetBudget(), interferers);
    reception.decoded = reception.decoded || verdict.decoded;
    return Explain(verdict.intact, interferers, LossReason::PAYLOAD);
}

} // namespace ns3::uwb
