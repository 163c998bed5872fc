// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-trial-judge.h"

#include "ns3/uwb-frame-judge.h"

#include <numeric>

namespace ns3::uwb
{

namespace
{

using DrawnLinks = std::map<std::tuple<size_t, int, int, uint64_t>, std::shared_ptr<const Link>>;

/** \param links those that are drawn already \return a frame's hop */
Hop
DrawHop(const RaySource& source, const FloorSketch::Frame::Leg& leg, DrawnLinks& links)
{
    auto& link = links[{leg.path.ensemble, leg.shape.tx, leg.shape.rx, leg.seed}];
    if (!link)
    {
        link = std::make_shared<Link>(source.Draw(leg.path, leg.ends, leg.shape, leg.seed),
                                      leg.shape.tx);
    }
    return {link, true, leg.shape.rx, leg.cn0Hz};
}

/** \return the C/N0 that hellos tell of a frame's hop */
double
FindHeardHz(const FloorSketch& sketch,
            const FloorSketch::Frame& frame,
            size_t hop,
            DrawnLinks& links)
{
    const FloorSketch::Frame::Leg& leg = frame.hops[hop];
    if (!std::isnan(leg.heardHz))
    {
        return leg.heardHz;
    }
    const RaySource& source = sketch.GetSource();
    const auto draw = [&](uint64_t seed) {
        return source.Draw(leg.path, leg.ends, leg.shape, seed);
    };
    return leg.cn0Hz * leg.shape.rx *
           FindHeardShare(*leg.radio,
                          DrawHop(source, leg, links).GetRays(leg.shape.tx),
                          leg.seed,
                          draw);
}

/** \return a frame's route through some of its candidates */
Route
FindRoute(const RaySource& source,
          const FloorSketch::Frame& frame,
          const Relays& relays,
          DrawnLinks& links)
{
    const auto take = [&](size_t hop) { return DrawHop(source, frame.hops[hop], links); };
    Route route{frame.hops[0].seed, take(0)};
    for (const size_t k : relays)
    {
        route.relays.push_back({take(2 * k + 1), take(2 * k + 2), frame.offsetsNs[k]});
    }
    return route;
}

/** \return the candidates, from 0, that the network would choose for a frame */
Relays
ChooseRelays(const FloorSketch& sketch,
             const FloorSketch::Frame& frame,
             RelayChooser& chooser,
             DrawnLinks& links)
{
    const Selection selection = sketch.GetScenario().network.cooperation.selection;
    const auto getKnownHz = [&](size_t hop) {
        const FloorSketch::Frame::Leg& leg = frame.hops[hop];
        return selection == Selection::GENIE ? leg.cn0Hz * leg.shape.rx
                                             : FindHeardHz(sketch, frame, hop, links);
    };
    Relays all(frame.hops.size() / 2);
    std::iota(all.begin(), all.end(), 0);
    if (selection == Selection::FIXED || all.empty())
    {
        return all; // the sketch has listed no more than RelayChooser::CountFixed()
    }
    RelayChooser::Knowledge known{frame.bytes, getKnownHz(0)};
    for (const ShortAddress k : all)
    {
        known.candidates.push_back({k, getKnownHz(2 * k + 1), getKnownHz(2 * k + 2)});
    }
    const auto getRoute = [&](const Relays& relays) {
        return FindRoute(sketch.GetSource(), frame, relays, links);
    };
    return selection == Selection::GENIE ? chooser.ChooseByGenie(known, getRoute)
                                         : chooser.ChooseByHearing(known);
}

/** \return the speedup that the network would give a frame's header, and whether a relay would
 * repeat it */
std::pair<int, bool>
FitHeader(const FloorSketch& sketch,
          const FloorSketch::Frame& frame,
          const Relays& relays,
          DrawnLinks& links)
{
    const auto getCapturedHz = [&](size_t hop) {
        return FindHeardHz(sketch, frame, hop, links) / frame.hops[hop].shape.rx;
    };
    const double directHz = getCapturedHz(0);
    double chainHz = 0;
    double weakestHz = HUGE_VAL;
    for (const size_t k : relays)
    {
        const double toHz = getCapturedHz(2 * k + 1);
        chainHz = std::max(chainHz, std::min(toHz, getCapturedHz(2 * k + 2)));
        weakestHz = std::min(weakestHz, toHz);
    }
    const bool repeats = directHz < frame.radio->GetSafeCn0Hz() && chainHz > directHz;
    // Without TDMA, a source knows its links only from hellos.
    const MacTraits& mac = sketch.GetScenario().network.mac.GetTraits();
    const bool greeted = frame.hops.size() > 1 || frame.radio->GetSlowdowns().size() > 1;
    return {mac.slotted || (greeted && !mac.nominalBps)
                ? frame.radio->FitSpeedup(std::min(weakestHz, repeats ? chainHz : directHz))
                : 1,
            repeats};
}

VerdictMemo::Fate
JudgeFrame(const FloorSketch& sketch,
           const FloorSketch::Frame& frame,
           const ExactTrial& trial,
           RelayChooser& chooser,
           DrawnLinks& links)
{
    const Relays relays = ChooseRelays(sketch, frame, chooser, links);
    const bool adapts = frame.radio->GetSlowdowns().size() > 1;
    Mode mode{
        Rate::DATA,
        relays.size(),
        adapts ? chooser.ChooseSlowdown(frame.bytes, FindHeardHz(sketch, frame, 0, links), relays)
               : 1};
    const Route route = FindRoute(sketch.GetSource(), frame, relays, links);
    Rng rng(MakeSeed({route.hopping, trial.link}));
    std::vector<Neighbourhood::Overlap> overlaps;
    const double kbps = sketch.GetKbps(*frame.radio, mode);
    bool repeats = true;
    if (trial.neighbourhood != nullptr)
    {
        // A header is only as slow as noise alone calls for, so interference finds it weaker.
        std::tie(mode.speedup, repeats) = FitHeader(sketch, frame, relays, links);
        overlaps = trial.neighbourhood->Draw(frame.listeners[0].piconet,
                                             frame.radio->GetAirtimeNs(frame.bytes, mode),
                                             rng);
    }
    const auto listen = [&](size_t listener) {
        const Station& station = frame.listeners[listener == 0 ? 0 : relays[listener - 1] + 1];
        return overlaps.empty() ? std::vector<Interferer>()
                                : trial.neighbourhood->Hear(overlaps, station);
    };
    const Fidelity fidelity = sketch.GetScenario().network.verdict.fidelity;
    return {FrameJudge(frame.radio, frame.bytes, mode, route.hopping, fidelity, rng)
                .EstimateDelivery(route, listen, repeats),
            kbps};
}

} // namespace

VerdictMemo::Fate
VerdictMemo::Get(const ExactTrial& trial,
                 const FloorSketch::Frame& frame,
                 const std::function<Fate()>& judge)
{
    if (frame.hops.size() > 1 || trial.neighbourhood != nullptr)
    {
        return judge();
    }
    const FloorSketch::Frame::Leg& leg = frame.hops[0];
    const std::tuple key{trial.link, leg.seed, leg.cn0Hz, leg.radio, frame.bytes};
    {
        const std::lock_guard lock(m_mutex);
        if (const auto known = m_fates.find(key); known != m_fates.end())
        {
            return known->second;
        }
    }
    const Fate fate = judge();
    const std::lock_guard lock(m_mutex);
    return m_fates[key] = fate;
}

void
JudgeTrials(const FloorSketch& sketch, std::vector<ExactTrial>& trials, VerdictMemo* memo)
{
    DrawnLinks links;
    std::map<const Radio*, RelayChooser> choosers;
    for (ExactTrial& trial : trials)
    {
        trial.delivery = trial.sketched.clear;
        double msPerBit = 0;
        for (const FloorSketch::Frame& frame : trial.sketched.frames)
        {
            RelayChooser& chooser =
                choosers.try_emplace(frame.radio.get(), frame.radio).first->second;
            const auto judge = [&] { return JudgeFrame(sketch, frame, trial, chooser, links); };
            const auto [delivery, kbps] =
                memo != nullptr ? memo->Get(trial, frame, judge) : judge();
            trial.delivery *= delivery;
            msPerBit += 1 / kbps;
        }
        trial.goodputKbps = trial.delivery / msPerBit;
    }
}

} // namespace ns3::uwb
