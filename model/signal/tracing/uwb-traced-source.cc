// SPDX-License-Identifier: GPL-2.0-or-later
// The traced channel: the specular rays of a building, and the diffuse tail of its rooms.

#include "uwb-channel-model.h"
#include "uwb-diffuse-tail.h"
#include "uwb-tracer.h"

#include "ns3/uwb-gaussian-field.h"
#include "ns3/uwb-units.h"

#include <boost/math/special_functions/sinc.hpp>

namespace ns3::uwb
{

/** What has been traced between two antennas, which is the same for every seed. */
struct TracedLink
{
    Ends ends;
    std::vector<SpecularRay> rays; //!< by delay
    TailProfile tail;
};

namespace
{

constexpr double FIRST_PATH_DB =
    25; //!< below the strongest ray; an earlier one that is weaker does not count as the first
constexpr double NO_GAIN = 1e-30;

/** The autocorrelation of a pulse that fills a band, which tells how rays add up. */
class BandCorrelation
{
  public:
    explicit BandCorrelation(const Band& band)
    {
        // A rectangle with Gaussian edges. Its carrier is finely sampled, for rays that nearly
        // cancel.
        const double widthGhz = 1e-9 * band.GetWidthHz();
        const double carrierGhz = 0.5e-9 * (band.lowHz + band.highHz);
        m_reachNs = 4 / widthGhz;
        m_stepsPerNs = std::min(400 * carrierGhz, 1e5 / m_reachNs);
        for (int step = 0; step < m_reachNs * m_stepsPerNs + 2; ++step)
        {
            const double t = M_PI * step / m_stepsPerNs;
            m_table.push_back(static_cast<float>(boost::math::sinc_pi(0.75 * widthGhz * t) *
                                                 std::exp(-2 * std::pow(0.1 * widthGhz * t, 2)) *
                                                 std::cos(2 * carrierGhz * t)));
        }
    }

    /** \param rays by delay \return the energy of their sum */
    double GetEnergy(const std::vector<SpecularRay>& rays) const
    {
        double apart = 0;
        double shared = 0;
        for (size_t i = 0; i < rays.size(); ++i)
        {
            double others = 0;
            for (size_t j = i + 1; j < rays.size() && rays[j].delayNs - rays[i].delayNs < m_reachNs;
                 ++j)
            {
                const double place = (rays[j].delayNs - rays[i].delayNs) * m_stepsPerNs;
                const auto step = static_cast<int>(place);
                others += rays[j].gain *
                          (m_table[step] + (place - step) * (m_table[step + 1] - m_table[step]));
            }
            apart += rays[i].gain * rays[i].gain;
            shared += 2 * rays[i].gain * others;
        }
        return std::max(apart + shared, 1e-4 * apart);
    }

  private:
    double m_reachNs;
    double m_stepsPerNs;
    std::vector<float> m_table;
};

/** Every path has a law of its own: its specular rays are fixed, and only its tail is random. */
class TracedSource : public RaySource
{
  public:
    TracedSource(const ChannelConfig& config,
                 const std::vector<Wall>& walls,
                 const Band& band,
                 uint64_t seed)
        : m_config(config),
          m_building(config, walls, band),
          m_rooms(m_building),
          m_correlation(band),
          m_rng(seed),
          m_rangeErrors(RANGE_ERROR_DISTANCE_M, m_rng),
          m_field(m_rng.Bits(), band),
          m_drawnField(1, band)
    {
    }

    std::vector<TracedRay> Trace(const Point& a, const Point& b) const override
    {
        std::vector<TracedRay> courses;
        std::vector<Ray> diffuse;
        m_field.AddRays(TraceLink(a, b, &courses).tail, {a, b}, diffuse, &courses);
        return courses;
    }

    Path GetMeanPath(const Point& a, const Point& b) const override;

    Path GetPath(const Point& a, const Point& b) const override
    {
        return GetMeanPath(a, b);
    }

    Path GetBestPath(const Point& a, const Point& b) const override
    {
        constexpr double MAX_ROOM_GAIN_DB = 20;
        return {std::sqrt(GetSquareM(a, b)), {}, MAX_ROOM_GAIN_DB};
    }

    double GetDistanceLossDb(const Path& path, const Band& band) const override
    {
        return GetFreeSpaceLossDb(path.distanceM, band.GetCentreHz());
    }

    Multipath GetRays(const Path& path, const Point& a, const Point& b) const override
    {
        return Realise(path, {a, b}, m_field, {a, b});
    }

    double GetRangeError(const Point& a, const Point& b) const override
    {
        return m_rangeErrors.At({a, b});
    }

    size_t CountEnsembles() const override
    {
        return 0;
    }

    LinkRays Draw(const Path& path,
                  const Ends& ends,
                  const ArrayShape& shape,
                  uint64_t seed) const override;

    double GetShadowingDb(const Path& /* path */) const override
    {
        return 0;
    }

    double GetShadowingCorrelation(const Ends& one, const Ends& other) const override
    {
        return one == other ? 1 : 0;
    }

  private:
    TracedLink TraceLink(const Point& a,
                         const Point& b,
                         std::vector<TracedRay>* courses = nullptr) const;

    /** \return the rays between two antennas at the ends of a path, with the tail that a field has
     * at two others */
    Multipath Realise(const Path& path,
                      const Ends& antennas,
                      const DiffuseField& field,
                      const Ends& inField) const;

    ChannelConfig m_config;
    Building m_building;
    Rooms m_rooms;
    BandCorrelation m_correlation;
    Rng m_rng;
    GaussianField m_rangeErrors;
    DiffuseField m_field;
    DiffuseField m_drawnField; //!< which does not depend on the seed
};

TracedLink
TracedSource::TraceLink(const Point& a, const Point& b, std::vector<TracedRay>* courses) const
{
    for (const double z : {a[2], b[2]})
    {
        m_config.CheckHeight("node.position", z);
    }
    TracedLink tracing{{a, b}, TraceSpecular(m_building, m_config, a, b, courses), {}};
    std::sort(tracing.rays.begin(),
              tracing.rays.end(),
              [](const SpecularRay& x, const SpecularRay& y) { return x.delayNs < y.delayNs; });
    if (m_config.diffuse)
    {
        tracing.tail = TailProfile({m_rooms.At(a), m_rooms.At(b)},
                                   tracing.rays,
                                   std::sqrt(GetSquareM(a, b)),
                                   m_building.band);
    }
    return tracing;
}

Path
TracedSource::GetMeanPath(const Point& a, const Point& b) const
{
    const auto tracing = std::make_shared<TracedLink>(TraceLink(a, b));
    Path path{std::sqrt(GetSquareM(a, b))};
    path.tracing = tracing;
    float strongest = 0;
    for (const SpecularRay& ray : tracing->rays)
    {
        strongest = std::max(strongest, std::abs(ray.gain));
    }
    static const double FIRST_PATH_AMPLITUDE = FromDb(-FIRST_PATH_DB / 2);
    for (const SpecularRay& ray : tracing->rays)
    {
        if (std::abs(ray.gain) >= FIRST_PATH_AMPLITUDE * strongest)
        {
            path.distanceM = ray.delayNs * LIGHT_M_PER_NS;
            path.wallDelayNs = std::round(1e4 * (ray.delayNs - ray.lengthM / LIGHT_M_PER_NS)) / 1e4;
            break;
        }
    }
    const double gain =
        std::clamp(m_correlation.GetEnergy(tracing->rays) + tracing->tail.gain, NO_GAIN, 1.0);
    path.obstruction.lossDb = -ToDb(gain) - GetDistanceLossDb(path, m_building.band);
    return path;
}

Multipath
TracedSource::Realise(const Path& path,
                      const Ends& antennas,
                      const DiffuseField& field,
                      const Ends& inField) const
{
    const bool known =
        antennas == path.tracing->ends || Ends{antennas[1], antennas[0]} == path.tracing->ends;
    const std::optional<TracedLink> own =
        known ? std::nullopt : std::optional(TraceLink(antennas[0], antennas[1]));
    const TracedLink& tracing = own ? *own : *path.tracing;
    const double zeroNs = path.distanceM / LIGHT_M_PER_NS;
    const double scale =
        FromDb((path.obstruction.lossDb + GetDistanceLossDb(path, m_building.band)) / 2);
    thread_local std::vector<Ray> rays;
    rays.clear();
    TailProfile tail = tracing.tail;
    tail.gain *= scale * scale;
    tail.startNs -= zeroNs;
    double energy = tail.gain;
    for (const SpecularRay& ray : tracing.rays)
    {
        const double gain = scale * ray.gain;
        rays.push_back({ray.delayNs - zeroNs, gain, std::log(static_cast<float>(std::abs(gain)))});
        energy += gain * gain;
    }
    if (rays.empty())
    {
        // A receiver needs something to aim at, though the path's loss lets nothing of it through.
        return {{{0, 1e-3}}, 1e-6, {}};
    }
    field.AddRays(tail, inField, rays);
    return {rays, energy, {}};
}

LinkRays
TracedSource::Draw(const Path& path, const Ends& ends, const ArrayShape& shape, uint64_t seed) const
{
    // The tail is that of two other places in a field, so far off that draws are unrelated.
    constexpr double FIELD_M = 1e4;
    Rng rng(seed);
    const auto drawArray = [&] {
        return AntennaArray{{FIELD_M * rng.Uniform(), FIELD_M * rng.Uniform(), 0}, shape.spacingM};
    };
    const std::array drawn{drawArray(), drawArray()};
    const AntennaArray sender{ends[0], shape.spacingM};
    const AntennaArray receiver{ends[1], shape.spacingM};
    LinkRays rays;
    for (int pair = 0; pair < shape.tx * shape.rx; ++pair)
    {
        const int tx = pair % shape.tx;
        const int rx = pair / shape.tx;
        rays.push_back(std::make_shared<Multipath>(
            Realise(path, {sender[tx], receiver[rx]}, m_drawnField, {drawn[0][tx], drawn[1][rx]})));
    }
    return rays;
}

} // namespace

std::shared_ptr<const RaySource>
MakeTracedSource(const ChannelConfig& config,
                 const std::vector<Wall>& walls,
                 const Band& band,
                 uint64_t seed)
{
    return std::make_shared<TracedSource>(config, walls, band, seed);
}

} // namespace ns3::uwb
