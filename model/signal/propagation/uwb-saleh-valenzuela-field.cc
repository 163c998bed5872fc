// SPDX-License-Identifier: GPL-2.0-or-later
// The position-consistent form of the Saleh-Valenzuela model.

#include "uwb-gaussian-field.h"
#include "uwb-saleh-valenzuela.h"
#include "uwb-sliders.h"

#include "ns3/uwb-units.h"
#include "ns3/uwb-vectorised.h"

#include <gsl/gsl_cdf.h>

#include <algorithm>
#include <mutex>

namespace ns3::uwb
{

namespace
{

constexpr int QUANTILE_BITS = 12;
constexpr int QUANTILES = 1 << QUANTILE_BITS;

/** \return signed log-normal amplitudes at evenly spaced probabilities */
const std::vector<float>&
GetFadings()
{
    static const auto fadings = [] {
        std::vector<float> table;
        for (int i = 0; i < QUANTILES; ++i)
        {
            const auto amplitude = static_cast<float>(
                std::exp(FADING_NEPERS * gsl_cdf_ugaussian_Pinv((i + 0.5) / QUANTILES)));
            table.insert(table.end(), {amplitude, -amplitude});
        }
        return table;
    }();
    return fadings;
}

/** \return the signed log-normal amplitude at the same quantile as a normal variate */
double
ToFading(double normal)
{
    const double beyond = std::clamp(2 * GaussianTail(std::abs(normal)), 1e-15, 1 - 1e-15);
    return std::copysign(std::exp(FADING_NEPERS * gsl_cdf_ugaussian_Qinv(beyond)), normal);
}

size_t
FadingIndex(uint64_t bits)
{
    return bits & (2 * QUANTILES - 1);
}

/** Sets the amplitudes of so many rays against their cluster's first, before their fading. */
UWB_VECTORISED void
Decay(const float* turns, size_t count, float* amplitudes)
{
    for (size_t i = 0; i < count; ++i)
    {
        // The eighth power of a short series, which is good to 1e-4.
        const float x = static_cast<float>(0.5 * SPAN_DECAYS / 8) * (0.5F - GetShare(turns[i]));
        float power =
            1 + x * (1 + x * (1 / 2.0F + x * (1 / 6.0F + x * (1 / 24.0F + x * (1 / 120.0F)))));
        power *= power;
        power *= power;
        amplitudes[i] = power * power * static_cast<float>(std::exp(-0.25 * SPAN_DECAYS));
    }
}

/**
 * Each cluster, and each ray within one, has directions, so its delay slides as an end moves. It
 * slides in from the far end of the model's span, bounces off zero and slides out again. Uniform
 * delays stay uniform under that motion, so the arrivals stay those of the model. The fading and
 * sign are drawn anew at the far end, where the power is 43 dB down and the change does not show.
 */
class SlidingField : public MultipathField
{
  public:
    SlidingField(const SalehValenzuela::Law& model, uint64_t seed);

    Multipath At(const Point& a, const Point& b) const override;
    std::vector<TracedRay> Trace(const Point& a, const Point& b) const override;

  private:
    /** The rays of one cluster, which are drawn when it first shows. */
    struct Cluster
    {
        std::once_flag drawn;
        PlaneWaves rays;
    };

    /** Writes all rays. \param slopes if not null, takes each one's \return how many there are */
    size_t FindRays(const LinkEnds& ends,
                    std::vector<Ray>& rays,
                    std::vector<Slopes>* slopes) const;

    /** Writes a cluster's rays after so many. \param firstFading of its first \return how many
     * there are then */
    size_t AddRays(size_t cluster,
                   const Ray& head,
                   double firstFading,
                   const LinkEnds& ends,
                   std::vector<Ray>& rays,
                   size_t first,
                   std::vector<Slopes>* slopes) const;

    SalehValenzuela::Law m_model;
    Rng m_rng;
    GaussianField m_firstClusterFading; //!< the first cluster never leaves, so it fades in place
    GaussianField m_firstRayFading;

    double m_raySpanNs;
    uint64_t m_seed;
    PlaneWaves m_arrivals;                   //!< of all clusters but the first
    mutable std::vector<Cluster> m_clusters; //!< the first one last
};

SlidingField::SlidingField(const SalehValenzuela::Law& model, uint64_t seed)
    : m_model(model),
      m_rng(seed),
      m_firstClusterFading(FIRST_CLUSTER_DISTANCE_M, m_rng),
      m_firstRayFading(FIRST_RAY_DISTANCE_M, m_rng),

      m_raySpanNs(SPAN_DECAYS * model.rayDecayNs),
      m_seed(seed),
      m_clusters(CLUSTER_SLIDERS + 1)
{
    const double lapsPerM = CLUSTER_PACE * LapsPerM(SPAN_DECAYS * model.clusterDecayNs);
    for (int i = 0; i < CLUSTER_SLIDERS; ++i)
    {
        m_arrivals.Add(lapsPerM, lapsPerM, m_rng);
    }
}

Multipath
SlidingField::At(const Point& a, const Point& b) const
{
    thread_local std::vector<Ray> rays; // it only grows, so that nothing is filled twice
    const size_t count = FindRays({a, b}, rays, nullptr);
    return {rays, count};
}

std::vector<TracedRay>
SlidingField::Trace(const Point& a, const Point& b) const
{
    std::vector<Ray> rays;
    std::vector<Slopes> slopes(1);
    rays.resize(FindRays({a, b}, rays, &slopes));
    return AddDirections(rays, slopes, a, b);
}

size_t
SlidingField::FindRays(const LinkEnds& ends,
                       std::vector<Ray>& rays,
                       std::vector<Slopes>* slopes) const
{
    const auto& fadings = GetFadings();
    const double first = std::exp(FADING_NEPERS * m_firstClusterFading.At(ends));
    size_t count = AddRays(CLUSTER_SLIDERS,
                           {0, first},
                           ToFading(m_firstRayFading.At(ends)),
                           ends,
                           rays,
                           0,
                           slopes);

    const double spanNs = SPAN_DECAYS * m_model.clusterDecayNs;
    PlaneWaves::Phases phases;
    m_arrivals.Find(ends, phases);
    const uint32_t limit = GetFillLimit(m_model.clusterRatePerNs * spanNs / CLUSTER_SLIDERS);
    for (int i = 0; i < CLUSTER_SLIDERS; ++i)
    {
        if (phases.bits[i] >> 16 < limit)
        {
            const double share = GetShare(phases.turns[i]);
            const uint64_t bits = Scramble(phases.bits[i]);
            const double nepers = -0.5 * SPAN_DECAYS * share;
            const Ray head{share * spanNs, fadings[FadingIndex(bits)] * std::exp(nepers), nepers};
            if (slopes != nullptr)
            {
                slopes->push_back(AddSlopes({}, m_arrivals, i, ends, phases.turns[i], spanNs));
            }
            count = AddRays(i, head, fadings[FadingIndex(bits >> 16)], ends, rays, count, slopes);
        }
    }
    return count;
}

size_t
SlidingField::AddRays(size_t cluster,
                      const Ray& head,
                      double firstFading,
                      const LinkEnds& ends,
                      std::vector<Ray>& rays,
                      size_t first,
                      std::vector<Slopes>* slopes) const
{
    const double meanRays = m_model.rayRatePerNs * m_raySpanNs;
    PlaneWaves& waves = m_clusters[cluster].rays;
    std::call_once(m_clusters[cluster].drawn, [&] {
        Rng rng(MakeSeed({m_seed, cluster}));
        for (auto left = std::lround(RAY_SLIDERS_PER_RAY * meanRays); left > 0; --left)
        {
            waves.Add(LapsPerM(m_raySpanNs), LapsPerM(m_raySpanNs), rng);
        }
    });
    PlaneWaves::Phases phases;
    waves.Find(ends, phases);

    // Written first and kept afterwards: a branch on a fair coin would cost more than the ray.
    const size_t sliders = waves.GetSize();
    const uint32_t limit = GetFillLimit(meanRays / static_cast<double>(sliders));
    for (size_t i = 0; slopes != nullptr && i < sliders; ++i)
    {
        if (phases.bits[i] >> 16 < limit)
        {
            slopes->push_back(
                AddSlopes((*slopes)[first], waves, i, ends, phases.turns[i], m_raySpanNs));
        }
    }
    size_t count = 0;
    for (size_t i = 0; i < sliders; ++i)
    {
        const uint32_t bits = phases.bits[i];
        phases.turns[count] = phases.turns[i];
        phases.bits[count] = bits;
        count += static_cast<size_t>(bits >> 16 < limit);
    }
    std::array<float, PlaneWaves::MAX_SIZE> amplitudes;
    Decay(phases.turns.data(), count, amplitudes.data());
    const auto& fadings = GetFadings();
    rays.resize(std::max(rays.size(), first + 1 + count));
    rays[first] = {head.delayNs, head.gain * firstFading, head.meanNepers};
    for (size_t i = 0; i < count; ++i)
    {
        const double share = GetShare(phases.turns[i]);
        rays[first + 1 + i] = {head.delayNs + share * m_raySpanNs,
                               head.gain * (amplitudes[i] * fadings[FadingIndex(phases.bits[i])]),
                               head.meanNepers - 0.5 * SPAN_DECAYS * share};
    }
    return first + 1 + count;
}

} // namespace

std::unique_ptr<const MultipathField>
SalehValenzuela::MakeField(uint64_t seed) const
{
    return std::make_unique<SlidingField>(m_law, seed);
}

} // namespace ns3::uwb
