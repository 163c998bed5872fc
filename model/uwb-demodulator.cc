// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-demodulator.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr double MUTED = 1e-9; //!< an interferer's power over the noise in its band

/** \return the interferers at the destination, and at the relays of a route that are not silent */
std::vector<Interferer>
KeepAlong(const Route& route, std::vector<Interferer> interferers)
{
    const auto isOff = [&](const Interferer& interferer) {
        const auto k = static_cast<size_t>(interferer.listener);
        return k > 0 && (k > route.relays.size() || !route.relays[k - 1].to.link);
    };
    interferers.erase(std::remove_if(interferers.begin(), interferers.end(), isOff),
                      interferers.end());
    return interferers;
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
Demodulator::MakeJudge(const AirFrame& frame, Rng& rng) const
{
    return {*frame.radio, frame.packet->GetSize(), frame.header.GetMode(), m_config.fidelity, rng};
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
Demodulator::TuneControl(const AirFrame& frame, const Hop& hop)
{
    return Tune(frame, {Rate::CONTROL}, {frame.header.GetHopping(), hop});
}

double
Demodulator::GetCaughtEnergy(const Reception& reception)
{
    return TuneControl(*reception.frame, reception.hop).GetCatch().energy;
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
    const Hop& hop = reception.hop;
    const auto interferers = Listen(frame, m_address, hop, 0, frame.times.headerNs, false);
    const Rng before = m_rng;
    if (MakeJudge(frame, m_rng)
            .DetectsPreamble(TuneControl(frame, hop), hop.rxAntennas, hop.levelHz, interferers))
    {
        return std::nullopt;
    }
    return interferers.empty() ? LossReason::PREAMBLE
                               : Blame(reception, LossReason::PREAMBLE, {}, before);
}

std::optional<LossReason>
Demodulator::JudgeHeader(Reception& reception)
{
    const AirFrame& frame = *reception.frame;
    const Hop& hop = reception.hop;
    auto interferers = Listen(frame, m_address, hop, 0, frame.times.pilotsNs, true);
    const Rng before = m_rng;
    const Verdict verdict =
        MakeJudge(frame, m_rng).JudgeHeader(TuneControl(frame, hop), hop.levelHz, interferers);
    reception.decoded = verdict.decoded;
    if (verdict.intact)
    {
        return std::nullopt;
    }
    return interferers.empty()
               ? LossReason::HEADER
               : Blame(reception, LossReason::HEADER, std::move(interferers), before);
}

bool
Demodulator::ReadReports(FrameJudge& judge,
                         const AirFrame& frame,
                         const std::vector<Interferer>& interferers,
                         Route& route)
{
    bool decoded = false;
    for (size_t k = 0; k < route.relays.size() && frame.radio->GetReportBits() > 0; ++k)
    {
        if (const Hop& hop = route.relays[k].from; hop.link)
        {
            const Verdict report =
                judge.JudgeReport(k, TuneControl(frame, hop), hop.levelHz, interferers);
            decoded = decoded || report.decoded;
            if (!report.intact)
            {
                route.relays[k] = {};
            }
        }
    }
    return decoded;
}

std::optional<LossReason>
Demodulator::JudgePayload(Reception& reception)
{
    AirFrame& frame = *reception.frame;
    const FrameHeader& header = frame.header;
    const Rng before = m_rng;
    FrameJudge judge = MakeJudge(frame, m_rng);
    const double startNs = header.rate == Rate::CONTROL ? 0 : frame.times.pilotsNs;
    auto interferers = Listen(frame, m_address, reception.hop, startNs, frame.times.endNs, true);

    Route route{header.GetHopping(), reception.hop, frame.detours};
    bool jammed = false;
    for (size_t k = 0; k < route.relays.size(); ++k)
    {
        if (!frame.relays[k].forwards)
        {
            route.relays[k] = {};
            jammed = jammed || frame.relays[k].loss == LossReason::INTERFERENCE;
        }
    }
    reception.decoded = ReadReports(judge, frame, interferers, route) || reception.decoded;
    for (size_t k = 0; k < route.relays.size(); ++k)
    {
        if (!route.relays[k].to.link)
        {
            if (frame.relays[k].forwards)
            {
                frame.relays[k].loss = LossReason::REPORT;
            }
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
    if (verdict.intact)
    {
        return std::nullopt;
    }
    return interferers.empty() && !jammed
               ? LossReason::PAYLOAD
               : Blame(reception, LossReason::PAYLOAD, std::move(interferers), before);
}

bool
Demodulator::WouldForward(FrameJudge& judge, const AirFrame& frame, size_t k)
{
    if (const AirFrame::Relay& relay = frame.relays[k]; relay.forwards || relay.loss)
    {
        return relay.forwards || relay.loss == LossReason::INTERFERENCE;
    }
    // It is still listening to the header.
    const Hop& hop = frame.detours[k].to;
    Receiver& control = TuneControl(frame, hop);
    return judge.DetectsPreamble(control, hop.rxAntennas, hop.levelHz, {}) &&
           judge.JudgeHeader(control, hop.levelHz, {}).intact;
}

LossReason
Demodulator::Blame(const Reception& reception,
                   LossReason part,
                   std::vector<Interferer> interferers,
                   Rng rng) const
{
    // Muted rather than left out, since their spans decide which codeword gets which draw of noise.
    for (Interferer& interferer : interferers)
    {
        interferer.levelHz = MUTED * interferer.band.GetWidthHz();
    }
    const AirFrame& frame = *reception.frame;
    const Hop& hop = reception.hop;
    FrameJudge judge = MakeJudge(frame, rng);
    if (part == LossReason::PREAMBLE &&
        !judge.DetectsPreamble(TuneControl(frame, hop), hop.rxAntennas, hop.levelHz, {}))
    {
        return LossReason::PREAMBLE;
    }
    if (part != LossReason::PAYLOAD)
    {
        if (!judge.JudgeHeader(TuneControl(frame, hop), hop.levelHz, interferers).intact)
        {
            return LossReason::HEADER;
        }
        if (reception.role > 0)
        {
            return LossReason::INTERFERENCE;
        }
        interferers.clear();
    }

    Route route{frame.header.GetHopping(), hop};
    const std::vector<Interferer> atDestination = KeepAlong(route, interferers);
    for (size_t k = 0; k < frame.relays.size(); ++k)
    {
        route.relays.push_back(WouldForward(judge, frame, k) ? frame.detours[k] : Detour());
    }
    ReadReports(judge, frame, atDestination, route);
    const Verdict verdict = judge.JudgePayload(Tune(frame, frame.header.GetMode(), route),
                                               route.GetBudget(),
                                               KeepAlong(route, std::move(interferers)));
    return verdict.intact ? LossReason::INTERFERENCE : LossReason::PAYLOAD;
}

} // namespace ns3::uwb
