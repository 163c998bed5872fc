// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SAFE_LEVELS_H
#define UWB_SAFE_LEVELS_H

#include "uwb-radio.h"

#include "ns3/uwb-multipath-model.h"

namespace ns3::uwb
{

/**
 * The C/N0 from which a lone frame comes through on whatever rays a multipath model gives, so that
 * its own need not be worked out. Each is found when first asked for: it is the level at which the
 * worst of some fixed realisations is free of errors, with a margin. It is infinite where a rare
 * realisation could spoil any level: by long echoes, by a few rays that cancel, or by missing the
 * fingers.
 *
 * It serves the simulator's thread alone.
 */
class SafeLevels
{
  public:
    static constexpr double RELAY_EXCESS = 100;  //!< by which a relay may outshine the direct link
    static constexpr double RELAY_OFFSET_NS = 5; //!< and by which it may be early or late

    /** \return those of a radio and all that are like it, which last as long as the process */
    static SafeLevels& Of(const Radio& radio, const MultipathModel& model);

    /** \param radio as given to Of(), here and below \return the level of a preamble and of all
     * that goes at a control rate */
    double GetControlHz(const Radio& radio, int speedup)
    {
        if (std::isnan(m_controlHzPerBps))
        {
            FindControl(radio);
        }
        return m_controlHzPerBps * radio.GetControl(speedup).facts.bitRateBps;
    }

    /** \return whether a payload comes through at a direct C/N0, with all its relays within the
     * bounds above */
    bool Carries(const Radio& radio, const Mode& mode, double cn0Hz);

    /** \return the mean share of the energy that one antenna captures, once GetControlHz() has
     * been finite */
    double GetMeanCaptured() const
    {
        return m_captured;
    }

    /** \return likewise the level from which a link has 3 dB to spare for the longest data frame,
     * at that share */
    double GetAmpleHz() const
    {
        return m_ampleHz;
    }

  private:
    /** A payload's levels. */
    struct Payload
    {
        double idealHz;      //!< below it, no channel is free of errors
        double safeHz = NAN; //!< until a link has been above that
    };

    explicit SafeLevels(const MultipathModel& model);

    void FindControl(const Radio& radio);
    double FindPayload(const Radio& radio, const Mode& mode, double idealHz) const;

    /** \return whether a few realisations can stand for all, under a scheme */
    bool Suits(const Scheme& scheme) const;

    const MultipathModel& m_model;
    bool m_rich; //!< whether it has so many rays that they cannot cancel
    double m_controlHzPerBps = NAN;
    double m_captured = NAN;
    double m_ampleHz = HUGE_VAL;
    boost::container::flat_map<std::pair<size_t, int>, Payload>
        m_payloads; //!< by relays and slowdown
};

} // namespace ns3::uwb

#endif // UWB_SAFE_LEVELS_H
