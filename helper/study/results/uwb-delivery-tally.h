// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DELIVERY_TALLY_H
#define UWB_DELIVERY_TALLY_H

#include "ns3/uwb-statistics.h"

#include <map>
#include <string>

namespace ns3::uwb
{

constexpr double USUAL_SERVED_DELIVERY = 0.9; //!< from which a flow is served, unless one is given

/** What a whole network delivers, or by how much more than another. An interval takes two runs. */
struct NetworkTotals
{
    size_t runs = 0;
    size_t flows = 0;                      //!< those that sent anything, or tried to
    Interval delivery{NAN, NAN, NAN};      //!< the mean share of all of a run's packets
    Interval served{NAN, NAN, NAN};        //!< the share of flows whose mean delivery is enough
    Interval worstDelivery{NAN, NAN, NAN}; //!< the least of those means
    std::string worstFlow{};               //!< whose that is; of equal ones, the first by name
};

/**
 * The packets of each flow in independent runs. The flows of a run may depend on each other. The
 * manual's page on results explains the intervals.
 */
class DeliveryTally
{
  public:
    /**
     * Adds a flow's packets in one run.
     *
     * \param run its number, by which it is paired
     * \param flow its name
     * \param sent if none, the flow has no delivery in this run
     * \param received of those
     * \param connects whether it is TCP, which sends nothing only if it finds no way to its sink;
     * that counts as one packet lost
     */
    void Add(size_t run,
             const std::string& flow,
             double sent,
             double received,
             bool connects = false);

    /** \param threshold the delivery from which a flow is served \return the totals */
    NetworkTotals SumUp(double threshold = USUAL_SERVED_DELIVERY) const;

    /** \param base another network, in runs of the same random streams \param threshold as above
     * \return these totals less those, over the runs that both have */
    NetworkTotals Compare(const DeliveryTally& base,
                          double threshold = USUAL_SERVED_DELIVERY) const;

  private:
    using ByRun = std::map<size_t, double>;

    /** \return it with only the runs that another has too */
    DeliveryTally Intersect(const DeliveryTally& other) const;
    ByRun ListTotals() const;
    /** \return the lower end of the interval of its worst delivery less another's, given the flow
     * that was the worst there */
    double BoundWorst(const DeliveryTally& base, const std::string& baseWorst) const;

    std::map<std::string, ByRun> m_deliveries;             //!< by flow
    std::map<size_t, std::pair<double, double>> m_packets; //!< sent and received, by run
};

} // namespace ns3::uwb

#endif // UWB_DELIVERY_TALLY_H
