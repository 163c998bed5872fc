// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_BULLETIN_H
#define UWB_BULLETIN_H

#include "uwb-hello.h"

#include <memory>

namespace ns3::uwb
{

/**
 * What one neighbour's hellos have told a device: the last of them, but with all the reports and
 * offers that still stand. It never changes, and devices that have heard the same hellos share it.
 */
class Bulletin : public HelloFlags
{
  public:
    /** A link of the neighbour's. */
    struct Report
    {
        ShortAddress address;
        uint16_t age; //!< the hellos that have come without it
        float cn0Hz;  //!< as in Hello
    };

    /** Likewise an offer. */
    struct Standing : Offer
    {
        int age = 0;
    };

    /** \return that of a neighbour who has sent no hello */
    static const std::shared_ptr<const Bulletin>& GetBlank();

    /** \param frame tells the hello from all others \return this one after a further hello */
    std::shared_ptr<const Bulletin> Add(const Hello& hello,
                                        const std::shared_ptr<const void>& frame) const;

    /** \return the C/N0 of the link to an address; 0 if none is reported */
    double GetReportHz(ShortAddress address) const;

    std::vector<Report> reports;             //!< by address
    std::map<ShortAddress, Standing> offers; //!< by destination

  private:
    mutable std::weak_ptr<const void> m_nextFrame; //!< of the last call of Add()
    mutable std::weak_ptr<const Bulletin> m_next;  //!< and its answer
};

} // namespace ns3::uwb

#endif // UWB_BULLETIN_H
