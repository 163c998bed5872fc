// SPDX-License-Identifier: GPL-2.0-or-later
// The position-consistent form of the models of IEEE 802.15.4a.

#include "uwb-gaussian-field.h"
#include "uwb-ieee-4a.h"
#include "uwb-sliders.h"

#include <gsl/gsl_cdf.h>

namespace ns3::uwb
{

namespace
{

constexpr double TAP_NS = Ieee4aModel::TAP_NS;
constexpr size_t COURSE_STEPS = 1024;
constexpr long MIN_RAY_SLIDERS = 8;
constexpr double COUNT_DISTANCE_M = 5; //!< over which the number of clusters decorrelates
constexpr double COUNT_BLUR = 0.05; //!< the standard deviations over which that number steps by one
constexpr double FADE_IN_GAPS = 0.03; //!< the last cluster fades out so near to the one after it
constexpr double SIGN_BLUR =
    0.03; //!< the standard deviations over which the first ray dies to change sign
constexpr double STEADY_M =
    10; //!< a first ray with a greater m never fades so far, and keeps its sign

double
Saturate(double value)
{
    return std::clamp(value, 0.0, 1.0);
}

/** Where a ray is within its cluster, and how strong, at some share of its slider's way out. */
struct Station
{
    double delayNs;
    double nepers;
    double amplitude;
};

/**
 * Sliders cannot keep to one in every tap, and their crowds would look like strong rays. So each
 * shares the power of a few taps with those that are near it.
 */
class Crowding
{
  public:
    /** \param sets the phases of so many sliders, in full sets but for the last */
    Crowding(const std::vector<PlaneWaves::Phases>& sets, long sliders)
        : m_bins(std::round(static_cast<float>(sliders) / BIN_TAPS)),
          m_powers(static_cast<size_t>(m_bins) + 2, STRAY)
    {
        for (long i = 0; i < sliders; ++i)
        {
            const auto [bin, beyond] =
                Locate(sets[i / PlaneWaves::MAX_SIZE].turns[i % PlaneWaves::MAX_SIZE]);
            m_powers[bin] += 1 - beyond;
            m_powers[bin + 1] += beyond;
        }
        for (float& power : m_powers)
        {
            power = (BIN_TAPS + STRAY) / power;
        }
        // The two ends have half a bin each.
        m_powers[0] /= 2;
        m_powers[m_powers.size() - 2] /= 2;
    }

    /** \return the factor on a slider's power */
    float GetPower(float turns) const
    {
        const auto [bin, beyond] = Locate(turns);
        return (1 - beyond) * m_powers[bin] + beyond * m_powers[bin + 1];
    }

  private:
    static constexpr float BIN_TAPS = 2;
    static constexpr float STRAY = 0.1F; //!< in every bin, so that a lone ray takes it over gently

    std::pair<int, float> Locate(float turns) const
    {
        const float place = GetShare(turns) * m_bins;
        const auto bin = static_cast<int>(place);
        return {bin, place - static_cast<float>(bin)};
    }

    float m_bins;
    std::vector<float> m_powers;
};

/**
 * Clusters and rays ride on sliders, as in the field of IEEE 802.15.3a.
 *
 * The clusters' sliders make a Poisson process, of which a smooth field picks how many count. The
 * rays' sliders go slower where the two rates of the gaps crowd the rays, which gives the model's
 * mean density at every delay, though not its clumps. Where a cluster ends when the next begins,
 * all clusters share one set of rays, and set only their mean powers.
 */
class Ieee4aField : public MultipathField
{
  public:
    Ieee4aField(const Ieee4aModel& model, uint64_t seed);

    Multipath At(const Point& a, const Point& b) const override;
    std::vector<TracedRay> Trace(const Point& a, const Point& b) const override;

  private:
    /** A cluster as one link has it. */
    struct Head
    {
        size_t slider;
        double delayNs;
        double nepers; //!< from which it decays
        double fading; //!< of its first ray
        Slopes slopes{};
        double weight = 1; //!< on its power, while it comes or goes
    };

    /** The sliders of one cluster's rays, which are drawn when it first shows. */
    struct Riders
    {
        std::once_flag drawn;
        std::vector<PlaneWaves> sets;
    };

    /** The rays that have been found, and if they are wanted, their slopes. */
    struct Found
    {
        std::vector<Ray>& rays;
        std::vector<Slopes>* slopes;
    };

    /** Lays out the course of the rays' sliders. \return the mean number of rays on it */
    double LayCourse();

    /** \param endNs is set to when one more would begin \return the clusters by rising delay */
    std::vector<Head> FindHeads(const LinkEnds& ends, double& endNs) const;

    /** Adds a cluster's rays but the first. \param weigh may change each, and says whether it stays
     */
    template <class Weigh>
    void AddRiders(const Head& head, const LinkEnds& ends, Found found, Weigh weigh) const;

    /** Adds the rays that clusters share, each of which ends when the next begins. */
    void AddShared(const std::vector<Head>& heads,
                   double endNs,
                   const LinkEnds& ends,
                   Found found) const;

    void FindRays(const LinkEnds& ends, Found found) const;

    const Ieee4aModel& m_model;
    const Ieee4aModel::Law& m_law;
    uint64_t m_seed;
    Rng m_rng;
    GaussianField m_firstShadowing; //!< the first cluster never leaves, so it fades in place
    GaussianField m_firstFading;
    GaussianField m_count;
    std::vector<double> m_countSteps; //!< the values of that field at which a cluster is added
    PlaneWaves m_arrivals;            //!< of all clusters but the first
    std::vector<Station> m_course;
    double m_meanRays;
    mutable std::vector<Riders> m_riders; //!< by cluster, the first one last
};

Ieee4aField::Ieee4aField(const Ieee4aModel& model, uint64_t seed)
    : m_model(model),
      m_law(model.GetLaw()),
      m_seed(seed),
      m_rng(seed),
      m_firstShadowing(FIRST_CLUSTER_DISTANCE_M, m_rng),
      m_firstFading(FIRST_RAY_DISTANCE_M, m_rng),
      m_count(COUNT_DISTANCE_M, m_rng),
      m_meanRays(LayCourse()),
      m_riders(CLUSTER_SLIDERS + 1)
{
    if (m_law.clusters.mean == 0)
    {
        return;
    }
    const double lapsPerM = CLUSTER_PACE * LapsPerM(m_model.GetClusterSpanNs());
    for (unsigned i = 0; i < CLUSTER_SLIDERS; ++i)
    {
        m_arrivals.Add(lapsPerM, lapsPerM, m_rng);
        if (const double more = gsl_cdf_poisson_Q(i + 1, m_law.clusters.mean); more > 1e-9)
        {
            m_countSteps.push_back(gsl_cdf_ugaussian_Qinv(more));
        }
    }
}

double
Ieee4aField::LayCourse()
{
    // The mean number of rays up to a delay t is rate t + excess (1 - exp(-settling t)).
    const double rate = m_model.GetRayRatePerNs();
    const auto [first, second, share] = m_law.gaps;
    const double settling = m_law.IsDense() ? 1 : (1 - share) * first + share * second;
    const double excess =
        m_law.IsDense() ? 0 : (share * first + (1 - share) * second - rate) / settling;
    const auto countUpTo = [&](double ns) {
        return rate * ns - excess * std::expm1(-settling * ns);
    };

    const double startNs = m_law.IsDense() ? TAP_NS / 2 : 0;
    const double endNs = m_law.profile.growth > 0 ? m_model.GetReachNs()
                                                  : Ieee4aModel::DECAYS * m_law.profile.decayNs;
    const double rays = countUpTo(endNs - startNs);
    double ns = 0;
    for (size_t step = 0; step <= COURSE_STEPS + 1; ++step)
    {
        for (int round = 0; round < 3; ++round) // of Newton's method, from the last station
        {
            ns += (rays * static_cast<double>(step) / COURSE_STEPS - countUpTo(ns)) /
                  (rate + excess * settling * std::exp(-settling * ns));
        }
        const double nepers = m_law.GetRayNepers(startNs + ns, m_law.profile.decayNs);
        m_course.push_back({startNs + ns, nepers, std::exp(nepers)});
    }
    return rays;
}

std::vector<Ieee4aField::Head>
Ieee4aField::FindHeads(const LinkEnds& ends, double& endNs) const
{
    const NakagamiTable& fading = m_model.GetFading(true);
    const double normal = m_firstFading.At(ends);
    const double first =
        std::max(m_law.fading.firstM, std::exp(m_law.fading.mean)) > STEADY_M
            ? fading.GetQuantile(GaussianTail(normal))
            : fading.GetQuantile(1 - 2 * GaussianTail(std::abs(normal))) *
                  std::copysign(std::clamp(std::abs(normal) / SIGN_BLUR, 1e-9, 1.0), normal);
    std::vector<Head> heads{
        {CLUSTER_SLIDERS, 0, m_law.GetClusterNepers(0, m_firstShadowing.At(ends)), first}};
    if (m_countSteps.empty())
    {
        return heads;
    }

    const double spanNs = m_model.GetClusterSpanNs();
    PlaneWaves::Phases phases;
    m_arrivals.Find(ends, phases);
    const uint32_t limit = GetFillLimit(m_law.clusters.ratePerNs * spanNs / CLUSTER_SLIDERS);
    std::vector<std::pair<double, size_t>> arrivals;
    arrivals.reserve(CLUSTER_SLIDERS);
    for (size_t i = 0; i < CLUSTER_SLIDERS; ++i)
    {
        if (phases.bits[i] >> 16 < limit)
        {
            arrivals.emplace_back(GetShare(phases.turns[i]) * spanNs, i);
        }
    }
    std::sort(arrivals.begin(), arrivals.end());

    // The first arrival that does not count ends the rest. Unlike a rank, its delay is continuous.
    // The field is at one number of clusters, or blends two.
    const double count = m_count.At(ends);
    double more = 0;
    for (const double step : m_countSteps)
    {
        const double past = Saturate(0.5 + (count - step) / COUNT_BLUR);
        more += past * past * (3 - 2 * past); // so that an amplitude rises with a finite slope
    }
    const auto fewer = static_cast<size_t>(more);
    const auto blend = [&](auto function) {
        const auto at = [&](size_t rank) {
            return function(rank < arrivals.size() ? arrivals[rank].first : spanNs);
        };
        return at(fewer) + (more - static_cast<double>(fewer)) * (at(fewer + 1) - at(fewer));
    };
    endNs = blend([](double ns) { return ns; });
    const double fadeNs = FADE_IN_GAPS / m_law.clusters.ratePerNs;
    for (const auto& [delayNs, i] : arrivals)
    {
        const double weight = blend([&, ownNs = delayNs](double ns) {
            return std::pow(Saturate((ns - ownNs) / fadeNs), 2);
        });
        if (weight == 0)
        {
            break;
        }
        const uint64_t bits = Scramble(phases.bits[i]);
        const double shadowing =
            gsl_cdf_ugaussian_Pinv((static_cast<double>(bits >> 48) + 0.5) * 0x1p-16);
        heads.push_back({i,
                         delayNs,
                         m_law.GetClusterNepers(delayNs, shadowing) + 0.5 * std::log(weight),
                         fading.Pick(bits),
                         AddSlopes({}, m_arrivals, i, ends, phases.turns[i], spanNs),
                         weight});
    }
    return heads;
}

template <class Weigh>
void
Ieee4aField::AddRiders(const Head& head, const LinkEnds& ends, Found found, Weigh weigh) const
{
    const long sliders =
        m_law.IsDense() ? std::lround(m_meanRays)
                        : std::max(std::lround(RAY_SLIDERS_PER_RAY * m_meanRays), MIN_RAY_SLIDERS);
    std::vector<PlaneWaves>& sets = m_riders[head.slider].sets;
    std::call_once(m_riders[head.slider].drawn, [&] {
        Rng rng(MakeSeed({m_seed, head.slider}));
        const double lapsPerM = LapsPerM(m_meanRays / m_model.GetRayRatePerNs());
        for (long i = 0; i < sliders; ++i)
        {
            (i % PlaneWaves::MAX_SIZE == 0 ? sets.emplace_back() : sets.back())
                .Add(lapsPerM, lapsPerM, rng);
        }
    });
    const uint32_t limit =
        GetFillLimit(m_law.IsDense() ? 1 : m_meanRays / static_cast<double>(sliders));
    const NakagamiTable& fading = m_model.GetFading(false);
    thread_local std::vector<PlaneWaves::Phases> buffer;
    std::vector<PlaneWaves::Phases>& all = buffer;
    all.resize(std::max(all.size(), sets.size()));
    for (size_t set = 0; set < sets.size(); ++set)
    {
        sets[set].Find(ends, all[set]);
    }
    const std::optional<Crowding> crowding =
        m_law.IsDense() ? std::make_optional<Crowding>(all, sliders) : std::nullopt;
    std::array<uint16_t, PlaneWaves::MAX_SIZE> filled;
    for (size_t set = 0; set < sets.size(); ++set)
    {
        const PlaneWaves& waves = sets[set];
        const PlaneWaves::Phases& phases = all[set];
        // Written first and kept afterwards: a branch on a fair coin would cost more than the ray.
        size_t count = 0;
        for (size_t i = 0; i < waves.GetSize(); ++i)
        {
            filled[count] = static_cast<uint16_t>(i);
            count += static_cast<size_t>(phases.bits[i] >> 16 < limit);
        }
        for (size_t n = 0; n < count; ++n)
        {
            const size_t i = filled[n];
            const double place = GetShare(phases.turns[i]) * double{COURSE_STEPS};
            const auto step = static_cast<int>(place);
            const Station& from = m_course[step];
            const Station& to = m_course[step + 1];
            const auto between = [&](double Station::*member) {
                return from.*member + (place - step) * (to.*member - from.*member);
            };
            Station station{head.delayNs + between(&Station::delayNs),
                            between(&Station::nepers),
                            between(&Station::amplitude)};
            if (!weigh(station))
            {
                continue;
            }
            if (crowding)
            {
                const float power = crowding->GetPower(phases.turns[i]);
                station.amplitude *= std::sqrt(power);
                station.nepers += 0.5F * std::log(power);
            }
            found.rays.push_back(
                {station.delayNs, station.amplitude * fading.Pick(phases.bits[i]), station.nepers});
            if (found.slopes != nullptr)
            {
                const double spanNs = (to.delayNs - from.delayNs) * COURSE_STEPS;
                found.slopes->push_back(
                    AddSlopes(head.slopes, waves, i, ends, phases.turns[i], spanNs));
            }
        }
    }
}

void
Ieee4aField::AddShared(const std::vector<Head>& heads,
                       double endNs,
                       const LinkEnds& ends,
                       Found found) const
{
    // A cluster takes over within a tap, and of two that cross, each has its share of what follows.
    const auto getBegun = [](const Head& head, double delayNs) {
        return Saturate((delayNs - head.delayNs) / TAP_NS);
    };
    const auto getHold = [](const Head& head, const Head& over) {
        const bool overFirst = over.slider == CLUSTER_SLIDERS;
        return &head == &over || head.slider == CLUSTER_SLIDERS
                   ? 0
                   : head.weight *
                         (overFirst ? 1 : Saturate(0.5 + (head.delayNs - over.delayNs) / TAP_NS));
    };

    struct Tenure
    {
        double endNs;
        double aloneNs; //!< until which no other cluster takes from it
        double perNs;   //!< one over its decay time
    };

    std::vector<Tenure> tenures;
    for (const Head& head : heads)
    {
        const double decayNs = m_law.GetDecayNs(head.delayNs);
        Tenure tenure{head.delayNs + Ieee4aModel::DECAYS * decayNs, HUGE_VAL, 1 / decayNs};
        for (const Head& other : heads)
        {
            const double hold = getHold(other, head);
            tenure.aloneNs = std::min(tenure.aloneNs, hold > 0 ? other.delayNs : HUGE_VAL);
            tenure.endNs = std::min(tenure.endNs, hold >= 1 ? other.delayNs + TAP_NS : HUGE_VAL);
        }
        tenures.push_back(tenure);
    }
    AddRiders(heads[0], ends, found, [&](Station& ray) {
        if (ray.delayNs >= endNs)
        {
            return false;
        }
        double power = 0;
        for (size_t k = 0; k < heads.size(); ++k)
        {
            if (ray.delayNs >= tenures[k].endNs || ray.delayNs <= heads[k].delayNs)
            {
                continue;
            }
            double share = k == 0 ? 1 : getBegun(heads[k], ray.delayNs);
            for (size_t j = 0; ray.delayNs > tenures[k].aloneNs && j < heads.size(); ++j)
            {
                share *= 1 - getHold(heads[j], heads[k]) * getBegun(heads[j], ray.delayNs);
            }
            power +=
                share *
                std::exp(static_cast<float>(2 * heads[k].nepers -
                                            (ray.delayNs - heads[k].delayNs) * tenures[k].perNs));
        }
        power *= Saturate((endNs - ray.delayNs) / TAP_NS);
        if (power < 1e-30)
        {
            return false;
        }
        ray.nepers = 0.5 * std::log(static_cast<float>(power));
        ray.amplitude = std::sqrt(power);
        return true;
    });
}

void
Ieee4aField::FindRays(const LinkEnds& ends, Found found) const
{
    double endNs = HUGE_VAL;
    const std::vector<Head> heads = FindHeads(ends, endNs);
    const double firstNepers = m_law.GetRayNepers(0, m_law.profile.decayNs);
    for (const Head& head : heads)
    {
        const double nepers = head.nepers + firstNepers;
        found.rays.push_back({head.delayNs, head.fading * std::exp(nepers), nepers});
        if (found.slopes != nullptr)
        {
            found.slopes->push_back(head.slopes);
        }
    }
    if (m_law.profile.growth > 0)
    {
        AddShared(heads, endNs, ends, found);
        return;
    }
    for (const Head& head : heads)
    {
        const double amplitude = std::exp(head.nepers);
        AddRiders(head, ends, found, [&](Station& ray) {
            ray.nepers += head.nepers;
            ray.amplitude *= amplitude;
            return true;
        });
    }
}

Multipath
Ieee4aField::At(const Point& a, const Point& b) const
{
    thread_local std::vector<Ray> rays;
    rays.clear();
    FindRays({a, b}, {rays, nullptr});
    return Multipath(rays);
}

std::vector<TracedRay>
Ieee4aField::Trace(const Point& a, const Point& b) const
{
    std::vector<Ray> rays;
    std::vector<Slopes> slopes;
    FindRays({a, b}, {rays, &slopes});
    return AddDirections(rays, slopes, a, b);
}

} // namespace

std::unique_ptr<const MultipathField>
Ieee4aModel::MakeField(uint64_t seed) const
{
    return std::make_unique<Ieee4aField>(*this, seed);
}

} // namespace ns3::uwb
