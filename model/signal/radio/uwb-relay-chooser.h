// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RELAY_CHOOSER_H
#define UWB_RELAY_CHOOSER_H

#include "uwb-candidate.h"
#include "uwb-link.h"

#include <functional>

namespace ns3::uwb
{

/** The module's own ways to choose relays. */
enum class Selection
{
    FIXED,
    GENIE,
    MEASURED
};

constexpr size_t SPARE_CANDIDATES =
    3; //!< that a search tries, beyond the most relays that a frame may use

/** \return what an expected error costs a choice with so many relays, beside the logarithm of its
 * airtime */
inline double
GetErrorCost(size_t relays)
{
    // One frame lost in a hundred is worth a tenth more airtime, and on a hopeless link each relay
    // must still cut the errors by a tenth.
    return 10 * (1 + 0.1 * static_cast<double>(relays));
}

/** \return the C/N0 of two amplify-and-forward hops in a row, 1 / (1 / a + 1 / b), by which
 * candidates are ranked */
inline double
GetCascadeCn0Hz(double toRelayHz, double fromRelayHz)
{
    return 1 / (1 / toRelayHz + 1 / fromRelayHz);
}

constexpr size_t PRICED_BYTES = 500; //!< the frame by which the hops of paths are compared

/** \param airtimeNs of such a frame \param errors that it should expect \return what its hop adds
 * to the cost of a path; infinity if it carries not even short frames */
inline double
GetHopCostUs(double airtimeNs, double errors)
{
    // A hop that loses 5% of those frames is as dear as two.
    return errors < 15 ? 1e-3 * airtimeNs * (1 + 20 * errors) : HUGE_VAL;
}

/** Chooses the relays and the rate of one radio's frames, in the network and in the studies alike.
 */
class RelayChooser
{
  public:
    /** What is taken off every C/N0 that was heard, as a frame's own channel differs from the slow
     * statistics. */
    static constexpr double FADE_MARGIN_DB = 1;

    /** What a choice goes by. */
    struct Knowledge
    {
        size_t bytes;
        double directHz; //!< 0 if the link is not known
        std::vector<Candidate> candidates{};
        Relays current{}; //!< they win a tie
    };

    /** The errors that a frame should expect with some relays, or without them at a slowdown. */
    using Forecast = std::function<double(const Relays& relays, int slowdown)>;

    /** \param radio the schemes */
    explicit RelayChooser(std::shared_ptr<const Radio> radio)
        : m_radio(std::move(radio))
    {
    }

    /** \return how many of so many relays fixed selection takes */
    static size_t CountFixed(const Radio& radio, size_t relays);

    /** \return the cheapest relays by the C/N0 that were heard, with a margin and some hysteresis
     */
    Relays ChooseByHearing(const Knowledge& heard);

    /** \param truth the C/N0 before the Rake \param getRoute the true one through some relays
     * \return the cheapest relays on the true channels */
    Relays ChooseByGenie(const Knowledge& truth,
                         const std::function<Route(const Relays&)>& getRoute) const;

    /** \return the cheapest slowdown for a frame with some relays, by the direct C/N0 that was
     * heard */
    int ChooseSlowdown(size_t bytes, double directHz, const Relays& relays);

    /**
     * Tries every allowed set among the best placed candidates, and none at every slowdown. A
     * choice costs ln(airtime) + GetErrorCost() errors.
     *
     * \return the cheapest relays, and the slowdown if there are none
     */
    std::pair<Relays, int> FindCheapest(const Knowledge& known, const Forecast& getErrors) const;

    /** \param relays among the candidates \return the errors on ideal channels, since C/N0 are
     * heard as the Rake captures them */
    double PredictErrors(const Knowledge& heard, const Relays& relays, int slowdown);

  private:
    std::shared_ptr<const Radio> m_radio;
    std::map<const Scheme*, std::unique_ptr<Receiver>> m_receivers;
};

} // namespace ns3::uwb

#endif // UWB_RELAY_CHOOSER_H
