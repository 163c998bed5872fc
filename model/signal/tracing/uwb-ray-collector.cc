// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ray-collector.h"

#include "uwb-knife-edge.h"

#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr double SHARP_WAVELENGTH_M = 1e-9; //!< gives beams of a tenth of a millimetre

/** \return the height that one in the images of a storey stands for */
double
FoldHeight(double z, double ceilingM)
{
    return ceilingM > 0 ? std::abs(z - 2 * ceilingM * std::floor(z / (2 * ceilingM) + 0.5)) : z;
}

/** \return a wall's attenuation of a ray of which a share passes over it */
Attenuation
LetOver(const Attenuation& through, double over)
{
    Blend blend;
    blend.Add(static_cast<float>(over), {});
    blend.Add(static_cast<float>(1 - over), through);
    return blend.Get();
}

Point
GetUnitVector(const Point& from, const Point& to)
{
    return from == to ? Point{1, 0, 0}
                      : AddScaled({}, 1 / std::sqrt(GetSquareM(from, to)), AddScaled(to, -1, from));
}

} // namespace

double
FadeLitEdge(double nu)
{
    return FadeOut(nu, PENUMBRA_NU, 2 * PENUMBRA_NU);
}

/** A ray from the side, with floor and ceiling unfolded. */
struct RayCollector::Profile
{
    Profile(double ownStartZ, double ownEndZ, double ownPlanM)
        : startZ(ownStartZ),
          endZ(ownEndZ),
          planM(ownPlanM),
          lengthM(std::sqrt(planM * planM + (endZ - startZ) * (endZ - startZ))),
          level(static_cast<float>(planM / lengthM))
    {
    }

    double GetZ(double alongM) const
    {
        return startZ + (endZ - startZ) * alongM / planM;
    }

    /** \return by how much nu grows with each metre of height there */
    double GetNuPerM(double alongM, double wavelengthM) const
    {
        return std::sqrt(2 * level * level * level * planM /
                         (wavelengthM * std::max(alongM * (planM - alongM), 1e-18)));
    }

    Surface::Incidence Meet(float planCosine) const
    {
        const float cosine = level * planCosine;
        const float sines = 1 - cosine * cosine;
        return {cosine, sines > 1e-6F ? (1 - planCosine * planCosine) / sines : 1};
    }

    double startZ;
    double endZ;
    double planM;
    double lengthM;
    float level;                  //!< the cosine of its elevation
    Attenuation bounces{};        //!< off floor and ceiling
    std::optional<double> topZ{}; //!< of the wall over which it bends, at its one turn
};

RayCollector::RayCollector(const Building& building,
                           const ChannelConfig& config,
                           const Ends& ends,
                           std::vector<TracedRay>* courses)
    : m_building(building),
      m_config(config),
      m_ends(ends),
      m_courses(courses),
      m_wavelengthM(config.diffraction ? building.wavelengthM : SHARP_WAVELENGTH_M),
      m_oneMetre(1e9 * LIGHT_M_PER_NS / (4 * M_PI * building.band.GetCentreHz()))
{
    const auto [lowHz, highHz] = building.band;
    const auto inverses =
        Eigen::Array<double, SUBBANDS + 1, 1>::LinSpaced(lowHz, highHz).inverse().eval();
    m_weights = ((inverses.head<SUBBANDS>() - inverses.tail<SUBBANDS>()) / (1 / lowHz - 1 / highHz))
                    .cast<float>();
    m_rays.reserve(128);
}

template <class Visit>
void
RayCollector::ForEachProfile(double lengthM, size_t bounces, const Visit& visit) const
{
    const double startZ = m_ends[0][2];
    const double endZ = m_ends[1][2];
    visit(Profile(startZ, endZ, lengthM));
    const double ceilingM = m_building.ceilingM;
    for (const int way : {-1, 1})
    {
        const std::array levels{way < 0 ? m_building.floor : m_building.ceiling,
                                way < 0 ? m_building.ceiling : m_building.floor};
        for (size_t count = 1; count <= bounces && levels.at((count - 1) % 2) != nullptr; ++count)
        {
            Profile profile(startZ,
                            way * static_cast<double>(count) * ceilingM +
                                (count % 2 == 0 ? endZ : ceilingM - endZ),
                            lengthM);
            const auto cosine =
                static_cast<float>(std::abs(profile.endZ - startZ) / profile.lengthM);
            for (size_t bounce = 0; bounce < count; ++bounce)
            {
                // The wave is TM, and its upright field has the opposite sign of that along the
                // floor.
                profile.bounces *= levels.at(bounce % 2)->Reflect({cosine, 0});
                profile.bounces.amplitudes *= -1;
            }
            visit(profile);
        }
    }
}

double
RayCollector::GetShareOver(double heightM, double alongM, const Profile& profile) const
{
    if (std::isinf(heightM) || heightM == 0)
    {
        return heightM == 0 ? 1 : 0;
    }
    const double ceilingM = m_building.ceilingM;
    const double z = FoldHeight(profile.GetZ(alongM), ceilingM);
    const double nuPerM = profile.GetNuPerM(alongM, m_wavelengthM);
    const auto getAbove = [&](double edgeZ) { return GetPenumbra(nuPerM * (edgeZ - z)); };
    // The wall's images stand beyond the ceiling and under the floor.
    return getAbove(heightM) +
           (ceilingM > 0 ? 1 - getAbove(-heightM) - getAbove(2 * ceilingM - heightM) : 0);
}

Attenuation
RayCollector::Pass(const Beam::Cover& cover, double startM, const Profile& profile) const
{
    const Attenuation through = cover.panel->surface->Transmit(profile.Meet(cover.cosine));
    return std::isinf(cover.panel->heightM)
               ? through
               : LetOver(through,
                         GetShareOver(cover.panel->heightM, startM + cover.alongM, profile));
}

Beam::Passages
RayCollector::Pass(const Beam::Covers& covers, double startM, const Profile& profile) const
{
    Beam::Passages passages;
    for (const Beam::Cover& cover : covers)
    {
        passages.push_back(Pass(cover, startM, profile));
    }
    return passages;
}

void
RayCollector::AddDirect(const Beam& beam, double lengthM)
{
    ForEachProfile(lengthM, m_config.GetReflections(), [&](const Profile& profile) {
        const bool straight = profile.endZ == m_ends[1][2];
        beam.ForEachPart(Pass(beam.GetCovers(), 0, profile),
                         [&](float share, const Attenuation& part) {
                             Add(part,
                                 share,
                                 profile,
                                 {},
                                 straight ? TracedRay::Kind::DIRECT : TracedRay::Kind::REFLECTED);
                         });
    });
    for (size_t wall = 0; m_config.diffraction && wall < beam.GetCovers().size(); ++wall)
    {
        if (!std::isinf(beam.GetCovers()[wall].panel->heightM))
        {
            AddOverTop(beam, wall, Profile(m_ends[0][2], m_ends[1][2], lengthM));
        }
    }
}

void
RayCollector::AddOverTop(const Beam& beam, size_t wall, const Profile& straight)
{
    const Beam::Covers& covers = beam.GetCovers();
    const Beam::Cover& cover = covers[wall];
    const double topZ = cover.panel->heightM;
    const double alongM =
        std::clamp(cover.alongM, 1e-6 * straight.planM, (1 - 1e-6) * straight.planM);
    const std::array legs{Profile(straight.startZ, topZ, alongM),
                          Profile(topZ, straight.endZ, straight.planM - alongM)};
    Profile bent = straight;
    bent.lengthM = legs[0].lengthM + legs[1].lengthM;
    bent.topZ = topZ;
    const double nu = std::sqrt(4 * std::max(bent.lengthM - straight.lengthM, 0.0) / m_wavelengthM);

    // Deygout's method: other tops take their loss off the legs. Each edge in turn is the main one,
    // with a share that goes by the depth of its shadow.
    const auto getDepth = [&](const Beam::Cover& any) {
        const double belowM = std::max(any.panel->heightM - straight.GetZ(any.alongM), 0.0);
        return std::min(belowM * straight.GetNuPerM(any.alongM, m_wavelengthM), 1e3);
    };
    const double ownDepth = 1 + std::pow(getDepth(cover), 2);
    double depths = ownDepth;
    Beam::Passages passages;
    for (const Beam::Cover& other : covers)
    {
        const size_t leg = other.alongM < alongM ? 0 : 1;
        const double onLegM = other.alongM - (leg == 0 ? 0 : alongM);
        Attenuation& passage = passages.emplace_back();
        passage = &other == &cover ? passage
                                   : other.panel->surface->Transmit(straight.Meet(other.cosine));
        if (&other != &cover && !std::isinf(other.panel->heightM))
        {
            const double belowM = other.panel->heightM - legs.at(leg).GetZ(onLegM);
            passage = LetOver(passage,
                              GetKnifeEdge(belowM * legs.at(leg).GetNuPerM(onLegM, m_wavelengthM)));
            const float shared = std::min(cover.high, other.high) - std::max(cover.low, other.low);
            depths +=
                std::max(shared, 0.0F) / (cover.high - cover.low) * std::pow(getDepth(other), 2);
        }
    }

    const EdgeWave wave = GetEdgeWave(nu);
    const double gapM = m_building.ceilingM > 0 ? m_building.ceilingM - topZ : HUGE_VAL;
    const double open = 1 - 2 * GetPenumbra(2 * gapM * straight.GetNuPerM(alongM, m_wavelengthM));
    const double factor = wave.amplitude * open * ownDepth / depths *
                          (topZ > straight.GetZ(alongM) ? 1 : -FadeLitEdge(nu));
    const PlanPoint start(m_ends[0].data());
    const Turns turns{
        {start + alongM / straight.planM * (PlanPoint(m_ends[1].data()) - start), alongM}};
    Attenuation attenuation = beam.Sum(passages, &cover);
    attenuation.delayNs += static_cast<float>(wave.lateCycles * m_wavelengthM / LIGHT_M_PER_NS);
    Add(attenuation, factor, bent, turns, TracedRay::Kind::DIFFRACTED);
    attenuation *= cover.panel->surface->Transmit(straight.Meet(cover.cosine));
    Add(attenuation, -factor, bent, turns, TracedRay::Kind::DIFFRACTED);
}

Attenuation
RayCollector::Reflect(const Turns& turns, const Profile& profile) const
{
    Attenuation attenuation;
    for (const Turn& turn : turns)
    {
        attenuation *= turn.mirror->surface->Reflect(profile.Meet(turn.cosine));
        attenuation.amplitudes *=
            static_cast<float>(GetShareOver(turn.mirror->hiddenM, turn.alongM, profile) -
                               GetShareOver(turn.mirror->heightM, turn.alongM, profile));
    }
    return attenuation;
}

double
RayCollector::GetShadowDb() const
{
    return 2 *
           ToDb(m_oneMetre /
                (m_strongest * std::max(std::sqrt(GetSquareM(m_ends[0], m_ends[1])), m_oneMetre)));
}

size_t
RayCollector::CountBounces(const Turns& turns) const
{
    const bool guided = turns.size() > m_config.GetReflections() ||
                        std::all_of(turns.begin(), turns.end(), [](const Turn& turn) {
                            return turn.mirror->tall && turn.mirror->metal;
                        });
    // Unless their number is given, the reflections of such a ray count as one.
    return m_config.GetReflections() - (guided && !m_config.reflections ? 1 : turns.size());
}

double
RayCollector::BoundReflections(const Turns& turns, double lengthM) const
{
    return CountBounces(turns) > 0
               ? 1
               : Reflect(turns, {m_ends[0][2], m_ends[1][2], lengthM}).amplitudes.abs().maxCoeff();
}

void
RayCollector::AddReflected(const Beam& beam, const Turns& turns, double lengthM, double weight)
{
    ForEachProfile(lengthM, CountBounces(turns), [&](const Profile& profile) {
        Attenuation attenuation = Reflect(turns, profile);
        if (weight * beam.GetMost() *
                (attenuation.amplitudes * profile.bounces.amplitudes).abs().maxCoeff() >
            GetLeastShare(profile.lengthM))
        {
            attenuation *= beam.Sum(Pass(beam.GetCovers(), 0, profile));
            Add(attenuation, weight, profile, turns, TracedRay::Kind::REFLECTED);
        }
    });
}

void
RayCollector::AddDiffracted(const std::array<Beam, 2>& legs,
                            const Bend& bend,
                            double lengthM,
                            double weight)
{

    ForEachProfile(lengthM,
                   std::min<size_t>(m_config.GetReflections(), 1),
                   [&](const Profile& profile) {
                       const EdgeWave wave = GetEdgeWave(bend.nu * std::sqrt(profile.level));
                       const double factor = weight * wave.amplitude;
                       if (factor * legs[0].GetMost() * legs[1].GetMost() *
                               profile.bounces.amplitudes.abs().maxCoeff() <=
                           GetLeastShare(profile.lengthM))
                       {
                           return;
                       }
                       Attenuation common = legs[0].Sum(Pass(legs[0].GetCovers(), 0, profile));
                       common *= legs[1].Sum(Pass(legs[1].GetCovers(), bend.turn.alongM, profile));
                       common.delayNs +=
                           static_cast<float>(wave.lateCycles * m_wavelengthM / LIGHT_M_PER_NS);
                       // The wave adds the field beyond the corner, and takes that within the bend
                       // away.
                       std::array<Attenuation, 2> ways{common, common};
                       for (size_t way = 0; way < ways.size(); ++way)
                       {
                           for (const Beam::Cover& spoke : bend.spokes.at(way))
                           {
                               ways.at(way) *= Pass(spoke, 0, profile);
                           }
                       }
                       Add(ways[0], -factor, profile, {bend.turn}, TracedRay::Kind::DIFFRACTED);
                       Add(ways[1], factor, profile, {bend.turn}, TracedRay::Kind::DIFFRACTED);
                   });
}

void
RayCollector::Add(const Attenuation& attenuation,
                  double factor,
                  const Profile& profile,
                  const Turns& turns,
                  TracedRay::Kind kind)
{
    const Attenuation::Amplitudes amplitudes = attenuation.amplitudes * profile.bounces.amplitudes;
    const double kept =
        std::copysign(std::sqrt((m_weights * amplitudes.square()).sum()), amplitudes.sum());
    const auto gain =
        static_cast<float>(factor * kept * m_oneMetre / std::max(profile.lengthM, m_oneMetre));
    if (std::abs(gain) <= FAINTEST * m_strongest)
    {
        return;
    }
    m_strongest = std::max(m_strongest, std::abs(gain));
    m_rays.push_back(
        {profile.lengthM / LIGHT_M_PER_NS + attenuation.delayNs + profile.bounces.delayNs,
         gain,
         static_cast<float>(profile.lengthM)});
    if (m_courses != nullptr)
    {
        m_courses->emplace_back(Describe(profile, turns)).kind = kind;
    }
}

TracedRay
RayCollector::Describe(const Profile& profile, const Turns& turns) const
{
    const double ceilingM = m_building.ceilingM;
    Turns plan{{PlanPoint(m_ends[0].data()), 0}};
    plan.insert(plan.end(), turns.begin(), turns.end());
    plan.push_back({PlanPoint(m_ends[1].data()), profile.planM});
    std::vector<Point> course{m_ends[0]};
    for (size_t leg = 1; leg < plan.size(); ++leg)
    {
        const Turn& from = plan[leg - 1];
        Turn& to = plan[leg];
        to.alongM =
            std::max(to.alongM, from.alongM); // in a penumbra, two turns may be out of order
        const double fromZ = profile.GetZ(from.alongM);
        const double toZ = profile.GetZ(to.alongM);
        const int way = toZ > fromZ ? 1 : -1;
        const int firstLevel =
            ceilingM > 0 ? static_cast<int>(std::floor(fromZ / ceilingM)) + (way + 1) / 2 : 0;
        for (int level = firstLevel; ceilingM > 0 && way * (toZ - level * ceilingM) > 0;
             level += way)
        {
            const PlanPoint bounce = from.position + (level * ceilingM - fromZ) / (toZ - fromZ) *
                                                         (to.position - from.position);
            course.push_back({bounce.x(), bounce.y(), level % 2 == 0 ? 0 : ceilingM});
        }
        course.push_back(
            {to.position.x(), to.position.y(), profile.topZ.value_or(FoldHeight(toZ, ceilingM))});
    }
    course.back() = m_ends[1];
    TracedRay ray{0,
                  0,
                  GetUnitVector(course[0], course[1]),
                  GetUnitVector(course.back(), course[course.size() - 2])};
    ray.turns.assign(course.begin() + 1, course.end() - 1);
    return ray;
}

std::vector<SpecularRay>
RayCollector::Finish()
{
    size_t count = 0;
    for (size_t i = 0; i < m_rays.size(); ++i)
    {
        SpecularRay ray = m_rays[i];
        ray.gain *= std::min(std::abs(ray.gain) / (FAINTEST * m_strongest) - 1, 1.0F);
        if (std::abs(m_rays[i].gain) <= FAINTEST * m_strongest)
        {
            continue;
        }
        if (m_courses != nullptr)
        {
            TracedRay& course = (*m_courses)[count] = (*m_courses)[i];
            course.delayNs = ray.delayNs;
            course.gain = ray.gain;
        }
        m_rays[count++] = ray;
    }
    if (m_courses != nullptr)
    {
        m_courses->resize(count);
    }
    return {m_rays.begin(), m_rays.begin() + static_cast<ptrdiff_t>(count)};
}

} // namespace ns3::uwb
