// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RELAY_SEARCH_H
#define UWB_RELAY_SEARCH_H

#include "uwb-relay-policy.h"

#include <functional>

namespace ns3::uwb
{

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

/** The errors that a frame should expect with some relays, or without them at a slowdown. */
using ErrorForecast = std::function<double(const Relays& relays, int slowdown)>;

/**
 * Tries every allowed set among the best placed candidates, and none at every slowdown. A choice
 * costs the logarithm of its airtime and a multiple of its errors, and the current relays win a
 * tie.
 *
 * \return the cheapest relays, and the slowdown if there are none
 */
std::pair<Relays, int> FindCheapest(const Radio& radio,
                                    const RelayQuery& query,
                                    const ErrorForecast& getErrors);

/** Forecasts errors from the levels that were heard, on ideal channels, since those levels are as
 * caught. */
class LevelModel
{
  public:
    /** What is taken off every level, as a frame's own channel differs from the slow statistics. */
    static constexpr double FADE_MARGIN_DB = 1;

    /** \param radio the schemes */
    explicit LevelModel(std::shared_ptr<const Radio> radio)
        : m_radio(std::move(radio))
    {
    }

    /** \return what FindCheapest() makes of the query's levels, with a margin for fading and some
     * hysteresis */
    std::pair<Relays, int> Choose(const RelayQuery& query);

  private:
    std::shared_ptr<const Radio> m_radio;
    std::map<const Scheme*, std::unique_ptr<Receiver>> m_receivers;
};

} // namespace ns3::uwb

#endif // UWB_RELAY_SEARCH_H
