// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_ARRAY_DRAW_H
#define UWB_ARRAY_DRAW_H

#include "ns3/uwb-antenna-array.h"
#include "ns3/uwb-conditions.h"
#include "ns3/uwb-multipath-field.h"

namespace ns3::uwb
{

/** \return the rays between two arrays that are put down at random, so far from the last that the
 * draws are unrelated */
inline LinkRays
DrawArrayRays(const MultipathField& field, double spacingM, int tx, int rx, Rng& rng)
{
    constexpr double FIELD_M = 1e4;
    const AntennaArray sender{{FIELD_M * rng.Uniform(), FIELD_M * rng.Uniform(), 0}, spacingM};
    const AntennaArray receiver{{FIELD_M * rng.Uniform(), FIELD_M * rng.Uniform(), 0}, spacingM};
    LinkRays rays;
    for (int pair = 0; pair < tx * rx; ++pair)
    {
        rays.push_back(
            std::make_shared<Multipath>(field.At(sender[pair % tx], receiver[pair / tx])));
    }
    return rays;
}

/** Draws the rays of one kind of link in a network, each from a seed alone. Threads may share it.
 */
class RayDrawer
{
  public:
    /** \param model the multipath \param spacingM of the antennas \param tx that send \param rx
     * that receive */
    RayDrawer(const std::string& model, double spacingM, int tx, int rx)
        : m_model(GetMultipathModel(model)),
          m_spacingM(spacingM),
          m_tx(tx),
          m_rx(rx)
    {
        if (tx * rx > 1)
        {
            m_field.emplace(m_model, 1);
        }
    }

    /** \return the rays, without shadowing */
    LinkRays Draw(uint64_t seed) const
    {
        Rng rng(seed);
        return m_field ? DrawArrayRays(*m_field, m_spacingM, m_tx, m_rx, rng)
                       : LinkRays{std::make_shared<Multipath>(m_model.Draw(rng))};
    }

  private:
    const MultipathModel& m_model;
    double m_spacingM;
    int m_tx;
    int m_rx;
    std::optional<MultipathField> m_field;
};

} // namespace ns3::uwb

#endif // UWB_ARRAY_DRAW_H
