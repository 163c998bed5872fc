// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SURFACE_H
#define UWB_SURFACE_H

#include "ns3/uwb-material.h"

#include <Eigen/Core>

#include <atomic>
#include <mutex>

namespace ns3::uwb
{

constexpr int SUBBANDS = 8; //!< of equal width, into which the tracer divides its band

/** What a ray keeps of its field after some walls. */
struct Attenuation
{
    using Amplitudes = Eigen::Array<float, SUBBANDS, 1>;

    Amplitudes amplitudes = Amplitudes::Ones(); //!< signed; by subband, the root of the mean power
    float delayNs = 0; //!< which gives the phase at the band's centre, apart from that sign

    /** Adds another wall's. */
    void operator*=(const Attenuation& other)
    {
        amplitudes *= other.amplitudes;
        delayNs += other.delayNs;
    }
};

/** The parts of one ray that have met different walls, as one. */
class Blend
{
  public:
    /** Adds a part with its share of the field. */
    void Add(float share, const Attenuation& part)
    {
        const float weight = share * std::abs(part.amplitudes(SUBBANDS / 2));
        m_amplitudes += share * part.amplitudes;
        m_weight += weight;
        m_delaysNs += weight * part.delayNs;
    }

    /** \return their sum, with the mean of their delays */
    Attenuation Get() const
    {
        return {m_amplitudes, m_delaysNs / m_weight};
    }

  private:
    Attenuation::Amplitudes m_amplitudes = Attenuation::Amplitudes::Zero();
    float m_weight = 1e-30F;
    float m_delaysNs = 0;
};

/**
 * What a wall, a floor or a ceiling does to a ray, as tables over the angle of incidence that are
 * filled when first used. Threads may share it.
 */
class Surface
{
  public:
    /** How a ray meets it. */
    struct Incidence
    {
        float cosine;  //!< of the angle from the normal
        float teShare; //!< of its power, in the wave whose electric field lies along the surface
    };

    /** The shares of the power that comes from all sides, in both polarisations. */
    struct Means
    {
        double reflected = 0;
        double transmitted = 0;
    };

    /** A slab of a material. */
    Surface(const Slab& slab, const Band& band);

    /** A screen with one loss at all angles, which reflects nothing. */
    explicit Surface(double lossDb);

    /** \return the reflection of the field along it, which is -1 on metal */
    Attenuation Reflect(const Incidence& incidence) const
    {
        return Read(GetTables().reflections, incidence);
    }

    /** \return the transmission, against that of the air in its place */
    Attenuation Transmit(const Incidence& incidence) const
    {
        return Read(GetTables().transmissions, incidence);
    }

    /** \return the most of its field that a ray keeps in passing, at this cosine or a smaller one
     */
    float BoundTransmission(float cosine) const
    {
        return GetTables().bounds[static_cast<size_t>(std::min(cosine * STEPS + 1, float{STEPS}))];
    }

    /** \return what it does to a diffuse field */
    const Means& GetMeans() const
    {
        return GetTables().means;
    }

  private:
    static constexpr int STEPS = 64; //!< of the cosine

    using Table = std::vector<std::array<Attenuation, 2>>; //!< by cosine, TE and TM

    struct Tables
    {
        Table reflections;
        Table transmissions;
        std::array<float, STEPS + 1> bounds{};
        Means means;
    };

    static Attenuation Read(const Table& table, const Incidence& incidence);

    const Tables& GetTables() const
    {
        return m_filled.load(std::memory_order_acquire) ? m_tables : Fill();
    }

    const Tables& Fill() const;
    void FillSlab(const Slab& slab) const;

    std::optional<Slab> m_slab;
    Band m_band{};
    double m_lossDb = 0;
    mutable std::once_flag m_filling;
    mutable std::atomic<bool> m_filled{false}; //!< quicker to ask than that
    mutable Tables m_tables;
};

} // namespace ns3::uwb

#endif // UWB_SURFACE_H
