// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_BEAM_H
#define UWB_BEAM_H

#include "uwb-surroundings.h"

#include <boost/container/small_vector.hpp>

#include <algorithm>

namespace ns3::uwb
{

/** One leg of a ray in the plan, drawn out to the images of its two ends. */
struct Axis
{
    Axis(const PlanPoint& start, const PlanPoint& end, double ownHand = 1)
        : from(start),
          lengthM(std::max((end - start).norm(), 1e-9)),
          ahead(start == end ? PlanPoint::UnitX() : PlanPoint((end - start) / lengthM)),
          hand(ownHand)
    {
    }

    /** \return how far a point lies to its left, as that was before any reflection */
    double GetLeftM(const PlanPoint& point) const
    {
        return hand * GetCross(ahead, point - from);
    }

    PlanPoint from;
    double lengthM;
    PlanPoint ahead; //!< of unit length
    double hand;     //!< -1 after an odd number of reflections
};

/** The side of a panel on which a ray is reflected. */
struct Face
{
    const Panel* panel = nullptr; //!< none for the whole plane
    double side = 0;              //!< 1 for its left

    /** Cuts a stretch down to its part on this side. \return whether any is left */
    bool Clip(PlanPoint& from, PlanPoint& to) const
    {

        if (panel == nullptr)
        {
            return true;
        }
        const double fromM = side * panel->GetLeftM(from);
        const double toM = side * panel->GetLeftM(to);
        if (std::max(fromM, toM) < IN_LINE_M)
        {
            return false;
        }
        if (std::min(fromM, toM) < 0)
        {
            (fromM < 0 ? from : to) = (from + fromM / (fromM - toM) * (to - from)).eval();
        }
        return true;
    }
};

/**
 * A ray as wide as its first Fresnel zones: a bundle of curves between its ends, each of one excess
 * length. A wall covers a part of the bundle, and a mirror reflects a part. So what a ray keeps is
 * continuous as it passes the end of either, and yet no curve gets out of a closed room.
 *
 * A place in the bundle is the share of the field to its left, by GetPenumbra().
 */
class Beam
{
  public:
    /** A wall across a part of it. */
    struct Cover
    {
        float low;
        float high;
        const Panel* panel;
        float cosine;  //!< of the angle of incidence in the plan
        double alongM; //!< from the ray's start
    };

    using Covers = boost::container::small_vector<Cover, 16>;
    using Passages = boost::container::small_vector<Attenuation, 16>; //!< one for each cover

    /** \param wavelengthM sets the width */
    explicit Beam(double wavelengthM)
        : m_wavelengthM(wavelengthM)
    {
    }

    /** \return the square of the greatest half width of one that is so long */
    static double GetSquareWidthM(double wavelengthM, double lengthM)
    {
        return 0.25 * wavelengthM * (2 * lengthM + wavelengthM);
    }

    /** Keeps the part that meets a stretch of a mirror. \return whether there is any */
    bool Narrow(const Axis& axis, const PlanPoint& from, const PlanPoint& to);

    /**
     * Adds the walls across a leg.
     *
     * \param axis the leg
     * \param near all that may be
     * \param faces the mirrors at its two ends
     * \param corner at which it starts or ends, if any
     * \return whether enough may get through
     */
    bool AddLeg(const Axis& axis,
                const Surroundings& near,
                const std::array<Face, 2>& faces = {},
                const Corner* corner = nullptr);

    /** Has AddLeg() give up once the walls leave no more than this share of the field. */
    void SetLeast(double least)
    {
        m_least = least;
    }

    /** \return a bound on the share of the field that is left */
    double GetMost() const
    {
        return m_most * GetShare();
    }

    /** \return the walls that it meets */
    const Covers& GetCovers() const
    {
        return m_covers;
    }

    /** \return 1, but down to 0 as the end of a mirror or of a tall wall nears its middle */
    double GetClearance() const;

    /** \return the share that the mirrors reflect */
    float GetShare() const
    {
        return m_high - m_low;
    }

    /** Calls a function with the share and the attenuation of each part that meets the same walls,
     * within a cover if one is given. */
    template <class Visit>
    void ForEachPart(const Passages& passages,
                     const Visit& visit,
                     const Cover* within = nullptr) const;

    /** \return the sum of those parts */
    Attenuation Sum(const Passages& passages, const Cover* within = nullptr) const;

  private:
    void AddSpoke(const Axis& axis,
                  const Corner& corner,
                  const Corner::Spoke& spoke,
                  const Building& building);
    void AddStretch(const Axis& axis,
                    const Panel& panel,
                    PlanPoint from,
                    const PlanPoint& to,
                    const Building& building);
    float Locate(const Axis& axis, const PlanPoint& point) const;
    void AddCover(const Cover& cover);
    void AddWall(const Axis& axis, const Panel& panel, const PlanPoint& from, const PlanPoint& to);

    double m_wavelengthM;
    double m_least = 0;
    double m_most = 1; //!< that the walls across all of it leave
    float m_low = 0;
    float m_high = 1;
    Covers m_covers;
};

template <class Visit>
void
Beam::ForEachPart(const Passages& passages, const Visit& visit, const Cover* within) const
{
    const float end = within != nullptr ? within->high : m_high;
    for (float low = within != nullptr ? within->low : m_low; low < end;)
    {
        float high = end;
        Attenuation part;
        for (size_t i = 0; i < m_covers.size(); ++i)
        {
            const Cover& cover = m_covers[i];
            if (cover.low > low)
            {
                high = std::min(high, cover.low);
            }
            else if (cover.high > low)
            {
                high = std::min(high, cover.high);
                part *= passages[i];
            }
        }
        visit(high - low, part);
        low = high;
    }
}

} // namespace ns3::uwb

#endif // UWB_BEAM_H
