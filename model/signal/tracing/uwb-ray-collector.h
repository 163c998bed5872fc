// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RAY_COLLECTOR_H
#define UWB_RAY_COLLECTOR_H

#include "uwb-beam.h"
#include "uwb-building.h"

#include "ns3/uwb-multipath.h"

namespace ns3::uwb
{

/** A ray that walls and edges have made. */
struct SpecularRay
{
    double delayNs; //!< from one antenna to the other, with its phase
    float gain;     //!< as in TracedRay
    float lengthM;
};

/**
 * Turns the routes that a link has in the plan into rays: straight, by way of floor and ceiling,
 * and over the tops of walls. The polarisation is vertical at both ends, and what a surface turns
 * into the other one is dropped.
 */
class RayCollector
{
  public:
    /** Where a route turns. */
    struct Turn
    {
        PlanPoint position; //!< in a penumbra, the mirror's end
        double alongM;
        const Panel* mirror = nullptr; //!< none at a corner
        float cosine = 0;              //!< of the angle of incidence on that, in the plan
    };

    using Turns = boost::container::small_vector<Turn, 8>;

    /** The ways past a corner: across the spokes within the bend, and across the others. */
    struct Bend
    {
        Turn turn;
        double nu;
        std::array<Beam::Covers, 2> spokes;
    };

    /**
     * \param building must outlive this
     * \param config the reflections, and whether edges diffract
     * \param ends the antennas
     * \param courses if not null, takes each ray with its course too
     */
    RayCollector(const Building& building,
                 const ChannelConfig& config,
                 const Ends& ends,
                 std::vector<TracedRay>* courses);

    /** \return the wavelength that sets the width of beams, which is next to none without
     * diffraction */
    double GetWavelengthM() const
    {
        return m_wavelengthM;
    }

    /** \return the share of its field that a ray so long must keep, or be too weak to count */
    double GetLeastShare(double lengthM) const
    {
        return FAINTEST * m_strongest * std::max(lengthM / m_oneMetre, 1.0);
    }

    /** \return by how much the strongest ray so far is weaker than one in free space */
    double GetShadowDb() const;

    /** \return the most of its field that any ray along a route keeps of its reflections */
    double BoundReflections(const Turns& turns, double lengthM) const;

    /** Adds the rays along the straight line. */
    void AddDirect(const Beam& beam, double lengthM);

    /** Adds those of a route by way of mirrors. \param weight of all its field */
    void AddReflected(const Beam& beam, const Turns& turns, double lengthM, double weight);

    /** Adds those of a route round a corner. \param legs to it and from it */
    void AddDiffracted(const std::array<Beam, 2>& legs,
                       const Bend& bend,
                       double lengthM,
                       double weight);

    /** \return all rays, of which those far below the strongest have faded out */
    std::vector<SpecularRay> Finish();

  private:
    static constexpr float FAINTEST =
        0.02F; //!< amplitude, against the strongest; it fades from twice that

    struct Profile;

    template <class Visit>
    void ForEachProfile(double lengthM, size_t bounces, const Visit& visit) const;

    /** \return the reflections that a route by some mirrors has left for floor and ceiling */
    size_t CountBounces(const Turns& turns) const;

    double GetShareOver(double heightM, double alongM, const Profile& profile) const;
    Attenuation Pass(const Beam::Cover& cover, double startM, const Profile& profile) const;
    Beam::Passages Pass(const Beam::Covers& covers, double startM, const Profile& profile) const;
    Attenuation Reflect(const Turns& turns, const Profile& profile) const;
    void AddOverTop(const Beam& beam, size_t wall, const Profile& straight);
    void Add(const Attenuation& attenuation,
             double factor,
             const Profile& profile,
             const Turns& turns,
             TracedRay::Kind kind);
    TracedRay Describe(const Profile& profile, const Turns& turns) const;

    const Building& m_building;
    const ChannelConfig& m_config;
    Ends m_ends;
    std::vector<TracedRay>* m_courses;
    double m_wavelengthM;
    double m_oneMetre; //!< the gain in free space there
    Attenuation::Amplitudes
        m_weights;             //!< each subband's share of the power that free space lets through
    float m_strongest = 1e-7F; //!< which makes all rays fade out by -174 dB
    std::vector<SpecularRay> m_rays;
};

/** \return 1 up to a value, 0 from another on, and a smooth step between */
inline double
FadeOut(double value, double start, double end)
{
    const double left = std::clamp((end - value) / (end - start), 0.0, 1.0);
    return left * left * (3 - 2 * left);
}

/** \return what is kept of the wave from an edge that a ray passes in the open, where it only makes
 * a ripple */
double FadeLitEdge(double nu);

} // namespace ns3::uwb

#endif // UWB_RAY_COLLECTOR_H
