// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_EYE_H
#define UWB_EYE_H

#include "uwb-rake.h"

#include "ns3/uwb-conditions.h"

namespace ns3::uwb
{

/**
 * The eye of a direct link of binary symbols: how far the detector's value stays from its border,
 * however the symbols, their echoes, the channel's estimate and other radios' pulses fall.
 */
class Eye
{
  public:
    /**
     * \param rake must outlive this
     * \param tap what that reads of a pulse, in white samples; likewise
     * \param opening its norm, less all that echoes could take away
     * \param symbolNs the length of a symbol
     */
    Eye(const Rake& rake, const Matrix& tap, double opening, double symbolNs)
        : m_rake(&rake),
          m_tap(&tap),
          m_amplitude(tap.norm()),
          m_echoes(m_amplitude - opening),
          m_symbolNs(symbolNs)
    {
    }

    /** \param conditions with pilots \return whether noise closes it less than once in 1e11 symbols
     */
    bool StaysOpen(const Conditions& conditions) const;

  private:
    /** \return the most that an interferer's pulses add, whatever their rays, in deviations of the
     * noise */
    double BoundHit(const Interferer& interferer) const;

    /** \param sine of the estimate's worst angle to the tap \return the same by its rays, if that
     * is quick to tell */
    double MeasureHit(Interferer interferer, double sine) const;

    /** \return whether at any time the interferers add less than some room together */
    bool Bears(const std::vector<Interferer>& interferers, double room, double sine) const;

    const Rake* m_rake;
    const Matrix* m_tap;
    double m_amplitude;
    double m_echoes;
    double m_symbolNs;
};

} // namespace ns3::uwb

#endif // UWB_EYE_H
