// SPDX-License-Identifier: GPL-2.0-or-later
// The statistical channel: a law of path loss, log-normal shadowing and a multipath model.

#include "uwb-gaussian-field.h"
#include "uwb-ray-source.h"

#include "ns3/uwb-units.h"

#include <algorithm>
#include <mutex>

namespace ns3::uwb
{

namespace
{

constexpr double MAX_SHADOWING_SIGMAS = 4;     //!< by which shadowing may lift a path
constexpr double UNSTATED_WALL_EXPONENT = 3.5; //!< stands in for a loss that is not known

/** \return the loss over a metre at most, by a model's law or else in free space */
double
GetNearLossDb(const std::optional<PathLossLaw>& law, double distanceM, const Band& band)
{
    return law ? std::max(law->GetLossAtOneMetreDb(band) + 2 * ToDb(distanceM), 0.0)
               : GetFreeSpaceLossDb(distanceM, band.GetCentreHz());
}

/** Its two ensembles are the paths in line of sight, and those through walls. */
class StatisticalSource : public RaySource
{
  public:
    StatisticalSource(const ChannelConfig& config,
                      const DualSlope& slope,
                      std::vector<Wall> walls,
                      const Band& band,
                      uint64_t seed)
        : m_config(config),
          m_slope(slope),
          m_walls(std::move(walls)),
          m_band(band),
          m_seed(seed),
          m_rng(seed),
          m_shadowing(config.shadowingDistanceM, m_rng),
          m_rangeErrors(RANGE_ERROR_DISTANCE_M, m_rng),
          m_models{&GetMultipathModel(config.los), &GetMultipathModel(config.nlos)},
          m_laws{m_models[0]->GetPathLoss(), m_models[1]->GetPathLoss()},
          m_dualSlope(config.pathLoss == "dual-slope"),
          m_oneMetreDb{GetNearLossDb(m_laws[0], 1, band), GetNearLossDb(m_laws[1], 1, band)}
    {
    }

    std::vector<TracedRay> Trace(const Point& a, const Point& b) const override
    {
        const Path path = GetPath(a, b);
        std::vector<TracedRay> rays = GetField(path.ensemble, false).Trace(a, b);
        double energy = 0;
        for (const TracedRay& ray : rays)
        {
            energy += ray.gain * ray.gain;
        }
        const double gainDb =
            path.shadowingDb - path.obstruction.lossDb - GetDistanceLossDb(path, m_band);
        for (TracedRay& ray : rays)
        {
            ray.delayNs += path.distanceM / LIGHT_M_PER_NS;
            ray.gain *= std::sqrt(FromDb(gainDb) / energy);
        }
        return rays;
    }

    Path GetMeanPath(const Point& a, const Point& b) const override
    {
        const Obstruction obstruction = FindObstruction(m_walls, a, b);
        return {std::sqrt(GetSquareM(a, b)), obstruction, 0, obstruction.walls > 0 ? 1U : 0U};
    }

    Path GetPath(const Point& a, const Point& b) const override
    {
        Path path = GetMeanPath(a, b);
        path.shadowingDb = GetShadowingDb(path) * m_shadowing.At({a, b});
        return path;
    }

    Path GetBestPath(const Point& a, const Point& b) const override
    {
        Path path = GetMeanPath(a, b);
        path.shadowingDb = MAX_SHADOWING_SIGMAS * GetShadowingDb(path);
        return path;
    }

    /** The log-distance law: that of free space, or the model's own, to 1 m, and 10 n log10(d / 1
     * m) beyond. */
    double GetDistanceLossDb(const Path& path, const Band& band) const override
    {
        if (m_dualSlope)
        {
            return GetFreeSpaceLossDb(path.distanceM, band.GetCentreHz()) +
                   m_slope.GetExcessDb(path.distanceM);
        }
        // The law of an obstructed model holds walls already, so it stands in only for unknown
        // ones.
        const auto& [los, nlos] = m_laws;
        const bool unstated = path.obstruction.unstatedLoss;
        const size_t law = unstated && nlos ? 1 : 0;
        const double losExponent = m_config.losExponent.value_or(los ? los->exponent : 2);
        const double usual = !unstated ? losExponent
                             : nlos    ? nlos->exponent
                                       : std::max(UNSTATED_WALL_EXPONENT, losExponent);
        const double exponent =
            path.obstruction.walls > 0 ? m_config.nlosExponent.value_or(usual) : losExponent;
        const double nearDb =
            path.distanceM >= 1 && band == m_band
                ? m_oneMetreDb.at(law)
                : GetNearLossDb(m_laws.at(law), std::min(path.distanceM, 1.0), band);
        return nearDb + exponent * ToDb(std::max(path.distanceM, 1.0));
    }

    Multipath GetRays(const Path& path, const Point& a, const Point& b) const override
    {
        return GetField(path.ensemble, false).At(a, b);
    }

    double GetRangeError(const Point& a, const Point& b) const override
    {
        return m_rangeErrors.At({a, b});
    }

    size_t CountEnsembles() const override
    {
        return m_walls.empty() ? 1 : 2;
    }

    const MultipathModel* GetModel(const Path& path) const override
    {
        return m_models.at(path.ensemble);
    }

    LinkRays Draw(const Path& path,
                  const Ends& /* ends */,
                  const ArrayShape& shape,
                  uint64_t seed) const override
    {
        const size_t ensemble = path.ensemble;
        Rng rng(seed);
        return shape.tx * shape.rx > 1
                   ? GetField(ensemble, true).Draw(shape, rng)
                   : LinkRays{std::make_shared<Multipath>(m_models.at(ensemble)->Draw(rng))};
    }

    double GetShadowingDb(const Path& path) const override
    {
        return m_config.shadowingDb.value_or(m_models.at(path.ensemble)->GetShadowingDb());
    }

    double GetShadowingCorrelation(const Ends& one, const Ends& other) const override
    {
        return GaussianField::GetCorrelation(one, other, m_config.shadowingDistanceM);
    }

  private:
    /** \param forDraws whether it is the one that does not depend on the seed */
    const MultipathField& GetField(size_t ensemble, bool forDraws) const
    {
        auto& slot = m_fields.at(2 * ensemble + (forDraws ? 1 : 0));
        std::call_once(slot.first, [&] {
            slot.second =
                m_models.at(ensemble)->MakeField(forDraws ? 1 : MakeSeed({m_seed, ensemble + 1}));
        });
        return *slot.second;
    }

    ChannelConfig m_config;
    DualSlope m_slope;
    std::vector<Wall> m_walls;
    Band m_band;
    uint64_t m_seed;
    Rng m_rng;
    GaussianField m_shadowing;
    GaussianField
        m_rangeErrors; //!< they come from the multipath, so they stay while the devices do
    std::array<const MultipathModel*, 2> m_models;
    std::array<std::optional<PathLossLaw>, 2> m_laws;
    bool m_dualSlope;
    std::array<double, 2> m_oneMetreDb; //!< by those laws
    mutable std::array<std::pair<std::once_flag, std::unique_ptr<const MultipathField>>, 4>
        m_fields;
};

} // namespace

std::shared_ptr<const RaySource>
MakeStatisticalSource(const ChannelConfig& config,
                      const DualSlope& slope,
                      std::vector<Wall> walls,
                      const Band& band,
                      uint64_t seed)
{
    return std::make_shared<StatisticalSource>(config, slope, std::move(walls), band, seed);
}

} // namespace ns3::uwb
