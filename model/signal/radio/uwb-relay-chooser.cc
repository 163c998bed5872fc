// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-relay-chooser.h"

#include "uwb-ideal-receiver.h"

#include "ns3/uwb-units.h"

#include <bitset>

namespace ns3::uwb
{

namespace
{

constexpr double HYSTERESIS_DB = 0.5; //!< what the current relays are credited with

} // namespace

std::pair<Relays, int>
RelayChooser::FindCheapest(const Knowledge& known, const Forecast& getErrors) const
{
    const Radio& radio = *m_radio;
    std::pair<Relays, int> best{{}, 1};
    double minimum = HUGE_VAL;
    const auto consider = [&](const Relays& relays, int slowdown) {
        double cost =
            std::log(radio.GetAirtimeNs(known.bytes, {Rate::DATA, relays.size(), slowdown}));
        if (cost < minimum)
        {
            cost += GetErrorCost(relays.size()) * getErrors(relays, slowdown);
        }
        if (cost < minimum)
        {
            minimum = cost;
            best = {relays, slowdown};
        }
    };
    // A link that was not heard is at best one for the slowest rate.
    for (const int slowdown : radio.GetSlowdowns())
    {
        if (known.directHz > 0 || slowdown == radio.GetSlowdowns().back())
        {
            consider({}, slowdown);
        }
    }
    const Relays& current = known.current;
    if (!current.empty() && std::all_of(current.begin(), current.end(), [&](ShortAddress relay) {
            return FindCandidate(known.candidates, relay);
        }))
    {
        consider(current, 1);
    }

    const std::vector<size_t>& counts = radio.GetRelayCounts();
    if (std::none_of(counts.begin() + 1, counts.end(), [&](size_t count) {
            return std::log(radio.GetAirtimeNs(known.bytes, {Rate::DATA, count})) < minimum;
        }))
    {
        return best; // any relay costs more in airtime alone
    }

    std::vector<Candidate> candidates = known.candidates;
    std::stable_sort(candidates.begin(),
                     candidates.end(),
                     [](const Candidate& a, const Candidate& b) {
                         return GetCascadeCn0Hz(a.toRelayHz, a.fromRelayHz) >
                                GetCascadeCn0Hz(b.toRelayHz, b.fromRelayHz);
                     });
    candidates.resize(
        std::min(candidates.size(), radio.GetRelayCounts().back() + SPARE_CANDIDATES));
    for (const size_t count : counts)
    {
        for (unsigned members = 1; members < 1U << candidates.size(); ++members)
        {
            const std::bitset<MAX_RELAYS + SPARE_CANDIDATES> chosen(members);
            if (chosen.count() != count)
            {
                continue;
            }
            Relays relays;
            for (size_t i = 0; i < candidates.size(); ++i)
            {
                if (chosen[i])
                {
                    relays.push_back(candidates[i].relay);
                }
            }
            std::sort(relays.begin(), relays.end());
            if (relays != current)
            {
                consider(relays, 1);
            }
        }
    }
    return best;
}

double
RelayChooser::PredictErrors(const Knowledge& heard, const Relays& relays, int slowdown)
{
    const Scheme& scheme = m_radio->GetScheme({Rate::DATA, relays.size(), slowdown});
    auto& receiver = m_receivers[&scheme];
    if (!receiver)
    {
        receiver = MakeIdealReceiver(scheme);
    }
    Budget budget{heard.directHz};
    for (const ShortAddress relay : relays)
    {
        budget.toRelayHz.push_back(FindCandidate(heard.candidates, relay)->toRelayHz);
        budget.fromRelayHz.push_back(FindCandidate(heard.candidates, relay)->fromRelayHz);
    }
    const double creditDb =
        (!relays.empty() && relays == heard.current ? HYSTERESIS_DB : 0) - FADE_MARGIN_DB;
    return receiver->Predict(budget.Scaled(FromDb(creditDb)), m_radio->GetPayloadBits(heard.bytes))
        .errors;
}

size_t
RelayChooser::CountFixed(const Radio& radio, size_t relays)
{
    const std::vector<size_t>& counts = radio.GetRelayCounts();
    return *(std::upper_bound(counts.begin(), counts.end(), relays) - 1);
}

Relays
RelayChooser::ChooseByHearing(const Knowledge& heard)
{
    const auto predict = [&](const Relays& relays, int slowdown) {
        return PredictErrors(heard, relays, slowdown);
    };
    return heard.candidates.empty() ? Relays() : FindCheapest(heard, predict).first;
}

Relays
RelayChooser::ChooseByGenie(const Knowledge& truth,
                            const std::function<Route(const Relays&)>& getRoute) const
{
    const auto predict = [&](const Relays& relays, int slowdown) {
        const Route route = getRoute(relays);
        return route.Tune(m_radio, {Rate::DATA, relays.size(), slowdown})
            .Predict(route.GetBudget(), m_radio->GetPayloadBits(truth.bytes))
            .errors;
    };
    return FindCheapest(truth, predict).first;
}

int
RelayChooser::ChooseSlowdown(size_t bytes, double directHz, const Relays& relays)
{
    const Knowledge heard{bytes, directHz};
    const auto predict = [&](const Relays& none, int slowdown) {
        return PredictErrors(heard, none, slowdown);
    };
    return relays.empty() && m_radio->GetSlowdowns().size() > 1
               ? FindCheapest(heard, predict).second
               : 1;
}

} // namespace ns3::uwb
