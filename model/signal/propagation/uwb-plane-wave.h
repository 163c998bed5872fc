// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PLANE_WAVE_H
#define UWB_PLANE_WAVE_H

#include "ns3/uwb-point.h"
#include "ns3/uwb-random.h"

#include <array>
#include <cmath>
#include <vector>

namespace ns3::uwb
{

/** The two ends of a link, in a form that does not tell which is which. */
struct LinkEnds
{
    LinkEnds(const Point& a, const Point& b)
        : sum{a[0] + b[0], a[1] + b[1], a[2] + b[2]},
          difference{a[0] - b[0], a[1] - b[1], a[2] - b[2]}
    {
    }

    Point sum;
    Point difference; //!< only its projections' magnitudes are used
};

/**
 * Phases that go by the lengths of paths. A path leaves one end along u and meets the other along
 * v, so up to a constant its length is max(u.a + v.b, u.b + v.a). The maximum makes it reciprocal
 * and leaves it continuous.
 */
class PlaneWaves
{
  public:
    static constexpr size_t MAX_SIZE = 512; //!< waves in one set

    /** Where each wave is. */
    struct Phases
    {
        std::array<float, MAX_SIZE> turns;   //!< from the nearest whole one, so -0.5 to 0.5
        std::array<uint32_t, MAX_SIZE> bits; //!< random, and constant while that one is the same
    };

    /** Draws a wave, whose phase gains so many turns for each metre that an end moves along its
     * direction. */
    void Add(double firstTurnsPerM, double secondTurnsPerM, Rng& rng);

    /** \return the number of waves */
    size_t GetSize() const
    {
        return m_salts.size();
    }

    /** Sets the phases of so many waves, for a link. */
    void Find(const LinkEnds& ends, Phases& phases) const;

    /** Sets their turns alone. */
    void Find(const LinkEnds& ends, float* turns) const;

    /** \return the turns that a wave gains for each metre that either end moves, by axis */
    std::array<Point, 2> GetGradients(size_t wave, const LinkEnds& ends) const;

  private:
    std::array<std::vector<double>, 3> m_common;  //!< by axis, the factor on the ends' sum
    std::array<std::vector<double>, 3> m_opposed; //!< and on their difference
    std::vector<double> m_starts;
    std::vector<uint32_t> m_salts;
};

} // namespace ns3::uwb

#endif // UWB_PLANE_WAVE_H
