// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ideal-link.h"

#include "ns3/uwb-ideal-receiver.h"
#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr double THRESHOLD_ERRORS = 1.0 / 3;
constexpr float MIN_LEAD = -4.5; //!< -20 dB, where a relay adds nothing
constexpr double CLEAN_HOP = 1e5;

} // namespace

IdealLink::IdealLink(const Radio& radio, size_t bytes)
    : m_bits(radio.GetPayloadBits(bytes))
{
    const auto data = MakeIdealReceiver(radio.GetScheme(Rate::DATA));
    const auto control = MakeIdealReceiver(radio.GetScheme(Rate::CONTROL));
    m_thresholdHz = FindThresholdHz(radio.GetScheme(Rate::DATA), m_bits, THRESHOLD_ERRORS);
    for (int i = 0; i < STEPS; ++i)
    {
        const double cn0 = MIN_CN0 + static_cast<float>(i) / STEPS_PER_NEPER;
        // Far below the threshold nothing comes through, and it is enough that the errors keep
        // rising.
        const Prediction payload =
            data->Predict({m_thresholdHz * std::exp(std::max(cn0, -1.0))}, m_bits);
        m_chances.push_back({static_cast<float>(payload.errors * std::max(1.0, -cn0)),
                             static_cast<float>(cn0 < -1 ? 0 : 1 - payload.loss),
                             static_cast<float>(1 - control
                                                        ->Predict({m_thresholdHz * std::exp(cn0)},
                                                                  radio.GetHeaderBits({Rate::DATA}))
                                                        .loss)});
    }

    for (const size_t relays : radio.GetRelayCounts())
    {
        const Scheme& scheme = radio.GetScheme(Rate::DATA, relays);
        const Transmission plan = scheme.Plan(m_bits, 0);
        Cascade& cascade = m_cascades.at(relays);
        cascade.noise = static_cast<float>(plan.emissions.back().noiseHz / m_thresholdHz);
        cascade.split =
            static_cast<float>(plan.emissions.back().power / plan.emissions.front().power);
        cascade.nodes = relays <= 2 ? 29 : 11;
        cascade.gains =
            std::vector<std::atomic<float>>(static_cast<size_t>(std::pow(cascade.nodes, relays)));
        std::fill(cascade.gains.begin(), cascade.gains.end(), NAN);
        cascade.receiver = MakeIdealReceiver(scheme);
    }
}

double
IdealLink::FindEffectiveGain(Receiver& receiver, int antennas) const
{
    double gain = std::max(receiver.GetCapturedEnergy().energy * antennas, 1e-9);
    for (int step = 0; step < 6; ++step)
    {
        const double errors = receiver.Predict({m_thresholdHz / gain}, m_bits).errors;
        const auto alike =
            std::partition_point(m_chances.begin(), m_chances.end(), [=](const Chances& chances) {
                return chances.errors > errors;
            });
        const double off =
            std::clamp(MIN_CN0 + static_cast<double>(alike - m_chances.begin()) / STEPS_PER_NEPER,
                       -1.0,
                       1.0);
        gain *= std::exp(off);
        if (std::abs(off) < 0.1)
        {
            break;
        }
    }
    return gain;
}

float
IdealLink::FindEase(const Radio& radio, size_t bytes) const
{
    return static_cast<float>(std::log(m_thresholdHz / FindThresholdHz(radio.GetScheme(Rate::DATA),
                                                                       radio.GetPayloadBits(bytes),
                                                                       THRESHOLD_ERRORS)));
}

float
IdealLink::GetControlThreshold() const
{
    const auto half = std::partition_point(m_chances.begin(), m_chances.end(), [](const auto& one) {
        return one.header < 0.5;
    });
    return MIN_CN0 + static_cast<float>(half - m_chances.begin()) / STEPS_PER_NEPER;
}

std::pair<float, float>
IdealLink::GetPenalties(size_t relays) const
{
    constexpr float STRONG = 1e6;
    std::array<float, MAX_RELAYS> leads{};
    leads.fill(MIN_LEAD);
    leads[0] = MAX_LEAD;
    const float chain = MAX_LEAD - GetGain(relays, leads.data());
    return {chain - std::log(GetCascade(relays, 1, STRONG)),
            chain - std::log(GetCascade(relays, STRONG, 1))};
}

float
IdealLink::GetNode(size_t relays, std::array<int, MAX_RELAYS> node) const
{
    Cascade& cascade = m_cascades.at(relays);
    if (relays > 2)
    {
        std::stable_sort(node.begin(), node.begin() + std::min<size_t>(relays, MAX_RELAYS));
    } // their order matters little
    size_t index = 0;
    for (size_t k = 0; k < relays; ++k)
    {
        index = index * cascade.nodes + node.at(k);
    }
    std::atomic<float>& gain = cascade.gains[index];
    if (std::isnan(gain.load(std::memory_order_relaxed)))
    {
        const std::lock_guard lock(m_filling);
        Budget budget{m_thresholdHz};
        for (size_t k = 0; k < relays; ++k)
        {
            budget.fromRelayHz.push_back(
                m_thresholdHz *
                std::exp(MIN_LEAD + (MAX_LEAD - MIN_LEAD) * static_cast<float>(node.at(k)) /
                                        static_cast<float>(cascade.nodes - 1)));
            budget.toRelayHz.push_back(CLEAN_HOP * budget.fromRelayHz.back());
        }
        const double maximum =
            std::log(1 + *std::max_element(budget.fromRelayHz.begin(), budget.fromRelayHz.end()) /
                             m_thresholdHz) +
            2;
        gain = static_cast<float>(-FindCrossing(
            [&](double cn0) {
                return cascade.receiver->Predict(budget.Scaled(std::exp(cn0)), m_bits).errors;
            },
            THRESHOLD_ERRORS,
            -maximum,
            3));
    }
    return gain.load(std::memory_order_relaxed);
}

float
IdealLink::GetGain(size_t relays, const float* leads) const
{
    // Linear between the nodes, along the edges of the simplex that holds the point.
    const auto last = static_cast<float>(m_cascades[relays].nodes - 1);
    std::array<int, MAX_RELAYS> node{};
    std::array<float, MAX_RELAYS> parts{};
    for (size_t k = 0; k < relays; ++k)
    {
        const float place =
            std::clamp((leads[k] - MIN_LEAD) * last / (MAX_LEAD - MIN_LEAD), 0.0F, last - 1e-3F);
        node[k] = static_cast<int>(place);
        parts[k] = place - static_cast<float>(node[k]);
    }
    float corner = GetNode(relays, node);
    float gain = corner;
    for (size_t step = 0; step < relays; ++step)
    {
        const auto k = std::max_element(parts.begin(), parts.begin() + relays) - parts.begin();
        ++node[k];
        const float next = GetNode(relays, node);
        gain += std::exchange(parts[k], -1.0F) * (next - std::exchange(corner, next));
    }
    return gain;
}

} // namespace ns3::uwb
