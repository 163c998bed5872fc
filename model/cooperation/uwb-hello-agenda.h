// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_HELLO_AGENDA_H
#define UWB_HELLO_AGENDA_H

#include "uwb-hello.h"

#include <vector>

namespace ns3::uwb
{

/**
 * Decides when a device sends a hello, and what of all that it knows goes into it. As in Trickle
 * (RFC 6206), the interval doubles while nothing changes, and any news brings it back to the least.
 */
class HelloAgenda
{
  public:
    /** A link that it could report. */
    struct Link
    {
        ShortAddress address;
        bool urgent; //!< whether it is reported first
        double cn0Hz;
    };

    /**
     * \param all what a hello of any length would say now, but for its reports
     * \param links those, by address
     * \param floorHz below it no link matters
     */
    void Update(Hello all, const std::vector<Link>& links, double floorHz);

    /** \return whether the next hello has any */
    bool HasNews() const;

    /** Brings the interval back to the least. */
    void Reset()
    {
        m_calm = -1;
    }

    /** Is called once in each least interval, after Update(). \return whether a hello is due */
    bool Tick();

    /** \return whether a frame's header can stand for the next hello, which it then does */
    bool Substitute();

    /** \return the size of a hello that says all */
    uint32_t GetWholeSize() const
    {
        return m_all.GetSerializedSize() + Hello::REPORT_BYTES * m_reports.size();
    }

    /** \return a hello of so many bytes at most, with news first and the rest in turn */
    Hello Take(uint32_t bytes);

  private:
    /** What has been told of one report or offer. */
    template <class Item>
    struct Entry
    {
        Item told{};
        int repeats = 0; //!< hellos in which it is still news
        int age = 0;     //!< hellos since it was in one
        bool urgent = false;
    };

    /** A report, with its link as it is now: 0 Hz if that has gone. */
    struct Report : Entry<double>
    {
        ShortAddress address;
        double cn0Hz;
    };

    void UpdateReports(const std::vector<Link>& links, double floorHz);
    void UpdateOffers();
    int GetBackoff() const;

    Hello m_all;                   //!< without reports, and with the offers that are withdrawn
    std::vector<Report> m_reports; //!< by address
    std::map<ShortAddress, Entry<Offer>> m_offers;
    Hello m_last;          //!< that was sent
    int m_calm = 0;        //!< intervals since the last news
    int m_silent = 0;      //!< and since the last hello
    int m_substitutes = 0; //!< since then
};

} // namespace ns3::uwb

#endif // UWB_HELLO_AGENDA_H
