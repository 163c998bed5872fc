// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DETECTOR_H
#define UWB_DETECTOR_H

#include "ns3/uwb-matrix.h"
#include "ns3/uwb-random.h"

#include <algorithm>
#include <optional>
#include <vector>

namespace ns3::uwb
{

/** \return the work that a search may do at an effort, as in Detector::Confirms() */
inline int64_t
ScaleByEffort(int64_t least, int effort)
{
    return least << 2 * std::min(effort, 24); // which takes years
}

/** Decides codewords on one EquivalentChannel. */
class Detector
{
  public:
    virtual ~Detector() = default;

    /**
     * \param matched the matched filter's outputs
     * \param rng draws the noise beside those, for a detector that looks at it
     * \return the symbols, until the next call
     */
    virtual const std::vector<int>& Decide(const Column& matched, Rng& rng) = 0;

    /**
     * \param matched as for Decide()
     * \param word the one that was sent
     * \param effort from 0; each step allows some four times the work
     * \param rng as for Decide()
     * \return whether Decide() would return this word, which may be quicker to tell; nothing if
     * that takes more effort
     */
    virtual std::optional<bool> Confirms(const Column& matched,
                                         const std::vector<int>& word,
                                         [[maybe_unused]] int effort,
                                         Rng& rng)
    {
        return Decide(matched, rng) == word;
    }
};

} // namespace ns3::uwb

#endif // UWB_DETECTOR_H
