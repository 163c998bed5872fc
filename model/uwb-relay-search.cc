// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-relay-search.h"

#include "ns3/uwb-units.h"

#include <bitset>

namespace ns3::uwb
{

namespace
{

constexpr double HYSTERESIS_DB = 0.5; //!< what the current relays are credited with

/** \return the level of two amplify-and-forward hops in a row */
double
GetChainHz(const Candidate& candidate)
{
    return 1 / (1 / candidate.toRelayHz + 1 / candidate.fromRelayHz);
}

const Candidate*
FindCandidate(const std::vector<Candidate>& candidates, ShortAddress relay)
{
    const auto found =
        std::find_if(candidates.begin(), candidates.end(), [=](const Candidate& candidate) {
            return candidate.relay == relay;
        });
    return found == candidates.end() ? nullptr : &*found;
}

} // namespace

std::pair<Relays, int>
FindCheapest(const Radio& radio, const RelayQuery& query, const ErrorForecast& getErrors)
{
    std::pair<Relays, int> best{{}, 1};
    double least = HUGE_VAL;
    const auto consider = [&](const Relays& relays, int slowdown) {
        double cost =
            std::log(radio.GetAirtimeNs(query.bytes, {Rate::DATA, relays.size(), slowdown}));
        if (cost < least)
        {
            cost += GetErrorCost(relays.size()) * getErrors(relays, slowdown);
        }
        if (cost < least)
        {
            least = cost;
            best = {relays, slowdown};
        }
    };
    // A link that was not heard is at best one for the slowest rate.
    for (const int slowdown : radio.GetSlowdowns())
    {
        if (query.directHz > 0 || slowdown == radio.GetSlowdowns().back())
        {
            consider({}, slowdown);
        }
    }
    const Relays& current = query.current;
    if (!current.empty() && std::all_of(current.begin(), current.end(), [&](ShortAddress relay) {
            return FindCandidate(query.candidates, relay);
        }))
    {
        consider(current, 1);
    }

    std::vector<Candidate> candidates = query.candidates;
    std::stable_sort(
        candidates.begin(),
        candidates.end(),
        [](const Candidate& a, const Candidate& b) { return GetChainHz(a) > GetChainHz(b); });
    candidates.resize(std::min(candidates.size(), query.counts.back() + SPARE_CANDIDATES));
    for (const size_t count : query.counts)
    {
        for (unsigned members = 1; members < 1U << candidates.size(); ++members)
        {
            const std::bitset<MOST_RELAYS + SPARE_CANDIDATES> chosen(members);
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

std::pair<Relays, int>
LevelModel::Choose(const RelayQuery& query)
{
    return FindCheapest(*m_radio, query, [&](const Relays& relays, int slowdown) {
        const Scheme& scheme = m_radio->GetScheme({Rate::DATA, relays.size(), slowdown});
        auto& receiver = m_receivers[&scheme];
        if (!receiver)
        {
            receiver = scheme.TuneIdeal();
        }
        Budget budget{query.directHz};
        for (const ShortAddress relay : relays)
        {
            budget.toRelayHz.push_back(FindCandidate(query.candidates, relay)->toRelayHz);
            budget.fromRelayHz.push_back(FindCandidate(query.candidates, relay)->fromRelayHz);
        }
        const double creditDb =
            (!relays.empty() && relays == query.current ? HYSTERESIS_DB : 0) - FADE_MARGIN_DB;
        return receiver
            ->Predict(budget.Scaled(FromDb(creditDb)), m_radio->GetPayloadBits(query.bytes))
            .errors;
    });
}

} // namespace ns3::uwb
