// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-eye.h"

#include "ns3/uwb-pulse-pattern.h"

#include <boost/container/small_vector.hpp>

namespace ns3::uwb
{

bool
Eye::StaysOpen(const Conditions& conditions) const
{
    constexpr double SURE_NEPERS = 25.3; // 1e-11
    constexpr double SURE_DEVIATIONS = 6.7;

    // The estimate's error is no longer than this, by Laurent and Massart's bound on chi-squared.
    const auto samples = static_cast<double>(m_tap->size());
    const double error =
        conditions.pilots->GetDeviation(conditions.pilots->cn0.directHz) *
        std::sqrt(samples + 2 * std::sqrt(SURE_NEPERS * samples) + 2 * SURE_NEPERS);
    const double sine = std::min(error / m_amplitude, 1.0);
    const double margin = std::sqrt(2e-9 * conditions.budget.directHz * m_symbolNs) *
                          (m_amplitude * std::sqrt(1 - sine * sine) - m_echoes);

    double noise = 1;
    double hits = 0;
    for (const Interferer& other : conditions.interferers)
    {
        const double hit = BoundHit(other);
        hits += hit;
        noise += hit > 0 ? 0 : 2e-9 * other.cn0Hz * m_rake->GetPulse().correlationNs;
    }
    const double room = margin - SURE_DEVIATIONS * std::sqrt(noise);
    return room > hits || (room > 0 && Bears(conditions.interferers, room, sine));
}

double
Eye::BoundHit(const Interferer& interferer) const
{
    // At worst the Rake takes all of its energy, doubled by its rays' overlap.
    return interferer.pulses || interferer.complete
               ? std::sqrt(4e-9 * interferer.cn0Hz * m_symbolNs)
               : 0;
}

double
Eye::MeasureHit(Interferer interferer, double sine) const
{
    const auto frameNs = m_rake->GetSteadyFrameNs();
    if (!frameNs)
    {
        return HUGE_VAL;
    }
    // With one pulse at the start of each frame, every frame of ours meets the same.
    interferer.Complete();
    const PulsePattern& pattern = *interferer.pulses;
    bool steady = interferer.noiseShare == 0 &&
                  pattern.periodNs == static_cast<double>(pattern.timesNs.size()) * *frameNs;
    for (size_t i = 0; steady && i < pattern.timesNs.size(); ++i)
    {
        steady = pattern.timesNs[i] == static_cast<double>(i) * *frameNs;
    }
    if (!steady)
    {
        return HUGE_VAL;
    }

    const Matrix readings =
        m_rake->ReadTrain(interferer.rays, -interferer.startNs - interferer.lateNs);
    double coupling = 0;
    for (Index pulse = 0; pulse < readings.cols(); ++pulse)
    {
        const double along = std::abs(readings.col(pulse).dot(m_tap->col(0))) / m_amplitude;
        coupling += along + sine * readings.col(pulse).norm();
    }
    const double highest = pattern.map.cwiseAbs().rowwise().sum().maxCoeff() *
                           pattern.constellation.GetPoints().cwiseAbs().maxCoeff();
    return coupling * highest *
           std::sqrt(2e-9 * interferer.cn0Hz * pattern.periodNs * m_symbolNs / *frameNs);
}

bool
Eye::Bears(const std::vector<Interferer>& interferers, double room, double sine) const
{
    struct Hit
    {
        double startNs;
        double endNs;
        double most;
        const Interferer* unmeasured;

        bool IsOnAt(double timeNs) const
        {
            return startNs <= timeNs && timeNs < endNs;
        }
    };

    boost::container::small_vector<Hit, 64> hits;
    for (const Interferer& other : interferers)
    {
        if (const double most = BoundHit(other); most > 0)
        {
            hits.push_back({other.startNs, other.endNs, most, &other});
        }
    }

    // The sum is greatest as one of them starts. Rays are dear, so the strongest are measured
    // first.
    for (const Hit& starting : hits)
    {
        for (;;)
        {
            double sum = 0;
            double measured = 0;
            Hit* strongest = nullptr;
            for (Hit& hit : hits)
            {
                if (!hit.IsOnAt(starting.startNs))
                {
                    continue;
                }
                sum += hit.most;
                measured += hit.unmeasured == nullptr ? hit.most : 0;
                if (hit.unmeasured != nullptr &&
                    (strongest == nullptr || hit.most > strongest->most))
                {
                    strongest = &hit;
                }
            }
            if (sum < room)
            {
                break;
            }
            if (strongest == nullptr || measured >= room)
            {
                return false;
            }
            strongest->most =
                std::min(strongest->most,
                         MeasureHit(*std::exchange(strongest->unmeasured, nullptr), sine));
        }
    }
    return true;
}

} // namespace ns3::uwb
