// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCHEME_WRAPPER_H
#define UWB_SCHEME_WRAPPER_H

#include "uwb-scheme.h"

namespace ns3::uwb
{

/** A scheme that sends through another, and is like it in all that it does not override. */
class SchemeWrapper : public Scheme
{
  public:
    /** \param inner the other */
    explicit SchemeWrapper(std::unique_ptr<const Scheme> inner)
        : Scheme(inner->facts),
          m_inner(std::move(inner))
    {
    }

    void CheckChannel(const std::string& name, double reachNs) const override
    {
        m_inner->CheckChannel(name, reachNs);
    }

    double GetFilteredPeak(double impulseHz) const override
    {
        return m_inner->GetFilteredPeak(impulseHz);
    }

    std::shared_ptr<const PulsePattern> GetPulses(const Emission& emission,
                                                  uint64_t hopping) const override
    {
        return m_inner->GetPulses(emission, hopping);
    }

  protected:
    std::unique_ptr<const Scheme> m_inner; //!< the other scheme
};

} // namespace ns3::uwb

#endif // UWB_SCHEME_WRAPPER_H
