// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DETECTOR_H
#define UWB_DETECTOR_H

#include "ns3/uwb-matrix.h"
#include "ns3/uwb-random.h"

#include <vector>

namespace ns3::uwb
{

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

    /** \return whether Decide() would return this word, which may be quicker to tell */
    virtual bool Confirms(const Column& matched, const std::vector<int>& word, Rng& rng)
    {
        return Decide(matched, rng) == word;
    }
};

} // namespace ns3::uwb

#endif // UWB_DETECTOR_H
